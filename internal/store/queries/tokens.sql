-- name: AddToken :execrows
INSERT INTO api_tokens (name, token_hash, role, created_by) VALUES ($1, $2, $3, $4)
ON CONFLICT (name) DO NOTHING;

-- name: Tokens :many
SELECT * FROM api_tokens ORDER BY name;

-- name: UseToken :one
-- The time is kept to the minute, so that a busy program does not write on every request.
WITH noted AS (
    UPDATE api_tokens SET used_at = now()
    WHERE api_tokens.token_hash = $1 AND (used_at IS NULL OR used_at < now() - interval '1 minute')
)
SELECT * FROM api_tokens WHERE api_tokens.token_hash = $1;

-- name: DeleteToken :one
DELETE FROM api_tokens WHERE name = $1 RETURNING *;
