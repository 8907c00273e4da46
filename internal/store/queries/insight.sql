-- name: ClaimInsightBatch :execrows
INSERT INTO insight_batches (id) VALUES ($1) ON CONFLICT DO NOTHING;

-- name: ForgetInsightBatches :exec
DELETE FROM insight_batches WHERE added_at < now() - interval '7 days';

-- name: AddInsightCounts :exec
INSERT INTO insight_counts (menu, day, version, kind, step, name, detail, count)
SELECT @menu::text, @day::date, @version::integer, unnest(@kinds::text[]), unnest(@steps::text[]),
       unnest(@names::text[]), unnest(@details::text[]), unnest(@counts::bigint[])
ON CONFLICT (menu, kind, day, version, step, name, detail) DO UPDATE SET count = insight_counts.count + excluded.count;

-- name: InsightSketch :one
SELECT registers FROM insight_sketches WHERE menu = $1 AND step = $2 AND day = $3 AND version = $4 AND arm = $5;

-- name: SaveInsightSketch :exec
INSERT INTO insight_sketches (menu, step, day, version, arm, registers) VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (menu, step, day, version, arm) DO UPDATE SET registers = excluded.registers;

-- name: AddResponses :copyfrom
INSERT INTO responses (started_at, session, version, menu, msisdn, language, answers) VALUES ($1, $2, $3, $4, $5, $6, $7);

-- name: InsightCounts :many
SELECT version, kind, step, name, detail, sum(count)::bigint AS count FROM insight_counts
WHERE menu = @menu AND kind = ANY(@kinds::text[]) AND day BETWEEN @first::date AND @last::date AND @version::integer IN (0, version)
GROUP BY version, kind, step, name, detail ORDER BY version DESC, step, name, detail;

-- name: InsightDays :many
SELECT day, kind, name, sum(count)::bigint AS count FROM insight_counts
WHERE menu = @menu AND kind = ANY(@kinds::text[]) AND day BETWEEN @first::date AND @last::date AND @version::integer IN (0, version)
GROUP BY day, kind, name;

-- name: InsightSketches :many
SELECT day, arm, registers FROM insight_sketches
WHERE menu = @menu AND step = @step AND day BETWEEN @first::date AND @last::date AND @version::integer IN (0, version);

-- name: InsightOutcomes :many
SELECT menu, insight_counts.name, sum(count)::bigint AS count FROM menus JOIN insight_counts ON menu = menus.name
WHERE kind = 'ended' AND day >= @first::date GROUP BY menu, insight_counts.name;

-- name: Responses :many
SELECT started_at, session, version, msisdn, language, answers FROM responses
WHERE menu = @menu AND started_at >= @since AND started_at <= @before AND (started_at, session) < (@before, @before_session::uuid)
  AND @version::integer IN (0, version)
ORDER BY started_at DESC, session DESC OFFSET @skip::integer LIMIT @most::integer;

-- name: EraseResponses :execrows
DELETE FROM responses WHERE msisdn = $1;
