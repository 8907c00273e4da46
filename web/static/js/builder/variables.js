// The values that a menu can read, for pickers.
import { builtIn } from "./clauses.js";
import { isGroup } from "./data.js";
import { fieldsOf, valuesOf } from "./kinds.js";
import { state } from "./state.js";
import { columnNames, tableNamed, tableOfSavedRow } from "./tables.js";

/** The menu's own variables, with the fields that examples and tables show them to have. */
export function ownVariables() {
  /** @type {Map<string, any>} */
  const found = new Map();
  /** @type {(name: string | undefined, example?: any) => void} */
  const add = (name, example) => {
    if (!name) return;
    found.set(name, example ?? found.get(name));
    if (isGroup(example))
      for (const key of Object.keys(example))
        add(
          /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(key) ? `${name}.${key}` : `${name}[${JSON.stringify(key)}]`,
          example[key],
        );
  };
  const steps = Object.values(state.menu.steps);
  for (const name of state.menu.given ?? []) add(name);
  for (const step of steps) {
    for (const field of fieldsOf(step, "variable"))
      add(step[field], { save: valuesOf(step, "sample")[0], save_error: step.sample_error }[field]);
    for (const values of valuesOf(step, "assignments")) for (const name in values) add(name, values[name]);
  }
  for (const step of steps.filter((step) => step.list)) {
    const entry = found.get(step.list.from)?.[0];
    if (!step.list.value) add(step.save, entry);
    if (step === state.menu.steps[state.step]) add("item", entry);
  }
  /** @type {(name: string | undefined, table?: import("./tables.js").Table) => void} */
  const addRow = (name, table) => {
    if (!name || !table) return;
    // A whole row cannot be shown or compared.
    found.delete(name);
    for (const column of columnNames(table)) add(`${name}.${column}`);
  };
  for (const step of steps) addRow(step.save, tableOfSavedRow(step));
  addRow("item", tableNamed(state.menu.steps[state.step]?.list?.table));
  return [...found.keys()].map((name) => [name, name]);
}

export const variables = () => [...ownVariables(), ...builtIn];

/** A template as an argument of a function: its one expression, or else its text. @param {string | number} template */
export function argumentOf(template) {
  const text = String(template).trim();
  return /^\{\{\s*([^{}]+?)\s*\}\}$/.exec(text)?.[1] ?? (/^[1-9]\d*$/.test(text) ? text : JSON.stringify(text));
}

/** @type {(amount: "price" | "total", rule: string, ...expressions: (string | undefined)[]) => string} */
function amountOf(amount, rule, ...expressions) {
  const name = JSON.stringify(rule);
  return `{{ currency(${name}) }} {{ ${amount}(${[name, ...expressions].filter(Boolean).join(", ")}) }}`;
}

/** The text that shows a price. Item is an expression. @type {(rule: string, item?: string) => string} */
export const priceOf = (rule, item) => amountOf("price", rule, item);

/** The text that shows what a charge takes. @type {(rule: string, item: string | undefined, quantity: string) => string} */
export const totalOf = (rule, item, quantity) => amountOf("total", rule, item, quantity);
