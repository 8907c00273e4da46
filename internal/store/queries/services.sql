-- name: Services :many
SELECT * FROM services ORDER BY name;

-- name: Service :one
SELECT * FROM services WHERE name = $1;

-- name: SaveService :exec
INSERT INTO services (name, url, timeout_ms, max_concurrent, sealed_headers, access, sealed_secrets)
VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (name) DO UPDATE SET
    url = excluded.url, timeout_ms = excluded.timeout_ms, max_concurrent = excluded.max_concurrent,
    sealed_headers = excluded.sealed_headers, access = excluded.access, sealed_secrets = excluded.sealed_secrets;

-- name: DeleteService :exec
DELETE FROM services WHERE name = $1;

-- name: ServiceToken :one
SELECT sealed_token FROM service_tokens WHERE service = $1;

-- name: ClaimServiceToken :execrows
INSERT INTO service_tokens AS t (service, claimed_until) VALUES (@service, now() + make_interval(secs => @seconds::float8))
ON CONFLICT (service) DO UPDATE SET claimed_until = excluded.claimed_until
WHERE t.claimed_until IS NULL OR t.claimed_until < now();

-- name: SaveServiceToken :exec
UPDATE service_tokens SET claimed_until = NULL, sealed_token = coalesce(sqlc.narg(sealed_token), sealed_token) WHERE service = @service;
