// The form of a record step: a line for each column of its table.
import { amountToCount, answersBefore } from "./answers.js";
import { get, set } from "./data.js";
import { button, h, select } from "./dom.js";
import * as f from "./fields.js";
import { at, control } from "./forms.js";
import { customise } from "./kinds.js";
import { addColumn, makeTable } from "./new-table.js";
import { sourceControls } from "./sources.js";
import { change, edit, state } from "./state.js";
import { firstCells, namesake } from "./table-defaults.js";
import { tableField } from "./table-fields.js";
import { columnNames, tableNamed } from "./tables.js";

/** @import {Step} from "./data.js" */
/** @import {Table} from "./tables.js" */

const ways = [
  ["values", "Set to"],
  ["add", "Add"],
];

async function newTable() {
  const path = at("");
  const made = await makeTable();
  if (!made) return;
  change(path, set({ ...f.read(path), ...made }, ["add"], made.add));
}

/** @type {(table: Table, counter: boolean) => Promise<void>} */
async function newColumn(table, counter) {
  const path = at(counter ? "add" : "values");
  const answers = answersBefore(state.menu, state.step);
  const column = await addColumn(table, counter);
  if (column) change([...path, column], counter ? amountToCount(state.menu, state.step) : namesake(column, answers));
}

/** @type {(step: Step, table: Table, column: string) => HTMLElement} */
function cell(step, table, column) {
  const way = get(step, ["add", column]) === undefined ? "values" : "add";
  const isKey = column === table.key;
  const isNumber = table.columns.some(({ name, type }) => name === column && type === "number");
  const switchTo = (/** @type {string} */ other) => {
    const value = f.read([...at(way), column]) ?? (other === "add" ? 1 : undefined);
    edit(set(set(state.menu, [...at(way), column], undefined), [...at(other), column], value));
  };
  return h(
    "div",
    { class: "cell" },
    h("span", {}, column, isKey && h("span", { class: "badge" }, "Key")),
    h(
      "div",
      { class: "clause" },
      ((isNumber && !isKey) || way === "add") &&
        select(ways, way, switchTo, { "aria-label": `How ${column} changes`, class: "narrow-select" }),
      sourceControls([...at(way), column], `Value of ${column}`, isKey ? "" : "Leave it as it is"),
    ),
  );
}

/** @type {(step: Step, table: Table) => HTMLElement} */
function cells(step, table) {
  // A column that the table has lost stays in sight, so that it can be cleared.
  const columns = new Set([...columnNames(table), ...Object.keys({ ...step.values, ...step.add })]);
  const help = table.key
    ? `If a row has this ${table.key} already, it is brought up to date. Otherwise one is added.`
    : "A row is added each time.";
  return h(
    "fieldset",
    { class: "field", ...f.fieldAttribute(at("values")) },
    h("legend", {}, "What is written"),
    h("p", { class: "help" }, help),
    [...columns].map((column) => cell(step, table, column)),
    h(
      "div",
      { class: "row" },
      button("Add a column", () => newColumn(table, false), "small quiet accent"),
      table.key && button("Add a counter", () => newColumn(table, true), "small quiet accent"),
    ),
  );
}

/** @param {Table} table */
const begin = (table) => ({
  values: undefined,
  add: undefined,
  ...firstCells(table, answersBefore(state.menu, state.step), amountToCount(state.menu, state.step)),
});

customise("record", {
  form(step) {
    const table = tableNamed(step.table);
    const make = h("div", {}, button("Make a table from the answers", newTable, table ? "small" : "primary"));
    return [
      [!table && make, tableField(at(""), begin), table && cells(step, table), control("next")],
      [control("save"), control("failed"), table && make],
    ];
  },
});
