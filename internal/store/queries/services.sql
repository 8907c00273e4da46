-- name: Services :many
SELECT * FROM services ORDER BY name;

-- name: Service :one
SELECT * FROM services WHERE name = $1;

-- name: SaveService :exec
INSERT INTO services (name, url, timeout_ms, max_concurrent, sealed_headers) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (name) DO UPDATE SET
    url = excluded.url, timeout_ms = excluded.timeout_ms, max_concurrent = excluded.max_concurrent,
    sealed_headers = excluded.sealed_headers;

-- name: DeleteService :exec
DELETE FROM services WHERE name = $1;
