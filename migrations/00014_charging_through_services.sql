-- +goose Up
-- An account that takes its charges through a service: which one, the kind of API, and the request if the operator describes it.
-- The request is not jsonb, which would lose the order of its XML elements.
ALTER TABLE accounts
    ADD COLUMN charge_via text REFERENCES services,
    ADD COLUMN charge_api text NOT NULL DEFAULT '',
    ADD COLUMN charge_request json;

-- Charges whose outcome a service can be asked for. A row is written with its
-- charge, and stays until there is a verdict or the asking is given up.
CREATE TABLE charge_inquiries (
    charge     uuid PRIMARY KEY,
    charged_at timestamptz NOT NULL,
    service    text NOT NULL,
    -- The service's own id for the payment; empty until it is known.
    reference  text NOT NULL DEFAULT '',
    ask_at     timestamptz NOT NULL DEFAULT now() + interval '5 seconds'
);
CREATE INDEX ON charge_inquiries (ask_at);
