-- +goose Up
-- Roll-ups, by the installation's calendar. They name no subscriber.
CREATE TABLE insight_counts (
    menu    text COLLATE "C" NOT NULL,
    kind    text COLLATE "C" NOT NULL,
    day     date NOT NULL,
    version integer NOT NULL,
    step    text COLLATE "C" NOT NULL,
    name    text COLLATE "C" NOT NULL,
    detail  text COLLATE "C" NOT NULL,
    count   bigint NOT NULL,
    PRIMARY KEY (menu, kind, day, version, step, name, detail)
) WITH (fillfactor = 70);

-- HyperLogLog sketches of the subscribers of a menu, or of one arm of a split.
CREATE TABLE insight_sketches (
    menu      text COLLATE "C" NOT NULL,
    step      text COLLATE "C" NOT NULL,
    day       date NOT NULL,
    version   integer NOT NULL,
    arm       text COLLATE "C" NOT NULL,
    registers bytea NOT NULL,
    PRIMARY KEY (menu, step, day, version, arm)
);

-- The batches that were added, so that repeating one adds nothing.
CREATE TABLE insight_batches (
    id       uuid PRIMARY KEY,
    added_at timestamptz NOT NULL DEFAULT now()
);

-- A row for each session that saved an answer, partitioned as sessions are.
CREATE TABLE responses (
    started_at timestamptz NOT NULL,
    session    uuid NOT NULL,
    version    integer NOT NULL,
    menu       text COLLATE "C" NOT NULL,
    msisdn     text COLLATE "C" NOT NULL,
    language   text COLLATE "C" NOT NULL,
    answers    json NOT NULL,
    PRIMARY KEY (menu, started_at, session)
) PARTITION BY RANGE (started_at);
CREATE INDEX ON responses (msisdn);

-- A new menu of the same name must not inherit the figures of a deleted one.
-- +goose StatementBegin
CREATE FUNCTION forget_insight() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM insight_counts WHERE menu = OLD.name;
    DELETE FROM insight_sketches WHERE menu = OLD.name;
    DELETE FROM responses WHERE menu = OLD.name;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER forget_insight AFTER DELETE ON menus FOR EACH ROW EXECUTE FUNCTION forget_insight();
