-- name: AddSessions :copyfrom
INSERT INTO sessions (
    started_at, id, duration_ms, version, screens, pushed, test, account, msisdn, code, dial, menu, language,
    outcome, detail, transcript
) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16);

-- name: Session :one
SELECT * FROM sessions WHERE started_at = $1 AND id = $2;

-- name: EraseSessions :execrows
DELETE FROM sessions WHERE msisdn = $1;
