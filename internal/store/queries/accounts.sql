-- name: Accounts :many
SELECT * FROM accounts ORDER BY name;

-- name: Account :one
SELECT * FROM accounts WHERE name = $1;

-- name: SaveAccount :exec
INSERT INTO accounts (name, protocol, dialect, address, login, sealed_password, disabled, settings, charge_via, charge_api, charge_request,
    sealed_previous_password, previous_password_until)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
ON CONFLICT (name) DO UPDATE SET
    protocol = excluded.protocol, dialect = excluded.dialect, address = excluded.address, login = excluded.login,
    sealed_password = excluded.sealed_password, disabled = excluded.disabled, settings = excluded.settings,
    charge_via = excluded.charge_via, charge_api = excluded.charge_api, charge_request = excluded.charge_request,
    sealed_previous_password = excluded.sealed_previous_password, previous_password_until = excluded.previous_password_until;

-- name: DeleteAccount :exec
DELETE FROM accounts WHERE name = $1;

-- name: CodesUsingAccount :many
SELECT DISTINCT code FROM routes WHERE conditions -> 'accounts' ? @account::text ORDER BY code;

-- name: AccountsChargingVia :many
SELECT name FROM accounts WHERE charge_via = @service::text ORDER BY name;
