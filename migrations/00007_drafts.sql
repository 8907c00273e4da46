-- +goose Up
-- Counts every change to what the builder would open, so that a save made from an older state is noticed.
ALTER TABLE menus ADD COLUMN revision bigint NOT NULL DEFAULT 0;

CREATE TABLE menu_drafts (
    menu     text PRIMARY KEY REFERENCES menus ON DELETE CASCADE,
    title    text NOT NULL,
    document json NOT NULL,
    -- The version that was live when the draft began, or 0.
    base     integer NOT NULL,
    saved_by text NOT NULL,
    saved_at timestamptz NOT NULL DEFAULT now()
);

-- A schedule holds its own copy, so later edits do not go live unseen.
CREATE TABLE menu_schedules (
    menu         text PRIMARY KEY REFERENCES menus ON DELETE CASCADE,
    document     json NOT NULL,
    note         text NOT NULL,
    replaces     integer NOT NULL,
    scheduled_by text NOT NULL,
    due_at       timestamptz NOT NULL,
    -- Why it was not published when it fell due, or empty.
    failure      text NOT NULL DEFAULT ''
);

CREATE TABLE menu_testers (
    menu   text NOT NULL REFERENCES menus ON DELETE CASCADE,
    msisdn text NOT NULL,
    name   text NOT NULL,
    PRIMARY KEY (menu, msisdn)
);
