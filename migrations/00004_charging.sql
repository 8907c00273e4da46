-- +goose Up
CREATE TABLE rules (
    name     text PRIMARY KEY,
    amount   bigint NOT NULL CHECK (amount BETWEEN 0 AND 4294967295),
    decimals smallint NOT NULL,
    currency text NOT NULL,
    type     text NOT NULL,
    location text NOT NULL,
    source   text NOT NULL
);

-- The ledger. A charge names its account, code, menu and rule without foreign
-- keys, and copies the price, so that it outlives changes to all of them.
-- Starhash adds a partition for each month (UTC) when it first writes to it.
CREATE TABLE charges (
    time         timestamptz NOT NULL,
    id           uuid NOT NULL,
    session_id   uuid NOT NULL,
    msisdn       text NOT NULL,
    account      text NOT NULL,
    code         text NOT NULL,
    menu         text NOT NULL,
    rule         text NOT NULL,
    amount       bigint NOT NULL,
    decimals     smallint NOT NULL,
    currency     text NOT NULL,
    type         text NOT NULL,
    location     text NOT NULL,
    source       text NOT NULL,
    status       text NOT NULL CHECK (status IN ('pending', 'confirmed', 'refused', 'unknown', 'recorded')),
    gateway_code bigint NOT NULL,
    detail       text NOT NULL,
    delivery     text NOT NULL CHECK (delivery IN ('none', 'delivered', 'failed')),
    revision     integer NOT NULL,
    PRIMARY KEY (time, id)
) PARTITION BY RANGE (time);
CREATE INDEX ON charges (time) WHERE status = 'pending';
