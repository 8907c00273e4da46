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
UPDATE menus SET live_version = $2, revision = revision + 1 WHERE name = $1;

-- name: IsLive :one
SELECT EXISTS (SELECT FROM menus WHERE name = $1 AND live_version IS NOT NULL);

-- name: MenuSummaries :many
SELECT m.name, m.revision, coalesce(d.title, v.title, m.name)::text AS title,
       coalesce(m.live_version, 0)::integer AS version,
       ARRAY(SELECT DISTINCT code FROM routes WHERE routes.menu = m.name ORDER BY code)::text[] AS codes,
       (d.menu IS NOT NULL)::boolean AS has_draft,
       coalesce(d.saved_by, v.published_by, '')::text AS changed_by,
       coalesce(d.saved_at, v.published_at, m.created_at)::timestamptz AS changed_at,
       (s.menu IS NOT NULL)::boolean AS scheduled, coalesce(s.failure, '')::text AS schedule_failure
FROM menus m
LEFT JOIN menu_versions v ON v.menu = m.name AND v.version = m.live_version
LEFT JOIN menu_drafts d ON d.menu = m.name
LEFT JOIN menu_schedules s ON s.menu = m.name
WHERE sqlc.narg(name)::text IS NULL OR m.name = sqlc.narg(name)
ORDER BY lower(coalesce(d.title, v.title, m.name)), m.name;

-- name: MenuHistory :many
SELECT menu, version, title, note, published_by, published_at FROM menu_versions
WHERE menu = $1 ORDER BY version DESC OFFSET $2 LIMIT $3;

-- name: DeleteMenu :exec
DELETE FROM menus WHERE name = $1;

-- name: LiveMenusWithSubmenus :many
-- The document is searched as text, since PostgreSQL cannot look inside one that holds NUL.
SELECT v.menu FROM menus JOIN menu_versions v ON v.menu = menus.name AND v.version = live_version
WHERE strpos(v.document::text, '"submenu"') > 0 ORDER BY v.menu;
