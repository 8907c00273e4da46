-- +goose Up
-- One row: the settings of the whole installation.
CREATE TABLE installation (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    settings jsonb NOT NULL
);
INSERT INTO installation (settings) VALUES ('{}');

CREATE TABLE accounts (
    name            text PRIMARY KEY,
    protocol        text NOT NULL,
    dialect         text NOT NULL,
    address         text NOT NULL,
    login           text NOT NULL,
    sealed_password bytea NOT NULL,
    disabled        boolean NOT NULL,
    settings        jsonb NOT NULL
);

CREATE TABLE services (
    name           text PRIMARY KEY,
    url            text NOT NULL,
    timeout_ms     integer NOT NULL,
    max_concurrent integer NOT NULL,
    sealed_headers bytea
);

CREATE TABLE codes (
    code   text PRIMARY KEY,
    -- Allow and deny lists, the maintenance message and the rate limit.
    access jsonb NOT NULL DEFAULT '{}'
);

CREATE TABLE routes (
    code       text NOT NULL REFERENCES codes ON DELETE CASCADE,
    position   integer NOT NULL,
    conditions jsonb NOT NULL,
    menu       text NOT NULL REFERENCES menus,
    PRIMARY KEY (code, position)
);
CREATE INDEX ON routes (menu);
