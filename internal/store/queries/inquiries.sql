-- name: OpenInquiries :exec
INSERT INTO charge_inquiries (charge, charged_at, service)
SELECT unnest(@charges::uuid[]), unnest(@times::timestamptz[]), unnest(@services::text[])
ON CONFLICT DO NOTHING;

-- name: NoteReferences :exec
UPDATE charge_inquiries i SET reference = learnt.reference
FROM (SELECT unnest(@charges::uuid[]) AS charge, unnest(@refs::text[]) AS reference) learnt
WHERE i.charge = learnt.charge;

-- name: EndInquiries :exec
DELETE FROM charge_inquiries WHERE charge = ANY (@charges::uuid[]);

-- name: TakeDueInquiries :many
-- The next turn comes after half of the charge's age, so the pauses grow from 5 seconds to an hour.
UPDATE charge_inquiries SET ask_at = now() + least(greatest((now() - charged_at) / 2, interval '5 seconds'), interval '1 hour')
WHERE charge IN (SELECT charge FROM charge_inquiries WHERE ask_at <= now() ORDER BY ask_at LIMIT @most FOR UPDATE SKIP LOCKED)
RETURNING charge, service, reference;
