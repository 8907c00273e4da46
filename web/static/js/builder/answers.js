// What the subscriber has said or picked on the way to a step, from which the forms for tables take their defaults.
import { textIn } from "./data.js";
import { hasScreen, nameOf } from "./kinds.js";
import { tableOfSavedRow, tablePart } from "./tables.js";
import { treeOf } from "./tree.js";

/** @import {Menu, Step} from "./data.js" */
/** @import {Table} from "./tables.js" */

/**
 * @typedef {object} Answer
 * @property {string} name Its variable.
 * @property {string} value A template for it. Of a row, that is the column which best tells it from others.
 * @property {string} type The type of a column that could hold it.
 * @property {string} step The step that saves it.
 * @property {string} question The name of that step, or of the answer itself if it is from a table.
 * @property {boolean} typed Whether the subscriber types it.
 * @property {Table} [table] The table of which it is a row.
 * @property {string[]} [within] The templates that narrowed down the list from which that row was chosen.
 */

/** @type {Record<string, string>} */
const typeOfKind = { number: "number", money: "number", phone: "phone", date: "date" };

/** @param {string} expression */
export const asTemplate = (expression) => `{{ ${expression} }}`;

/** The steps that can come before one, the nearest first. @type {(menu: Menu, id: string) => string[]} */
function stepsBefore(menu, id) {
  /** @type {Map<string, string[]>} */
  const sources = new Map();
  for (const [from, exits] of treeOf(menu).exits)
    for (const { to } of exits) sources.set(to, [...(sources.get(to) ?? []), from]);
  const found = new Set([id]);
  for (const step of found) {
    // What leads back to the first step is another visit, and not the way here.
    if (step !== menu.start) for (const from of sources.get(step) ?? []) found.add(from);
  }
  return [...found].slice(1);
}

/** @type {(menu: Menu, step: Step, table: Table) => string} */
function tellingColumn(menu, step, table) {
  const shown = /\{\{\s*item\.([\p{L}\p{Nd}_]+)\s*\}\}/u.exec(textIn(menu, step.list?.label))?.[1];
  return tablePart(step).distinct || shown || table.key || table.columns[0].name;
}

/** @type {(menu: Menu, id: string) => Answer} */
function answerAt(menu, id) {
  const step = menu.steps[id];
  const table = tableOfSavedRow(step);
  const question = tablePart(step).table ? `The ${step.save.replaceAll("_", " ")}` : nameOf(menu, id);
  const common = { name: step.save, step: id, question, typed: step.type === "input" };
  if (!table) return { ...common, value: asTemplate(step.save), type: typeOfKind[step.expect?.kind] ?? "text" };
  const column = tellingColumn(menu, step, table);
  const type = table.columns.find(({ name }) => name === column)?.type ?? "text";
  return {
    ...common,
    value: asTemplate(`${step.save}.${column}`),
    type,
    table,
    within: Object.values(step.list?.where ?? {}),
  };
}

/** @param {Step} step */
const savesAnAnswer = (step) =>
  Boolean(step.save && (tableOfSavedRow(step) || (hasScreen(step.type) && !step.list?.from)));

/** The answers before a step, the latest first. A secret cannot be recorded. @type {(menu: Menu, id: string) => Answer[]} */
export function answersBefore(menu, id) {
  const all = stepsBefore(menu, id)
    .filter((before) => savesAnAnswer(menu.steps[before]))
    .filter((before) => !menu.steps[before].secret || menu.steps[id].type !== "record")
    .map((before) => answerAt(menu, before));
  return all.filter((answer, i) => all.findIndex(({ name }) => name === answer.name) === i);
}

/**
 * The answers that are worth a column each, in the order in which they are given.
 * A code that was looked up is left out, since the row that was found spells it as the table does.
 * @type {(menu: Menu, id: string) => Answer[]}
 */
export function answersToKeep(menu, id) {
  const lookedUp = stepsBefore(menu, id)
    .map((before) => menu.steps[before])
    .filter((step) => step.save && !step.list)
    .flatMap((step) => Object.values(step.where ?? {}));
  return answersBefore(menu, id)
    .filter(({ typed, value }) => !(typed && lookedUp.includes(value)))
    .reverse();
}

/** What a counter goes up by: the quantity that has just been paid for, or else 1. @type {(menu: Menu, id: string) => string | number} */
export const amountToCount = (menu, id) =>
  stepsBefore(menu, id)
    .map((before) => menu.steps[before])
    .find((step) => step.rule)?.quantity ?? 1;
