-- name: ShareLedger :exec
-- The time-out frees the lock of a node that has stopped talking, before the others take it for dead and need the ledger.
SELECT set_config('idle_in_transaction_session_timeout', '5s', true), pg_advisory_xact_lock_shared(@key::bigint);

-- name: LockLedger :exec
-- Live charges queue behind whoever waits here, so that wait is shorter than a subscriber's.
SELECT set_config('idle_in_transaction_session_timeout', '5s', true), set_config('lock_timeout', '2s', true), pg_advisory_xact_lock(@key::bigint);

-- name: Spent :many
-- Each charge asks about the payers from its first to its last. A row gives the places of both in their lists.
SELECT asked.place::integer AS charge, (asked.first + payer.place - 1)::integer AS payer, c.account,
    coalesce(sum(c.amount * (10 ^ (3 - c.decimals))::bigint) FILTER (WHERE c.currency = asked.currency), 0)::bigint AS thousandths,
    bool_or(c.standing IN ('confirmed', 'recorded'))::boolean AS paid,
    bool_or(c.standing = 'pending')::boolean AS pending,
    bool_or(c.standing = 'unknown')::boolean AS unknown
FROM (
    SELECT unnest(@firsts::integer[]) AS first, unnest(@lasts::integer[]) AS last,
        unnest(@rules::text[]) AS rule, unnest(@currencies::text[]) AS currency,
        unnest(@since::timestamptz[]) AS since, unnest(@until::timestamptz[]) AS until,
        generate_subscripts(@firsts::integer[], 1) AS place
) asked CROSS JOIN LATERAL (
    SELECT unnest((@payers::uuid[])[asked.first:asked.last]) AS digest, generate_series(1, asked.last - asked.first + 1) AS place
) payer JOIN LATERAL (
    -- OFFSET keeps this an index look-up for each payer, whatever the statistics say.
    SELECT account, amount, decimals, charges.currency, coalesce(nullif(settled, ''), status) AS standing FROM charges
    WHERE charges.payer = payer.digest AND time >= asked.since AND time < asked.until AND charges.rule = asked.rule
        AND entry = 'charge' AND remedy <> 'credit'
    OFFSET 0
) c ON c.standing <> 'refused'
GROUP BY 1, 2, 3;

-- name: SaveCharges :many
INSERT INTO charges (
    time, id, session_id, msisdn, account, code, menu, rule, amount, decimals, currency, type, location, source,
    status, gateway_code, detail, delivery, revision, entry, corrects, author, payer, settled, remedy, progress, item, quantity
)
SELECT DISTINCT ON (id)
    time, id, session_id, msisdn, account, code, menu, rule, amount, decimals, currency, type, location, source,
    status, gateway_code, detail, delivery, revision, entry, corrects, author, payer, settled, remedy, progress, item, quantity
FROM json_populate_recordset(NULL::charges, @charges::json) ORDER BY id, revision DESC
ON CONFLICT (time, id) DO UPDATE SET
    status = excluded.status, gateway_code = excluded.gateway_code, detail = excluded.detail,
    delivery = excluded.delivery, progress = excluded.progress, revision = excluded.revision
WHERE charges.revision < excluded.revision AND charges.settled = '' AND charges.remedy = ''
RETURNING charges.id;

-- name: ReviseCharges :many
UPDATE charges c SET status = n.status, gateway_code = n.gateway_code, detail = n.detail,
    delivery = n.delivery, progress = n.progress, revision = n.revision
FROM (
    SELECT unnest(@times::timestamptz[]) AS time, unnest(@ids::uuid[]) AS id, unnest(@statuses::text[]) AS status,
        unnest(@gateway_codes::bigint[]) AS gateway_code, unnest(@details::text[]) AS detail,
        unnest(@deliveries::text[]) AS delivery, unnest(@progresses::text[]) AS progress, unnest(@revisions::integer[]) AS revision
) n
WHERE c.time = n.time AND c.id = n.id AND c.revision < n.revision AND c.settled = '' AND c.remedy = ''
RETURNING c.id;

-- name: NoteCorrection :exec
UPDATE charges SET settled = @settled, remedy = @remedy, revision = @revision WHERE time = @time AND id = @id;

-- name: DoubtCharges :one
-- The revision stays, so that whatever a living process learns replaces the doubt.
WITH doubted AS (
    UPDATE charges SET
        status = CASE status WHEN 'pending' THEN 'unknown' ELSE status END,
        delivery = CASE status WHEN 'pending' THEN delivery ELSE 'interrupted' END,
        detail = CASE status WHEN 'pending' THEN 'Starhash stopped before the gateway answered'
            ELSE 'Starhash stopped before the steps after the charge had finished'
                || coalesce('; ' || (@progress_words::jsonb ->> progress), '') END
    WHERE unfinished AND status <> 'unknown' AND delivery = 'none' AND settled = '' AND time < @before
        AND time >= (SELECT coalesce(max(until), '-infinity') FROM closed_periods)
    RETURNING status
)
SELECT count(*) FROM doubted WHERE status = 'unknown';

-- name: CountChargesUnderWay :one
SELECT count(*) FROM charges
WHERE unfinished AND status <> 'unknown' AND delivery = 'none' AND settled = '' AND time < @before;

-- name: Charge :one
SELECT * FROM charges WHERE id = @id AND time >= @since ORDER BY time LIMIT 1;

-- name: Corrections :many
SELECT * FROM charges WHERE corrects = @id::uuid ORDER BY time, id;

-- name: FirstChargeTime :one
SELECT time FROM charges ORDER BY time LIMIT 1;

-- name: EraseCharges :execrows
UPDATE charges SET msisdn = '' WHERE payer = ANY (@payers::uuid[]) AND msisdn <> '' AND time >= @since;

-- name: CountNamedCharges :one
SELECT count(*) FROM charges WHERE payer = ANY (@payers::uuid[]) AND msisdn <> '';

-- name: KeyPayers :execrows
-- Fees and caps count no correction. Its digest would only tie the erased records to a closed period's charge, which has the number.
UPDATE charges c SET payer = CASE WHEN c.entry = 'charge' THEN given.keyed END
FROM (SELECT unnest(@plain::uuid[]) AS plain, unnest(@keyed::uuid[]) AS keyed) given
WHERE c.payer = given.plain AND c.msisdn = '';

-- name: PlainErasedPayers :many
-- A keyed digest begins with six zero bytes. OFFSET keeps this on the small index of erased records.
SELECT DISTINCT erased.payer::uuid FROM (SELECT payer FROM charges WHERE msisdn = '' AND payer IS NOT NULL OFFSET 0) erased
WHERE erased.payer::text NOT LIKE '00000000-0000-%';

-- name: ForgetErasedPayers :exec
-- No monthly fee or daily cap looks back this far.
UPDATE charges SET payer = NULL WHERE msisdn = '' AND payer IS NOT NULL AND time < now() - interval '33 days';
