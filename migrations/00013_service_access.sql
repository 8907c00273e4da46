-- +goose Up

ALTER TABLE services
    -- The token call and the CA, without their secrets.
    ADD COLUMN access jsonb NOT NULL DEFAULT '{}',
    -- Named secrets, the token call's secret and headers, and the client certificate with its key.
    ADD COLUMN sealed_secrets bytea;

-- Nodes share a service's token, because a new one may cancel the last.
CREATE TABLE service_tokens (
    service       text PRIMARY KEY REFERENCES services ON DELETE CASCADE,
    sealed_token  bytea,
    -- Until then, one node is fetching a token and the others wait for it.
    claimed_until timestamptz
);
