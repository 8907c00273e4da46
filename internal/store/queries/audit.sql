-- name: AddAuditEntry :exec
INSERT INTO audit_log (actor, action, kind, subject, before, after) VALUES ($1, $2, $3, $4, $5, $6);
