-- name: Routes :many
-- The lists of a code can be long, so they come with its first route only.
SELECT r.*, (CASE WHEN position = 0 THEN access END)::jsonb AS access FROM routes r JOIN codes c ON c.code = r.code
WHERE r.code = sqlc.narg(code) OR sqlc.narg(code) IS NULL ORDER BY r.code, position;

-- name: AddCode :exec
INSERT INTO codes (code, access) VALUES ($1, $2) ON CONFLICT (code) DO UPDATE SET access = excluded.access;

-- name: DeleteRoutes :exec
DELETE FROM routes WHERE code = $1;

-- name: AddRoute :exec
INSERT INTO routes (code, position, conditions, menu) VALUES ($1, $2, $3, $4);

-- name: DeleteCode :exec
DELETE FROM codes WHERE code = $1;
