-- name: Rules :many
SELECT spec FROM rules ORDER BY name;

-- name: Rule :one
SELECT spec FROM rules WHERE name = $1;

-- name: SaveRule :exec
INSERT INTO rules (name, spec) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET spec = excluded.spec;

-- name: DeleteRule :exec
DELETE FROM rules WHERE name = $1;

-- name: NoteItemsInUse :exec
INSERT INTO items_in_use (yes) VALUES (true) ON CONFLICT DO NOTHING;

-- name: ItemsInUse :one
SELECT EXISTS (SELECT FROM items_in_use);
