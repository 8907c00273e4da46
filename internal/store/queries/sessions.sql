-- name: Session :one
SELECT * FROM sessions WHERE started_at = $1 AND id = $2;

-- name: EraseSessions :execrows
DELETE FROM sessions WHERE msisdn = $1;

-- name: HasRecordsOf :one
SELECT (EXISTS (SELECT FROM sessions s WHERE s.msisdn = @msisdn::text) OR EXISTS (SELECT FROM charges WHERE payer = @payer::uuid))::boolean;
