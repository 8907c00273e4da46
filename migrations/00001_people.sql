-- +goose Up
CREATE TABLE users (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    email         text NOT NULL UNIQUE CHECK (email = lower(email)),
    role          text NOT NULL CHECK (role IN ('admin', 'marketer', 'operator', 'finance')),
    -- Empty until an invitation is accepted.
    password_hash text NOT NULL,
    created_at    timestamptz NOT NULL DEFAULT now(),
    disabled      boolean NOT NULL DEFAULT false,
    signed_in_at  timestamptz,
    -- The TOTP secret counts once two_step is set. totp_step is the time step of the last code used.
    sealed_totp   bytea,
    two_step      boolean NOT NULL DEFAULT false,
    totp_step     bigint NOT NULL DEFAULT 0
);

-- A row for each browser that is signed in.
CREATE TABLE sign_ins (
    token_hash bytea PRIMARY KEY,
    user_id    bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at timestamptz NOT NULL,
    -- Set between the password and the code, when the row lets nobody in.
    needs_code boolean NOT NULL
);

-- The one-time link with which a person chooses a password.
CREATE TABLE password_links (
    user_id    bigint PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    token_hash bytea NOT NULL UNIQUE,
    expires_at timestamptz NOT NULL
);

CREATE TABLE api_tokens (
    name       text PRIMARY KEY,
    token_hash bytea NOT NULL UNIQUE,
    role       text NOT NULL CHECK (role IN ('admin', 'marketer', 'operator', 'finance')),
    created_by text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    used_at    timestamptz
);

-- The one-time links that create the first admin.
CREATE TABLE setup_links (
    token_hash bytea PRIMARY KEY,
    expires_at timestamptz NOT NULL
);

CREATE TABLE audit_log (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    time    timestamptz NOT NULL DEFAULT now(),
    actor   text NOT NULL,
    action  text NOT NULL,
    kind    text NOT NULL,
    subject text NOT NULL,
    before  json,
    after   json
);
