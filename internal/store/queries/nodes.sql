-- name: Join :exec
SELECT set_config('idle_session_timeout', @silence::text, false), pg_advisory_lock(@class::integer, @id::integer);

-- name: TradeReports :many
WITH mine AS (
    INSERT INTO nodes (id, seen_at, report, schema_version) VALUES (@id, now(), @report, 11)
    ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at, report = excluded.report
)
SELECT n.id, n.seen_at, n.report, (NOT pg_try_advisory_xact_lock_shared(@class::integer, n.id))::boolean AS alive
FROM nodes n WHERE n.id <> @id ORDER BY n.id;

-- name: FirstReleaseRuns :one
SELECT EXISTS (SELECT FROM nodes WHERE CASE WHEN schema_version < 11 THEN NOT pg_try_advisory_xact_lock_shared(@class::integer, id) END);

-- name: Leave :exec
DELETE FROM nodes WHERE id = $1;

-- name: ForgetDeadNodes :exec
DELETE FROM nodes WHERE seen_at < now() - interval '1 hour';

-- name: TryLocks :many
SELECT (CASE WHEN @shared::boolean THEN pg_try_advisory_lock_shared(key) ELSE pg_try_advisory_lock(key) END)::boolean
FROM unnest(@keys::bigint[]) AS key;

-- name: Unlock :exec
SELECT CASE WHEN @shared::boolean THEN pg_advisory_unlock_shared(key) ELSE pg_advisory_unlock(key) END
FROM unnest(@keys::bigint[]) AS key;

-- name: PostLetters :exec
SELECT pg_notify((@channels::text[])[i], (@payloads::text[])[i]) FROM generate_subscripts(@channels::text[], 1) AS i;
