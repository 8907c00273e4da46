-- +goose Up
-- How far the call that delivers a purchase got. It is in no export, and empty in what release 1.0 writes.
ALTER TABLE charges ADD COLUMN progress text NOT NULL DEFAULT '';
