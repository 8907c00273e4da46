// The installation's tables, without their rows. They are read again whenever the tab is returned to.
import { equal } from "./data.js";
import { request } from "./server.js";
import { announce, opening } from "./state.js";

/** @import {Step} from "./data.js" */
/** @typedef {{name: string, type: string}} Column */
/** @typedef {{name: string, key: string, columns: Column[], rows: number}} Table See web/menus/tables.go. */

let known = opening.tables;

export const tables = () => known;

/** @param {string} [name] */
export const tableNamed = (name) => known.find((table) => table.name === name);

/** @type {(table?: Table) => string[]} */
export const columnNames = (table) => table?.columns.map((column) => column.name) ?? [];

/** The part of a step that names a table: its list, or the step itself. @type {(step: Step) => Step} */
export const tablePart = (step) => step.list ?? step;

/** The table of which a step saves a whole row, if it does. @param {Step} step */
export function tableOfSavedRow(step) {
  const { table, distinct, value } = tablePart(step);
  const wholeRow = value === undefined ? !distinct : value === "{{ item }}";
  return wholeRow ? tableNamed(table) : undefined;
}

/** @param {Table[]} fresh */
export function takeTables(fresh) {
  if (equal(fresh, known)) return;
  /** @type {(list: Table[]) => unknown} */
  const shapes = (list) => list.map(({ name, key, columns }) => ({ name, key, columns }));
  const reshaped = !equal(shapes(fresh), shapes(known));
  known = fresh;
  // Counts of rows change all the time in a live service, and a redraw would swallow the click that brought the focus.
  if (reshaped) announce("shape");
}

export function startTables() {
  const refresh = async () => {
    const fresh = await request("tables").catch(() => null);
    if (!fresh || (!fresh.length && !known.length)) return;
    takeTables(fresh);
    announce("tables");
  };
  addEventListener("focus", refresh);
}
