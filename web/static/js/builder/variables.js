// The values that a menu can read, for pickers.
import { builtIn } from "./clauses.js";
import { isGroup } from "./data.js";
import { button, dialog, h } from "./dom.js";
import { fieldsOf, valuesOf } from "./kinds.js";
import { opening, state } from "./state.js";

/** The menu's own variables, with the fields that examples show them to have. */
export function ownVariables() {
  /** @type {Map<string, any>} */
  const found = new Map();
  /** @type {(name: string | undefined, example?: any) => void} */
  const add = (name, example) => {
    if (!name) return;
    found.set(name, example ?? found.get(name));
    if (isGroup(example))
      for (const key of Object.keys(example))
        add(/^[A-Za-z_]\w*$/.test(key) ? `${name}.${key}` : `${name}[${JSON.stringify(key)}]`, example[key]);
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
  return [...found.keys()].map((name) => [name, name]);
}

export const variables = () => [...ownVariables(), ...builtIn];

/** @param {string} rule */
export const priceOf = (rule) => `{{ currency(${JSON.stringify(rule)}) }} {{ price(${JSON.stringify(rule)}) }}`;

/** Asks for a value, and gives it as it stands in a text. @returns {Promise<string | undefined>} */
export const pickValue = () =>
  dialog("Insert a price or value", (close) => {
    const inText = (/** @type {string[][]} */ list) => list.map(([name, words]) => [`{{ ${name} }}`, words]);
    const prices = Object.entries(opening.rules).map(([rule, price]) => [priceOf(rule), `Price of ${rule} (${price})`]);
    const groups = Object.entries({
      "Answers and saved values": inText(ownVariables()),
      Prices: prices,
      "Always there": inText(builtIn),
    })
      .filter(([, list]) => list.length)
      .map(([title, list]) =>
        h(
          "div",
          { class: "field" },
          h("h3", {}, title),
          h(
            "div",
            { class: "row" },
            list.map(([text, words]) => button(words, () => close(text))),
          ),
        ),
      );
    return [
      h("p", { class: "muted" }, "It stands between {{ and }} in your text, and is filled in for each subscriber."),
      ...groups,
    ];
  });
