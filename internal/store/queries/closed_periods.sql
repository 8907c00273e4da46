-- name: ClosedUntil :one
SELECT coalesce(max(until), '0001-01-01T00:00:00Z')::timestamptz FROM closed_periods;

-- name: ClosedPeriods :many
SELECT * FROM closed_periods ORDER BY until DESC;

-- name: ClosedPeriod :one
SELECT * FROM closed_periods WHERE name = $1;

-- name: AddClosedPeriod :exec
INSERT INTO closed_periods (name, since, until, zone, closed_by, has_items)
VALUES ($1, $2, $3, $4, $5, EXISTS (SELECT FROM items_in_use));

-- name: SetPeriodChecksum :one
UPDATE closed_periods SET checksum = CASE checksum WHEN '' THEN @checksum::text ELSE checksum END
WHERE name = @name RETURNING checksum;
