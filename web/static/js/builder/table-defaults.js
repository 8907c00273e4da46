// What a step most likely wants of a table, so that choosing the table fills in the rest of the form.
import { asTemplate } from "./answers.js";
import { languagesOf, pathOf, set } from "./data.js";
import { freeName } from "./edits.js";
import { renamed } from "./formulas.js";
import { columnNames } from "./tables.js";

/** @import {Answer} from "./answers.js" */
/** @import {Menu} from "./data.js" */
/** @import {Column, Table} from "./tables.js" */

const counterName = /^(votes?|count|scores?|points?|plays|visits|entries|tally|total)$/i;
const dateOfRecord = /^(date|day|joined|registered|created|recorded|ordered|updated)(_on|_at)?$/i;

/** @type {(a: string, b: string) => boolean} */
const sameName = (a, b) => a.replaceAll("_", "").toLowerCase() === b.replaceAll("_", "").toLowerCase();

/** @type {(table: Table, column: Column) => boolean} */
export const isCounter = (table, { name, type }) =>
  Boolean(table.key) && name !== table.key && type === "number" && counterName.test(name);

/** The answer that has a column's name. @type {(column: string, answers: Answer[]) => string | undefined} */
export const namesake = (column, answers) => answers.find(({ name }) => sameName(name, column))?.value;

/** A column of the same name in a row that was saved earlier. @type {(column: string, answers: Answer[]) => string | undefined} */
function fromRow(column, answers) {
  const row = answers.find(({ table }) => columnNames(table).includes(column));
  return row && asTemplate(`${row.name}.${column}`);
}

/** A free variable, made from a name that may not be fit for one. @type {(menu: Menu, words: string) => string} */
export function variableFor(menu, words) {
  const stem = words
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/\W+/g, "_")
    .replace(/^[^A-Za-z]+|_+$/g, "")
    .toLowerCase();
  const reserved = /^(msisdn|imsi|hlr|vlr|language|today|now|item|service_code|session_id|in|or|and|not|if|else|let)$/;
  return freeName(menu.steps, reserved.test(stem) ? `chosen_${stem}` : stem || "row");
}

/** What one row of a table is: a clinic, for clinics. @param {Table} table */
const rowNoun = (table) =>
  table.name
    .replace(/[-_]\d+$/, "")
    .replace(/(?<=[^aeiou])ies$/, "y")
    .replace(/(?<=us|ss|x|ch|sh)es$|(?<![su])s$/, "");

/** @type {(menu: Menu, table: Table) => string} */
export const rowVariable = (menu, table) => variableFor(menu, rowNoun(table));

/** A variable for a cell: clinic_code for the code of clinics. @type {(menu: Menu, table: Table, column: string) => string} */
export function cellVariable(menu, table, column) {
  const vague = /^(code|id|key|name|number)$/i.test(column) && rowNoun(table) !== column;
  return variableFor(menu, vague ? `${rowNoun(table)}_${column}` : column);
}

/**
 * Names a step's answer, unless its author has. Whatever reads the answer follows.
 * @type {(menu: Menu, id: string, name: string) => Menu}
 */
export function nameAnswer(menu, id, name) {
  const { save } = menu.steps[id];
  const savers = Object.values(menu.steps).filter((step) => step.save === save);
  if (!/^(answer|choice)(_\d+)?$/.test(save ?? "") || savers.length > 1) return menu;
  return set({ ...menu, steps: renamed(menu.steps, save, name) }, pathOf(id, "save"), name);
}

/**
 * What a find or a claim looks for: the latest typed answer, in the column of its name or else in the key.
 * @type {(table: Table, answers: Answer[]) => Record<string, string> | undefined}
 */
export function firstWhere(table, answers) {
  const key = table.columns.find(({ name }) => name === table.key) ?? table.columns[0];
  const typed = answers.find((answer) => answer.typed);
  const named = typed && columnNames(table).find((column) => sameName(column, typed.name));
  if (key.type === "phone" && typed?.type !== "phone") return { [key.name]: asTemplate("msisdn") };
  const value = typed?.value ?? namesake(key.name, answers) ?? fromRow(key.name, answers);
  return value ? { [named ?? key.name]: value } : undefined;
}

/** @type {(table: Table, column: Column, answers: Answer[]) => string | undefined} */
function likelyValue(table, column, answers) {
  const named = namesake(column.name, answers);
  if (named) return named;
  if (column.type === "phone" && column === table.columns.find(({ type }) => type === "phone"))
    return asTemplate("msisdn");
  if (column.type === "date" && dateOfRecord.test(column.name)) return asTemplate("today");
  return fromRow(column.name, answers) ?? (column.name === table.key ? answers[0]?.value : undefined);
}

/**
 * What a record step writes. Of a row that was picked from the same table, it only counts.
 * @type {(table: Table, answers: Answer[], amount: string | number) => {values?: object, add?: object}}
 */
export function firstCells(table, answers, amount) {
  const ownRow = table.key && answers.find((answer) => answer.table?.name === table.name);
  /** @type {Record<string, string>} */
  const values = ownRow ? { [table.key]: asTemplate(`${ownRow.name}.${table.key}`) } : {};
  /** @type {Record<string, string | number>} */
  const add = {};
  for (const column of table.columns) {
    const value = ownRow ? undefined : likelyValue(table, column, answers);
    if (isCounter(table, column)) add[column.name] = namesake(column.name, answers) ?? amount;
    else if (value) values[column.name] = value;
  }
  return { ...(Object.keys(values).length && { values }), ...(Object.keys(add).length && { add }) };
}

/** @param {string} column */
export const namesTheRow = (column) => /^(name|title|label)(_[a-z]{2,3})?$/i.test(column);

/** The column that a list most likely shows. @param {Table} table */
export const labelColumn = (table) =>
  (
    table.columns.find(({ name }) => namesTheRow(name)) ??
    table.columns.find(({ name, type }) => type === "text" && name !== table.key) ??
    table.columns[0]
  ).name;

/**
 * A list's label, which for each language shows that language's column if there is one: name_sw beside name.
 * @type {(menu: Menu, table: Table, column: string) => string | Record<string, string>}
 */
export function firstLabel(menu, table, column) {
  const [first, ...others] = languagesOf(menu);
  const label = asTemplate(`item.${column}`);
  const stem = column.replace(new RegExp(`_${first}$`, "i"), "");
  const inLanguage = (/** @type {string} */ code) =>
    columnNames(table).find((name) => sameName(name, `${stem}_${code}`)) ?? column;
  if (!others.length) return label;
  return {
    [first]: label,
    ...Object.fromEntries(others.map((code) => [code, asTemplate(`item.${inLanguage(code)}`)])),
  };
}
