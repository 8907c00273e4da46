-- +goose Up
CREATE TABLE menus (
    name         text PRIMARY KEY,
    -- Null until the menu is first published.
    live_version integer,
    created_at   timestamptz NOT NULL DEFAULT now()
);

-- Rows never change. The document is json, not jsonb, to keep the order of its steps.
CREATE TABLE menu_versions (
    menu         text NOT NULL REFERENCES menus ON DELETE CASCADE,
    version      integer NOT NULL,
    title        text NOT NULL,
    document     json NOT NULL,
    note         text NOT NULL,
    published_by text NOT NULL,
    published_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (menu, version)
);

ALTER TABLE menus ADD FOREIGN KEY (name, live_version) REFERENCES menu_versions (menu, version);
