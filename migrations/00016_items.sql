-- +goose Up
-- What was bought. The quantity is 0 under a rule that has neither items nor quantities, and is negative where the amount is.
ALTER TABLE charges
    ADD COLUMN item text NOT NULL DEFAULT '',
    ADD COLUMN quantity integer NOT NULL DEFAULT 0;

-- Has its one row from when a rule first has items or quantities. From then on, exports have their columns.
CREATE TABLE items_in_use (
    yes boolean PRIMARY KEY CHECK (yes)
);

-- Whether the period's export has those columns, which is fixed when it is closed.
ALTER TABLE closed_periods ADD COLUMN has_items boolean NOT NULL DEFAULT false;
