-- name: Notes :many
SELECT * FROM subscriber_notes WHERE msisdn = ANY (@numbers::text[]);

-- name: SaveNotes :exec
-- A notification holds less than 8,000 bytes, hence the groups.
WITH given AS (
    SELECT unnest(@numbers::text[]) AS msisdn, unnest(@menus::text[]) AS menu, unnest(@kinds::text[]) AS kind,
           unnest(@names::text[]) AS name, unnest(@contents::bytea[]) AS value, unnest(@expiries::timestamptz[]) AS expires_at
), forgotten AS (
    DELETE FROM subscriber_notes n USING given g
    WHERE g.value IS NULL AND (n.msisdn, n.menu, n.kind, n.name) = (g.msisdn, g.menu, g.kind, g.name)
), saved AS (
    INSERT INTO subscriber_notes (msisdn, menu, kind, name, value, expires_at)
    SELECT g.msisdn, g.menu, g.kind, g.name, g.value, nullif(g.expires_at, '0001-01-01T00:00:00Z')
    FROM given g WHERE g.value IS NOT NULL
    ON CONFLICT (msisdn, menu, kind, name) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at, saved_at = now()
    RETURNING msisdn
)
SELECT pg_notify(@channel::text, string_agg(msisdn, E'\n'))
FROM (SELECT msisdn, row_number() OVER () / 100 AS hundred FROM saved) numbered GROUP BY hundred;

-- name: ForgetExpiredNotes :exec
DELETE FROM subscriber_notes WHERE expires_at < now();

-- name: EraseNotes :execrows
DELETE FROM subscriber_notes WHERE msisdn = $1 AND kind <> 'opt-out';

-- name: PlacesWithNotes :many
SELECT asked.place::integer
FROM (SELECT unnest(@numbers::text[]) AS msisdn, generate_subscripts(@numbers::text[], 1) AS place) asked
CROSS JOIN LATERAL (SELECT FROM subscriber_notes n WHERE n.msisdn = asked.msisdn LIMIT 1) noted;

-- name: MoveNotes :exec
WITH given AS (
    SELECT unnest(@spellings::text[]) AS spelling, unnest(@numbers::text[]) AS number
), taken AS (
    DELETE FROM subscriber_notes WHERE msisdn = ANY (@spellings::text[]) RETURNING *
), moved AS (
    INSERT INTO subscriber_notes (msisdn, menu, kind, name, value, saved_at, expires_at)
    SELECT DISTINCT ON (g.number, t.menu, t.kind, t.name) g.number, t.menu, t.kind, t.name, t.value, t.saved_at, t.expires_at
    FROM taken t JOIN given g ON g.spelling = t.msisdn ORDER BY g.number, t.menu, t.kind, t.name, t.saved_at DESC
    ON CONFLICT (msisdn, menu, kind, name) DO UPDATE SET value = excluded.value, saved_at = excluded.saved_at, expires_at = excluded.expires_at
    WHERE subscriber_notes.saved_at < excluded.saved_at
    RETURNING msisdn
)
SELECT pg_notify(@channel::text, string_agg(msisdn, E'\n'))
FROM (SELECT msisdn, row_number() OVER () / 100 AS hundred FROM moved) numbered GROUP BY hundred;
