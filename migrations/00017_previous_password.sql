-- +goose Up
-- The secret of an HTTP account that has been replaced, and works until a time.
ALTER TABLE accounts ADD COLUMN sealed_previous_password bytea, ADD COLUMN previous_password_until timestamptz;
