-- name: AddUser :one
INSERT INTO users (email, role, password_hash) VALUES ($1, $2, $3)
ON CONFLICT (email) DO NOTHING
RETURNING *;

-- name: UserByEmail :one
SELECT * FROM users WHERE email = $1;

-- name: HasAdmin :one
SELECT EXISTS (SELECT FROM users WHERE role = 'admin');

-- name: AddSignIn :exec
WITH expired AS (DELETE FROM sign_ins WHERE expires_at < now())
INSERT INTO sign_ins (token_hash, user_id, expires_at) VALUES ($1, $2, $3);

-- name: UserBySignIn :one
SELECT users.* FROM sign_ins JOIN users ON users.id = user_id
WHERE token_hash = $1 AND expires_at > now();

-- name: DeleteSignIn :exec
DELETE FROM sign_ins WHERE token_hash = $1;

-- name: AddSetupLink :exec
INSERT INTO setup_links (token_hash, expires_at) VALUES ($1, $2);

-- name: SetupLinkWorks :one
SELECT EXISTS (
    SELECT FROM setup_links
    WHERE token_hash = $1 AND expires_at > now() AND NOT EXISTS (SELECT FROM users WHERE role = 'admin')
);

-- name: DeleteSetupLinks :exec
DELETE FROM setup_links;
