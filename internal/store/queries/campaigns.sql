-- name: AddCampaign :one
INSERT INTO campaigns (name, account, state, message, schedule, list, uploaded_by)
VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING id;

-- name: SaveCampaign :exec
UPDATE campaigns SET name = $1, account = $2, state = $3, message = $4, schedule = $5, list = $6, uploaded_by = $7,
    next_at = now(), changed_at = now()
WHERE id = $8;

-- name: Campaign :one
SELECT * FROM campaigns WHERE id = $1;

-- name: LockCampaign :one
SELECT * FROM campaigns WHERE id = $1 FOR NO KEY UPDATE;

-- name: Campaigns :many
SELECT * FROM campaigns WHERE strpos(lower(name), lower(@search)) > 0 ORDER BY id DESC OFFSET @skip LIMIT @most;

-- name: RunningCampaigns :many
SELECT * FROM campaigns WHERE state = 'running' ORDER BY id;

-- name: DeleteCampaign :exec
DELETE FROM campaigns WHERE id = $1;

-- name: AddCampaignFilePart :exec
INSERT INTO campaign_files (campaign_id, part, content) VALUES ($1, $2, $3);

-- name: CampaignFilePart :one
SELECT content FROM campaign_files WHERE campaign_id = $1 AND part = $2;

-- name: DropCampaignFile :exec
WITH rejects AS (DELETE FROM campaign_rejects r WHERE r.campaign_id = $1)
DELETE FROM campaign_files f WHERE f.campaign_id = $1;

-- name: LeaseLists :many
UPDATE campaigns SET next_at = now() + interval '1 minute' WHERE state = 'loading' AND next_at <= now() RETURNING id;

-- name: ClearList :exec
WITH rejects AS (DELETE FROM campaign_rejects r WHERE r.campaign_id = $1)
DELETE FROM pushes p WHERE p.campaign_id = $1;

-- name: SaveList :execrows
UPDATE campaigns SET list = $2, state = $3, next_at = now() + interval '1 minute' WHERE id = $1 AND state = 'loading';

-- name: AddRecipients :many
INSERT INTO pushes (id, campaign_id, line, msisdn, variables)
SELECT unnest(@ids::uuid[]), @campaign::bigint, unnest(@lines::integer[]), unnest(@numbers::text[]), unnest(@variables::jsonb[])
ON CONFLICT DO NOTHING RETURNING line;

-- name: AddRejects :exec
INSERT INTO campaign_rejects (campaign_id, line, value, reason)
SELECT @campaign::bigint, unnest(@lines::integer[]), unnest(@cells::text[]), unnest(@reasons::text[]) ON CONFLICT DO NOTHING;

-- name: Rejects :many
SELECT line, value, reason FROM campaign_rejects WHERE campaign_id = @campaign ORDER BY line OFFSET @skip LIMIT @most;

-- name: TakeCampaignTurn :execrows
UPDATE campaigns SET next_at = greatest(next_at, now() - interval '200 milliseconds') + make_interval(secs => @seconds::float8)
WHERE id = @id AND state = 'running' AND next_at <= now();

-- name: FinishCampaigns :exec
UPDATE campaigns c SET state = 'finished', changed_at = now() WHERE state = 'running'
AND NOT EXISTS (SELECT FROM pushes p WHERE p.campaign_id = c.id AND p.status = 'queued')
AND NOT EXISTS (SELECT FROM pushes p WHERE p.campaign_id = c.id AND p.status = 'sent');

-- name: Tally :many
SELECT status, detail, count(*) FROM pushes WHERE campaign_id = @campaign::bigint GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2;

-- name: DropOldCampaigns :exec
WITH singles AS (DELETE FROM pushes p WHERE p.campaign_id IS NULL AND p.changed_at < @before)
DELETE FROM campaigns c WHERE c.state IN ('draft', 'cancelled', 'finished') AND c.changed_at < @before;
