-- +goose Up
-- A row for each session that has ended. started_at is the time inside the id.
-- Starhash adds a partition for each day (UTC) when it first writes to it.
CREATE TABLE sessions (
    started_at  timestamptz NOT NULL,
    id          uuid NOT NULL,
    duration_ms integer NOT NULL,
    version     integer NOT NULL,
    screens     integer NOT NULL,
    pushed      boolean NOT NULL,
    test        boolean NOT NULL,
    account     text NOT NULL,
    msisdn      text COLLATE "C" NOT NULL,
    code        text NOT NULL,
    dial        text NOT NULL,
    menu        text NOT NULL,
    language    text NOT NULL,
    outcome     text NOT NULL,
    detail      text NOT NULL,
    -- JSON, as text because checking it would take a tenth of the time to store a row.
    transcript  text NOT NULL,
    PRIMARY KEY (started_at, id)
) PARTITION BY RANGE (started_at);
CREATE INDEX ON sessions (msisdn);
CREATE INDEX ON sessions (outcome, started_at) WHERE outcome IN ('failed', 'menu-fault');
