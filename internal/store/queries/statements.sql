-- name: AddStatement :one
INSERT INTO statements (name, uploaded_by, header, mapping, content) VALUES ($1, $2, $3, $4, $5) RETURNING id;

-- name: Statement :one
SELECT * FROM statements WHERE id = $1;

-- name: Statements :many
SELECT id, name, uploaded_at, uploaded_by FROM statements ORDER BY id DESC OFFSET @skip LIMIT @most;

-- name: MappingForHeader :one
SELECT mapping FROM statements WHERE header = $1 AND mapping ->> 'confirmed' = 'true' ORDER BY id DESC LIMIT 1;

-- name: MapStatement :execrows
UPDATE statements SET mapping = @mapping WHERE id = @id;

-- name: DeleteStatement :one
DELETE FROM statements WHERE id = $1 RETURNING name;
