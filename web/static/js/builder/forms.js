// A step's form, made from the description of its type: the main fields, and those that fold under Advanced.
import { condition } from "./conditions.js";
import { languageName, languagesOf, pathOf } from "./data.js";
import { h } from "./dom.js";
import * as f from "./fields.js";
import { keyAt, kinds } from "./kinds.js";
import { exitField } from "./links.js";
import { source } from "./sources.js";
import { opening, state } from "./state.js";
import { values } from "./values.js";

/** @import {Path, Step} from "./data.js" */
/** @import {Child} from "./dom.js" */
/** @import {Key} from "./kinds.js" */
/** @typedef {(path: Path, label: string, help: string, key: Key) => HTMLElement | HTMLElement[]} Control */

/** The path of a field of the selected step. @param {string} field */
export const at = (field) => pathOf(state.step, field);

/** A drop-down of things outside the menu. @type {(choices: () => string[][]) => Control} */
const oneOf = (choices) => (path, label, help, key) =>
  f.choice(path, label, choices().length ? help : (key.empty ?? help), choices());

/** The control for each kind of key. @type {Record<string, Control>} */
const controls = {
  screen: (path, label, help) =>
    h(
      "div",
      { class: "stack tight" },
      f.text(path, label, help, { class: "screen-text", placeholder: "What subscribers read" }),
      h("div", { id: "meter", class: "meter" }),
    ),
  text: (path, label, help) => f.text(path, label, help),
  line: (path, label, help) => f.line(path, label, help),
  expression: (path, label, help) => f.line(path, label, help),
  condition: (path, label) => condition(path, label),
  template: f.template,
  value: (path, label, help, key) => source(path, label, help, key.empty),
  count: f.count,
  variable: f.variable,
  flag: (path, label, help, key) => f.flag(path, label, help, key.on),
  choice: (path, label, help, key) => f.choice(path, label, help, key.choices ?? []),
  "yes-no": (path, label, help, key) => f.choice(path, label, help, key.choices ?? [], (yes) => yes === "true"),
  exit: (path, label, _, key) => exitField(path, label, key.empty),
  assignments: (path, label, help) => values(path, label, help),
  values: (path, label, help) => values(path, label, help),
  data: (path, label, help) => values(path, label, help, true),
  sample: (path, label, help) => values(path, label, help, true),
  rule: oneOf(() => Object.entries(opening.rules).map(([name, price]) => [name, `${name} (${price})`])),
  service: oneOf(() => opening.services.map((name) => [name, name])),
  menu: oneOf(() => Object.entries(opening.menus)),
  "language-names": (path, label, help) =>
    languagesOf(state.menu).map((code) => f.line([...path, code], `${label} ${languageName(code)}`, help)),
};

/** The control for a field of the selected step. @param {string} field */
export function control(field) {
  const key = /** @type {Key} */ (keyAt(state.menu.steps[state.step].type, field));
  return controls[key.kind](at(field), key.label ?? "", key.help ?? "", key);
}

/** @param {Key[]} keys */
function layOut(keys) {
  /** @type {Key[][]} */
  const rows = [];
  for (const key of keys) {
    if (key.beside) rows.at(-1)?.push(key);
    else rows.push([key]);
  }
  return rows.map((row) => (row.length > 1 ? f.columns(...row.map((key) => control(key.path))) : control(row[0].path)));
}

/** @param {Step} step */
export const mainFields = (step) => layOut(kinds[step.type].keys.filter((key) => key.label && !key.advanced));

/** @param {Step} step */
export const advancedFields = (step) => layOut(kinds[step.type].keys.filter((key) => key.label && key.advanced));

/** @type {(step: Step) => Child[][]} */
export function formOf(step) {
  const { form, note } = kinds[step.type];
  return form?.(step) ?? [[note && h("p", { class: "muted" }, note), ...mainFields(step)], advancedFields(step)];
}
