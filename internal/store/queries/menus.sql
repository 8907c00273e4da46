-- name: LiveMenus :many
SELECT v.menu, v.version, v.title, v.published_by, v.published_at,
       ARRAY(SELECT DISTINCT code FROM routes WHERE routes.menu = v.menu ORDER BY code)::text[] AS codes
FROM menus JOIN menu_versions v ON v.menu = menus.name AND v.version = live_version
ORDER BY v.title, v.menu;

-- name: LiveMenu :one
SELECT v.* FROM menus JOIN menu_versions v ON v.menu = menus.name AND v.version = live_version
WHERE menus.name = $1;

-- name: MenuVersion :one
SELECT * FROM menu_versions WHERE menu = $1 AND version = $2;

-- name: AddMenu :exec
INSERT INTO menus (name) VALUES ($1) ON CONFLICT DO NOTHING;

-- name: AddMenuVersion :one
INSERT INTO menu_versions (menu, version, title, document, note, published_by)
VALUES ($1, (SELECT coalesce(max(version), 0) + 1 FROM menu_versions WHERE menu = $1), $2, $3, $4, $5)
RETURNING version;

-- name: SetLiveVersion :exec
UPDATE menus SET live_version = $2 WHERE name = $1;

-- name: IsLive :one
SELECT EXISTS (SELECT FROM menus WHERE name = $1 AND live_version IS NOT NULL);
