-- +goose Up

-- A table's rows are in table_rows_ID, which is made with it: see store/tables_layout.go.
CREATE TABLE tables (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name           text NOT NULL UNIQUE,
    key            text NOT NULL,
    columns        jsonb NOT NULL,
    retention_days integer NOT NULL,
    -- Rises whenever anything but a menu changes the table or its rows.
    version        bigint NOT NULL DEFAULT 1,
    changed_at     timestamptz NOT NULL DEFAULT now(),
    -- How many rows have an id up to counted_to, so that only later ones need counting.
    counted        bigint NOT NULL DEFAULT 0,
    counted_to     bigint NOT NULL DEFAULT 0
);

-- Subscribers' wrong guesses. The subscriber is a digest, so erasing a number need not give it more tries.
CREATE TABLE table_guesses (
    table_id   bigint NOT NULL,
    subscriber bytea NOT NULL,
    day        date NOT NULL,
    wrong      integer NOT NULL,
    PRIMARY KEY (table_id, subscriber, day)
);

-- The last batch that each writer of live traffic committed, which tells it what became of a commit with no answer.
CREATE TABLE table_writers (
    id    uuid PRIMARY KEY,
    batch bigint NOT NULL,
    at    timestamptz NOT NULL
);

-- Uploads and batches of generated codes, from their preview until they can no longer be undone.
CREATE TABLE table_imports (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- The table may not exist yet.
    table_name text NOT NULL,
    state      text NOT NULL,
    -- Rises with each request for work, so that the work for an earlier one stops.
    turn       integer NOT NULL DEFAULT 1,
    created_at timestamptz NOT NULL DEFAULT now(),
    changed_at timestamptz NOT NULL DEFAULT now(),
    actor      text NOT NULL,
    request    jsonb NOT NULL,
    progress   jsonb NOT NULL DEFAULT '{}',
    report     jsonb NOT NULL DEFAULT '{}',
    -- The parts of the report that quote rows.
    details    jsonb NOT NULL DEFAULT '{}',
    problem    text NOT NULL DEFAULT '',
    -- Whether the file may hold phone numbers.
    personal   boolean NOT NULL,
    -- When to give the work to a job, unless someone is at it. Whoever asked for it has the first chance.
    due_at     timestamptz NOT NULL DEFAULT now() + interval '1 second'
);
CREATE INDEX ON table_imports (table_name, id);

-- An uploaded file, in pieces, until it has been applied.
CREATE TABLE table_import_pieces (
    import_id bigint NOT NULL REFERENCES table_imports ON DELETE CASCADE,
    position  integer NOT NULL,
    content   bytea NOT NULL,
    PRIMARY KEY (import_id, position)
);
ALTER TABLE table_import_pieces ALTER content SET STORAGE EXTERNAL;

-- The rows that have changed while an import makes a table's next copy. A row is known by its key, or else by its id.
CREATE TABLE table_changes (
    table_id bigint NOT NULL,
    row_id   bigint NOT NULL,
    key      text COLLATE "C"
);

-- +goose StatementBegin
CREATE FUNCTION note_table_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'INSERT' THEN
        INSERT INTO table_changes VALUES (TG_ARGV[0]::bigint, OLD.id, OLD.key);
    END IF;
    IF TG_OP = 'INSERT' OR TG_OP = 'UPDATE' AND NEW.key IS DISTINCT FROM OLD.key THEN
        INSERT INTO table_changes VALUES (TG_ARGV[0]::bigint, NEW.id, NEW.key);
    END IF;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE TABLE table_draws (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    table_id bigint NOT NULL REFERENCES tables ON DELETE CASCADE,
    name     text NOT NULL,
    drawn_at timestamptz NOT NULL DEFAULT now(),
    drawn_by text NOT NULL,
    terms    jsonb NOT NULL,
    entries  bigint NOT NULL,
    UNIQUE (table_id, name)
);

-- Each winner's row as it was at the draw.
CREATE TABLE table_winners (
    draw_id    bigint NOT NULL REFERENCES table_draws ON DELETE CASCADE,
    place      integer NOT NULL,
    row_id     bigint NOT NULL,
    cells      jsonb NOT NULL,
    matches    jsonb NOT NULL,
    claimed_by text,
    claimed_at timestamptz,
    PRIMARY KEY (draw_id, place)
);
