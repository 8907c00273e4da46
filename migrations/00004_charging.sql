-- +goose Up
CREATE TABLE rules (
    name text PRIMARY KEY,
    -- The rule as a setup file writes it.
    spec jsonb NOT NULL
);

-- The ledger: charges, and the entries that correct them. A charge names its
-- account, code, menu and rule without foreign keys, and copies the price, so
-- that it outlives changes to all of them.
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
    delivery     text NOT NULL CHECK (delivery IN ('none', 'delivered', 'failed', 'interrupted')),
    revision     integer NOT NULL,
    entry        text NOT NULL DEFAULT 'charge',
    corrects     uuid,
    author       text NOT NULL DEFAULT '',
    -- The rest is in no export, so it may change in a closed period.
    -- A digest of the number, by which fees and caps still hold after an erasure.
    payer        uuid,
    -- What a charge's corrections add up to. Both are empty until it has one.
    settled      text NOT NULL DEFAULT '',
    remedy       text NOT NULL DEFAULT '',
    -- Under way, or in finance's queue. As a column, it lets a confirmation leave every index alone.
    unfinished   boolean NOT NULL GENERATED ALWAYS AS (
        entry = 'charge' AND status <> 'refused' AND delivery <> 'delivered' AND settled <> 'refused' AND remedy = ''
    ) STORED,
    PRIMARY KEY (time, id)
) PARTITION BY RANGE (time);
CREATE INDEX ON charges (payer, time) WHERE payer IS NOT NULL;
CREATE INDEX ON charges (corrects) WHERE corrects IS NOT NULL;
CREATE INDEX ON charges (time) WHERE msisdn = '' AND payer IS NOT NULL;
CREATE INDEX ON charges (time) WHERE unfinished;

-- Closed periods follow one another without a gap.
CREATE TABLE closed_periods (
    name      text PRIMARY KEY,
    since     timestamptz NOT NULL,
    until     timestamptz NOT NULL UNIQUE,
    zone      text NOT NULL,
    closed_at timestamptz NOT NULL DEFAULT now(),
    closed_by text NOT NULL,
    -- SHA-256 of the CSV export; empty until that has first been written.
    checksum  text NOT NULL DEFAULT ''
);

-- Operators' billing files, as uploaded.
CREATE TABLE statements (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name        text NOT NULL,
    uploaded_at timestamptz NOT NULL DEFAULT now(),
    uploaded_by text NOT NULL,
    -- Files with the same header share a mapping.
    header      text NOT NULL,
    mapping     jsonb NOT NULL,
    content     bytea NOT NULL
);
