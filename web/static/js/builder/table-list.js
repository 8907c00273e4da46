// The part of a choice's form that lists the rows of a table.
import { asTemplate } from "./answers.js";
import { condition } from "./conditions.js";
import { languageName, languagesOf, set, setText, textIn } from "./data.js";
import { button, h, select } from "./dom.js";
import * as f from "./fields.js";
import { at } from "./forms.js";
import { exitField } from "./links.js";
import { announce, change, edit, state } from "./state.js";
import { firstLabel, labelColumn, nameAnswer, rowVariable } from "./table-defaults.js";
import { columnChoices, orderField, tableField, whereField } from "./table-fields.js";
import { tableNamed } from "./tables.js";

/** @import {Step} from "./data.js" */
/** @import {Table} from "./tables.js" */

/** One column, or two with a colon between them. */
const plainLabel = /^\{\{\s*item\.([\p{L}\p{Nd}_]+)\s*\}\}(?:: \{\{\s*item\.([\p{L}\p{Nd}_]+)\s*\}\})?$/u;

/** The steps whose label someone has asked to write. @type {Set<string>} */
const writtenByHand = new Set();

/** @type {(column: string, beside: string) => string} */
const labelOf = (column, beside) =>
  column && [column, beside].flatMap((name) => (name ? asTemplate(`item.${name}`) : [])).join(": ");

/** @type {(table: Table, label: any) => HTMLElement} */
function labelFields(table, label) {
  const path = at("list.label");
  const languages = languagesOf(state.menu);
  const texts = languages.map((code) => textIn(state.menu, label, code));
  if (writtenByHand.has(state.step) || texts.some((text) => text && !plainLabel.test(text)))
    return f.text(path, "Label of a row", "Insert the values that start with item.");

  const shown = texts.map((text) => plainLabel.exec(text)?.[1] ?? "");
  const beside = plainLabel.exec(texts[0])?.[2] ?? "";
  /** @type {(columns: string[], second: string) => void} */
  const store = (columns, second) =>
    edit(languages.reduce((menu, code, i) => setText(menu, path, code, labelOf(columns[i], second)), state.menu));
  const write = () => {
    writtenByHand.add(state.step);
    announce("shape");
  };
  const columnFor = (/** @type {string} */ code, /** @type {number} */ i) =>
    f.field(
      languages.length > 1 ? `Show in ${languageName(code)}` : "Show",
      "",
      select(columnChoices(table), shown[i], (column) => store(shown.with(i, column), beside)),
    );
  const second = select([["", "Nothing"], ...columnChoices(table)], beside, (column) => store(shown, column));
  return h(
    "div",
    { class: "stack tight", ...f.fieldAttribute(path) },
    h("div", { class: "label-columns" }, languages.map(columnFor), f.field("And beside it", "", second)),
    h("div", {}, button("Write the label myself", write, "small quiet accent")),
  );
}

/** @type {(list: Step, table: Table) => HTMLElement} */
function savedField(list, table) {
  const row = asTemplate("item");
  const usual = list.distinct ? asTemplate(`item.${list.distinct}`) : row;
  const choices = columnChoices(table).map(([name]) => [asTemplate(`item.${name}`), `Only its ${name}`]);
  const pick = (/** @type {string} */ value) => change(at("list.value"), value === usual ? undefined : value);
  const control = select([[row, "The whole row"], ...choices], String(list.value ?? usual), pick);
  return f.field("What is saved", "Later steps can use any column of a whole row.", control);
}

/** @type {(step: Step, table: Table) => import("./dom.js").Child[]} */
const rowFields = ({ list, next }, table) => [
  f.columns(
    exitField(at("list.next"), "After a choice", next && "The next step"),
    exitField(at("list.empty"), "If there are none", "Show this screen anyway"),
  ),
  labelFields(table, list.label),
  whereField(at("list.where"), table, "Only the rows where", "Every row is listed."),
  f.columns(orderField(at("list.order"), table, ""), f.count(at("list.limit"), "At most", "")),
  f.fold(
    at("list").join("."),
    "More for the list",
    f.columns(
      f.choice(at("list.distinct"), "Without repeats of", "Such as each province once.", [
        ["", "List every row"],
        ...columnChoices(table),
      ]),
      f.count(at("list.letters_over"), "Ask for the first letters above", "So many entries. Empty for 1,000."),
    ),
    f.flag(at("list.free"), "Only rows that nobody has claimed", "Such as the seats that are left."),
    table.columns.some(({ type }) => type === "phone") &&
      f.flag(at("list.show_numbers"), "Show phone numbers in full", "Otherwise some digits are hidden."),
    savedField(list, table),
    condition(at("list.when"), "Show a row only if"),
    exitField(at("list.failed"), "If the table cannot be read", "Say sorry and end"),
  ),
];

/** @param {Step} step */
export function tableList(step) {
  const table = tableNamed(step.list.table);
  const begin = (/** @type {Table} */ other) => ({
    ...Object.fromEntries(["where", "order", "distinct", "value", "when"].map((key) => [key, undefined])),
    label: firstLabel(state.menu, other, labelColumn(other)),
  });
  const stop = () => edit(set(state.menu, at("list"), undefined));
  return h(
    "div",
    { class: "stack panel" },
    h("div", { class: "row spread" }, h("h2", {}, "List from a table"), button("Remove the list", stop, "small quiet")),
    tableField(at("list"), begin, (menu, other) => nameAnswer(menu, state.step, rowVariable(menu, other))),
    ...(table ? rowFields(step, table) : []),
  );
}
