-- name: Routes :many
SELECT * FROM routes WHERE code = sqlc.narg(code) OR sqlc.narg(code) IS NULL ORDER BY code, position;

-- name: AddCode :exec
INSERT INTO codes (code) VALUES ($1) ON CONFLICT DO NOTHING;

-- name: DeleteRoutes :exec
DELETE FROM routes WHERE code = $1;

-- name: AddRoute :exec
INSERT INTO routes (code, position, conditions, menu) VALUES ($1, $2, $3, $4);

-- name: DeleteCode :exec
DELETE FROM codes WHERE code = $1;
