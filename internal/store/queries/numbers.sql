-- name: Countries :many
-- The row without an account is the installation's.
SELECT ''::text AS account, coalesce(settings->>'country', '')::text AS country FROM installation
UNION ALL
SELECT name, coalesce(settings->>'country', '') FROM accounts;

-- name: AccountsOfNumber :many
SELECT s.account FROM sessions s WHERE s.msisdn = @msisdn::text
UNION
SELECT c.account FROM charges c WHERE c.payer = @payer::uuid;
