-- name: AddAuditEntry :exec
INSERT INTO audit_log (actor, action, kind, subject, before, after) VALUES ($1, $2, $3, $4, $5, $6);

-- name: SearchAudit :many
SELECT * FROM audit_log
WHERE time >= @since AND time < @until
  AND strpos(lower(actor), lower(@actor::text)) > 0
  AND strpos(lower(action || ' ' || kind || ' ' || subject), lower(@words::text)) > 0
ORDER BY id DESC OFFSET @skip LIMIT @most;
