-- name: AddPush :execrows
INSERT INTO pushes (id, account, message, idempotency_key, msisdn, variables) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (idempotency_key) WHERE idempotency_key IS NOT NULL DO NOTHING;

-- name: Push :one
SELECT * FROM pushes WHERE id = $1;

-- name: PushByKey :one
SELECT * FROM pushes WHERE idempotency_key = @key::text;

-- name: SinglePushes :many
SELECT * FROM pushes WHERE campaign_id IS NULL ORDER BY id DESC OFFSET @skip LIMIT @most;

-- name: Recipients :many
SELECT * FROM pushes WHERE campaign_id = @campaign::bigint AND line > @after ORDER BY line LIMIT @most;

-- name: AccountsWithPushes :many
SELECT p.account FROM pushes p WHERE p.campaign_id IS NULL AND p.status = 'queued' AND p.due_at <= now()
UNION
SELECT c.account FROM campaigns c WHERE c.state = 'running'
AND (SELECT min(p.due_at) FROM pushes p WHERE p.campaign_id = c.id AND p.status = 'queued') <= now();

-- name: ClaimRecipients :many
UPDATE pushes SET status = 'sent', detail = '', attempts = attempts + 1, changed_at = now()
WHERE id = ANY (ARRAY(
    SELECT p.id FROM pushes p WHERE p.campaign_id = @campaign::bigint AND p.status = 'queued' AND p.due_at <= now()
    ORDER BY p.due_at, p.line LIMIT @most FOR UPDATE SKIP LOCKED))
RETURNING *;

-- name: ClaimSinglePushes :many
UPDATE pushes SET status = 'sent', detail = '', attempts = attempts + 1, changed_at = now()
WHERE id = ANY (ARRAY(
    SELECT p.id FROM pushes p WHERE p.campaign_id IS NULL AND p.account = @account AND p.status = 'queued' AND p.due_at <= now()
    ORDER BY p.due_at LIMIT @most FOR UPDATE SKIP LOCKED))
RETURNING *;

-- name: SettlePushes :exec
UPDATE pushes p SET status = o.status, detail = o.detail, attempts = o.attempts, changed_at = now(),
    due_at = now() + make_interval(secs => o.wait)
FROM (SELECT unnest(@ids::uuid[]) AS id, unnest(@statuses::text[]) AS status, unnest(@details::text[]) AS detail,
             unnest(@claims::integer[]) AS claim, unnest(@attempts::integer[]) AS attempts, unnest(@waits::float8[]) AS wait) o
WHERE p.id = o.id AND p.status = 'sent' AND p.attempts = o.claim;

-- name: GiveUpPushes :exec
UPDATE pushes SET status = 'failed', changed_at = now(), detail = CASE status WHEN 'sent' THEN @unknown::text ELSE @expired::text END
WHERE (status = 'sent' AND changed_at < now() - interval '15 minutes')
   OR (status = 'queued' AND campaign_id IS NULL AND id < @older_than::uuid);

-- name: ErasePushes :execrows
WITH files AS (
    DELETE FROM campaign_files WHERE campaign_id IN (
        SELECT p.campaign_id FROM pushes p WHERE p.msisdn = @number::text
        UNION SELECT r.campaign_id FROM campaign_rejects r WHERE right(regexp_replace(r.value, '\D', '', 'g'), 8) = right(@number::text, 8))
), rejects AS (
    DELETE FROM campaign_rejects r WHERE right(regexp_replace(r.value, '\D', '', 'g'), 8) = right(@number::text, 8)
)
DELETE FROM pushes p WHERE p.msisdn = @number::text;

-- name: OptedOut :many
SELECT msisdn FROM subscriber_notes WHERE msisdn = ANY (@numbers::text[]) AND kind = 'opt-out';

-- name: OptOuts :many
SELECT msisdn, value, saved_at FROM subscriber_notes WHERE kind = 'opt-out' ORDER BY saved_at DESC, msisdn OFFSET @skip LIMIT @most;

-- name: AddOptOuts :execrows
INSERT INTO subscriber_notes (msisdn, menu, kind, name, value)
SELECT unnest(@numbers::text[]), '', 'opt-out', '', '' ON CONFLICT DO NOTHING;

-- name: RemoveOptOut :execrows
DELETE FROM subscriber_notes WHERE msisdn = $1 AND kind = 'opt-out';
