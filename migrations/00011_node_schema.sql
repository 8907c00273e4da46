-- +goose Up
-- The migration whose rules a node follows. Release 1.0 does not write it, and so gets 10.
-- From 11 on, the payer of an erased charge is a keyed digest, which 1.0 cannot look up.
ALTER TABLE nodes ADD COLUMN schema_version integer NOT NULL DEFAULT 10;
