-- name: Rules :many
SELECT * FROM rules ORDER BY name;

-- name: Rule :one
SELECT * FROM rules WHERE name = $1;

-- name: SaveRule :exec
INSERT INTO rules (name, amount, decimals, currency, type, location, source) VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (name) DO UPDATE SET
    amount = excluded.amount, decimals = excluded.decimals, currency = excluded.currency,
    type = excluded.type, location = excluded.location, source = excluded.source;
