-- +goose Up
-- What menus remember of subscribers. menu is empty for what holds for all
-- menus: the language, and the wish to get no pushes.
CREATE TABLE subscriber_notes (
    msisdn     text COLLATE "C" NOT NULL,
    menu       text NOT NULL,
    kind       text NOT NULL CHECK (kind IN ('language', 'value', 'resume', 'opt-out')),
    name       text NOT NULL,
    value      bytea NOT NULL,
    saved_at   timestamptz NOT NULL DEFAULT now(),
    expires_at timestamptz,
    PRIMARY KEY (msisdn, menu, kind, name)
);
CREATE INDEX ON subscriber_notes (expires_at) WHERE expires_at IS NOT NULL;
