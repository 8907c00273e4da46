-- name: AddUser :one
INSERT INTO users (email, role, password_hash) VALUES ($1, $2, $3)
ON CONFLICT (email) DO NOTHING
RETURNING *;

-- name: UserByEmail :one
SELECT * FROM users WHERE email = $1;

-- name: User :one
SELECT * FROM users WHERE id = $1;

-- name: Users :many
SELECT * FROM users ORDER BY disabled, email;

-- name: SetAccess :exec
UPDATE users SET role = $2, disabled = $3 WHERE id = $1;

-- name: SetPassword :exec
UPDATE users SET password_hash = $2 WHERE id = $1;

-- name: SetTOTP :exec
UPDATE users SET sealed_totp = $2, two_step = false, totp_step = 0 WHERE id = $1;

-- name: UseTOTPStep :execrows
UPDATE users SET two_step = true, totp_step = $2 WHERE id = $1 AND totp_step < $2 AND sealed_totp IS NOT NULL;

-- name: SetPasswordLink :exec
INSERT INTO password_links (user_id, token_hash, expires_at) VALUES ($1, $2, $3)
ON CONFLICT (user_id) DO UPDATE SET token_hash = excluded.token_hash, expires_at = excluded.expires_at;

-- name: UserByPasswordLink :one
SELECT users.* FROM password_links JOIN users ON users.id = user_id
WHERE token_hash = $1 AND expires_at > now() AND NOT disabled;

-- name: HasAdmin :one
SELECT EXISTS (SELECT FROM users WHERE role = 'admin');

-- name: AddSignIn :exec
WITH expired AS (DELETE FROM sign_ins WHERE expires_at < now())
INSERT INTO sign_ins (token_hash, user_id, expires_at, needs_code) VALUES ($1, $2, $3, $4);

-- name: NoteSignIn :exec
UPDATE users SET signed_in_at = now() WHERE id = $1;

-- name: UserBySignIn :one
SELECT users.* FROM sign_ins JOIN users ON users.id = user_id
WHERE token_hash = $1 AND needs_code = $2 AND expires_at > now() AND NOT disabled;

-- name: ShutOut :exec
WITH links AS (DELETE FROM password_links WHERE password_links.user_id = $1)
DELETE FROM sign_ins WHERE sign_ins.user_id = $1;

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

-- name: PasswordLinkOwners :many
SELECT users.* FROM password_links JOIN users ON users.id = user_id WHERE expires_at > now() ORDER BY email;

-- name: DeletePasswordLink :exec
DELETE FROM password_links WHERE user_id = $1;

-- name: AccessHistory :many
SELECT actor, action, kind, subject FROM audit_log WHERE kind IN ('person', 'password link', 'token') ORDER BY id;
