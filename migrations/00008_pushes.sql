-- +goose Up
CREATE TABLE campaigns (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name        text NOT NULL,
    account     text NOT NULL,
    state       text NOT NULL CHECK (state IN ('loading', 'draft', 'running', 'paused', 'cancelled', 'finished')),
    message     jsonb NOT NULL,
    schedule    jsonb NOT NULL,
    list        jsonb NOT NULL,
    uploaded_by text NOT NULL,
    -- No node reads the list, or sends the next batch, before this time.
    next_at     timestamptz NOT NULL DEFAULT now(),
    changed_at  timestamptz NOT NULL DEFAULT now()
);

-- The uploaded file, in parts, until its campaign starts.
CREATE TABLE campaign_files (
    campaign_id bigint NOT NULL REFERENCES campaigns ON DELETE CASCADE,
    part        integer NOT NULL,
    content     bytea NOT NULL,
    PRIMARY KEY (campaign_id, part)
);

-- The rows of that file that get no push, for as long.
CREATE TABLE campaign_rejects (
    campaign_id bigint NOT NULL REFERENCES campaigns ON DELETE CASCADE,
    line        integer NOT NULL,
    value       text NOT NULL,
    reason      text NOT NULL,
    PRIMARY KEY (campaign_id, line)
);

-- A push has either a campaign and a line of its list, or an account and a message of its own.
CREATE TABLE pushes (
    id              uuid PRIMARY KEY,
    campaign_id     bigint REFERENCES campaigns ON DELETE CASCADE,
    line            integer NOT NULL DEFAULT 0,
    account         text NOT NULL DEFAULT '',
    message         jsonb,
    idempotency_key text,
    msisdn          text COLLATE "C" NOT NULL,
    variables       jsonb NOT NULL,
    status          text NOT NULL DEFAULT 'queued' CHECK (status IN ('queued', 'sent', 'delivered', 'failed')),
    detail          text NOT NULL DEFAULT '',
    attempts        integer NOT NULL DEFAULT 0,
    due_at          timestamptz NOT NULL DEFAULT now(),
    changed_at      timestamptz NOT NULL DEFAULT now(),
    UNIQUE (msisdn, campaign_id)
);
CREATE INDEX ON pushes (campaign_id, line);
CREATE INDEX ON pushes (campaign_id, due_at, line) WHERE status = 'queued';
CREATE INDEX ON pushes (campaign_id) WHERE status = 'sent';
CREATE UNIQUE INDEX ON pushes (idempotency_key) WHERE idempotency_key IS NOT NULL;
CREATE INDEX ON subscriber_notes (saved_at) WHERE kind = 'opt-out';
