-- +goose Up
-- What each running `starhash serve` says of itself, every second. A node is
-- alive while it holds the advisory lock on its id.
CREATE UNLOGGED TABLE nodes (
    id      integer PRIMARY KEY,
    seen_at timestamptz NOT NULL,
    report  json NOT NULL
);
