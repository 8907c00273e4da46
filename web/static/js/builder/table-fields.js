// The fields that the steps which use a table share: the table, its columns, and which rows are meant.
import { answersBefore } from "./answers.js";
import { set } from "./data.js";
import { button, h, removeButton, select } from "./dom.js";
import { choice, field, fieldAttribute, read } from "./fields.js";
import { withoutRetry } from "./retry.js";
import { sourceControls } from "./sources.js";
import { change, edit, on, state } from "./state.js";
import { namesake } from "./table-defaults.js";
import { columnNames, tableNamed, tables } from "./tables.js";

/** @import {Menu, Path} from "./data.js" */
/** @import {Child} from "./dom.js" */
/** @import {Table} from "./tables.js" */

/** @type {Record<string, string[]>} */
const orderWords = {
  text: ["A to Z", "Z to A"],
  number: ["lowest first", "highest first"],
  date: ["earliest first", "latest first"],
  phone: ["lowest first", "highest first"],
};

/** Opens in another tab, so that the builder stays as it is. @type {(words: string, path: string) => HTMLElement} */
const tablesLink = (words, path) => h("a", { href: `/tables/${path}`, target: "_blank" }, words);

/** @param {Table} table */
const rowsIn = ({ rows }) => `${rows.toLocaleString("en")} ${rows === 1 ? "row" : "rows"}. `;

on(["tables"], () => {
  for (const count of document.querySelectorAll("[data-rows-of]")) {
    const table = tableNamed(count.getAttribute("data-rows-of") ?? "");
    if (table) count.textContent = rowsIn(table);
  }
});

export const noTables = () =>
  h(
    "p",
    { class: "notice" },
    h(
      "span",
      {},
      "There are no tables yet. ",
      tablesLink("Upload a spreadsheet under Tables", "_new"),
      ". It opens in another tab, and the table is here when you come back.",
    ),
  );

/** @type {(name: string, pick: (table: Table) => unknown, attributes?: Record<string, any>) => HTMLElement} */
export function tablePicker(name, pick, attributes) {
  const table = tableNamed(name);
  const list = select(
    tables().map(({ name }) => [name, name]),
    name,
    (picked) => {
      const found = tableNamed(picked);
      if (found) pick(found);
    },
    attributes,
  );
  const whole = field("Table", "", list);
  const links = table
    ? [
        h("span", { "data-rows-of": name }, rowsIn(table)),
        tablesLink("See the rows", encodeURIComponent(name)),
        " · ",
        tablesLink("Upload your sheet in their place", `${encodeURIComponent(name)}/upload?mode=replace`),
      ]
    : [tablesLink("Upload another table", "_new")];
  whole.append(h("p", { class: "help" }, links));
  return whole;
}

/**
 * The table of the step or list at a path. Choosing one replaces the keys that begin gives, as they name columns.
 * Finish then changes whatever else in the menu should follow.
 * @type {(
 *   path: Path,
 *   begin: (table: Table) => Record<string, any>,
 *   finish?: (menu: Menu, table: Table) => Menu,
 * ) => HTMLElement}
 */
export function tableField(path, begin, finish = (/** @type {Menu} */ menu) => menu) {
  const name = read([...path, "table"]) ?? "";
  const pick = (/** @type {Table} */ table) => {
    const keys = Object.entries({ table: table.name, ...begin(table) });
    const begun = keys.reduce((menu, [key, value]) => set(menu, [...path, key], value), state.menu);
    edit(finish(begun, table));
  };
  const attributes = fieldAttribute([...path, "table"]);
  return tables().length || name ? tablePicker(name, pick, attributes) : h("div", attributes, noTables());
}

/** @type {(table: Table) => string[][]} */
export const columnChoices = (table) => columnNames(table).map((name) => [name, name]);

/** @type {(path: Path, table: Table, help: string, more?: string[][]) => HTMLElement} */
export const orderField = (path, table, help, more = []) =>
  choice(path, "Order", help, [
    ["", "As in the table"],
    ...more,
    ...table.columns.flatMap(({ name, type }) => [
      [name, `${name}, ${orderWords[type][0]}`],
      [`-${name}`, `${name}, ${orderWords[type][1]}`],
    ]),
  ]);

/** @type {(path: Path, cells: [string, any][]) => void} */
function changeCells(path, cells) {
  if (cells.length) return change(path, Object.fromEntries(cells));
  // With nothing to match there are no wrong guesses to limit or to correct.
  edit(set(set(withoutRetry(state.menu, state.step), path, undefined), path.with(-1, "tries"), undefined));
}

/**
 * Which rows are meant: for each of some columns, the value that it must have.
 * @type {(path: Path, table: Table, label: string, none: string) => HTMLElement}
 */
export function whereField(path, table, label, none) {
  const cells = () => Object.entries(read(path) ?? {});
  const used = cells().map(([column]) => column);
  const free = [...columnNames(table), "claimed_by"].filter((column) => !used.includes(column));
  const add = () => {
    const answers = answersBefore(state.menu, state.step);
    const column = free.find((column) => namesake(column, answers)) ?? free[0];
    changeCells(path, [...cells(), [column, namesake(column, answers) ?? answers[0]?.value ?? ""]]);
  };
  /** @type {(column: string, index: number) => Child} */
  const row = (column, index) =>
    h(
      "div",
      { class: "clause" },
      select(
        [column, ...free].map((name) => [name, name]),
        column,
        (other) => changeCells(path, cells().with(index, [other, cells()[index][1]])),
        { "aria-label": `Column ${index + 1}` },
      ),
      h("span", { class: "muted" }, "is"),
      ...sourceControls([...path, column], `Value of ${column}`),
      removeButton(`Do not match ${column}`, () => changeCells(path, cells().toSpliced(index, 1))),
    );
  return h(
    "fieldset",
    { class: "field", ...fieldAttribute(path) },
    h("legend", {}, label),
    ...used.map(row),
    h("p", { class: "help" }, used.length ? "Capitals and spaces make no difference." : none),
    free.length > 0 && h("div", {}, button("Match a column", add, "small quiet accent")),
  );
}
