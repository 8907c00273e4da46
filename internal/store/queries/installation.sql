-- name: Installation :one
SELECT settings FROM installation;

-- name: SaveInstallation :exec
UPDATE installation SET settings = $1;

-- name: AnnounceChange :exec
SELECT pg_notify(@channel, '');
