-- name: SaveCharges :exec
INSERT INTO charges
SELECT DISTINCT ON (id)
    time, id, session_id, msisdn, account, code, menu, rule, amount, decimals, currency, type, location, source,
    status, gateway_code, detail, delivery, revision
FROM json_populate_recordset(NULL::charges, @charges::json) ORDER BY id, revision DESC
ON CONFLICT (time, id) DO UPDATE SET
    status = excluded.status, gateway_code = excluded.gateway_code, detail = excluded.detail,
    delivery = excluded.delivery, revision = excluded.revision
WHERE charges.revision < excluded.revision;

-- name: DoubtPendingCharges :execrows
-- The revision stays, so that a verdict which another process still gets replaces the doubt.
UPDATE charges SET status = 'unknown', detail = 'Starhash stopped before the gateway answered'
WHERE status = 'pending';

-- name: ChargesAfter :many
SELECT * FROM charges
WHERE (time, id) > (@after_time::timestamptz, @after_id::uuid) AND time < @until
ORDER BY time, id LIMIT @most;

-- name: NewestCharges :many
SELECT * FROM charges WHERE time >= @since AND time < @until
ORDER BY time DESC, id DESC LIMIT @most OFFSET @skip;
