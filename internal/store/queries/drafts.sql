-- name: MenuDraft :one
SELECT * FROM menu_drafts WHERE menu = $1;

-- name: SaveMenuDraft :exec
INSERT INTO menu_drafts (menu, title, document, base, saved_by) VALUES ($1, $2, $3, $4, $5)
ON CONFLICT (menu) DO UPDATE
SET title = excluded.title, document = excluded.document, base = excluded.base, saved_by = excluded.saved_by, saved_at = now();

-- name: DeleteMenuDraft :exec
DELETE FROM menu_drafts WHERE menu = $1;

-- name: ReviseMenu :exec
UPDATE menus SET revision = revision + 1 WHERE name = $1;

-- name: MenuSchedule :one
SELECT * FROM menu_schedules WHERE menu = $1;

-- name: DueMenus :many
SELECT menu FROM menu_schedules WHERE due_at <= $1 AND failure = '' ORDER BY due_at;

-- name: SaveMenuSchedule :exec
INSERT INTO menu_schedules (menu, document, note, replaces, scheduled_by, due_at, failure) VALUES ($1, $2, $3, $4, $5, $6, $7)
ON CONFLICT (menu) DO UPDATE
SET document = excluded.document, note = excluded.note, replaces = excluded.replaces,
    scheduled_by = excluded.scheduled_by, due_at = excluded.due_at, failure = excluded.failure;

-- name: DeleteMenuSchedule :execrows
DELETE FROM menu_schedules WHERE menu = $1;

-- name: MenuTesters :many
SELECT msisdn, name FROM menu_testers WHERE menu = $1 ORDER BY name, msisdn;

-- name: TestedDrafts :many
SELECT menu, saved_at FROM menu_drafts WHERE menu IN (SELECT menu FROM menu_testers);

-- name: SaveMenuTester :exec
INSERT INTO menu_testers (menu, msisdn, name) VALUES ($1, $2, $3)
ON CONFLICT (menu, msisdn) DO UPDATE SET name = excluded.name;

-- name: DeleteMenuTester :execrows
DELETE FROM menu_testers WHERE menu = $1 AND msisdn = $2;
