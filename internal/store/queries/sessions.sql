-- name: Session :one
SELECT * FROM sessions WHERE started_at = $1 AND id = $2;

-- name: EraseSessions :execrows
DELETE FROM sessions WHERE msisdn = $1;
