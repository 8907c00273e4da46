// The form of a choice step: its options, and its list from data or from a table.
import { listFromTable } from "./cascade.js";
import { condition } from "./conditions.js";
import { textIn } from "./data.js";
import { button, h } from "./dom.js";
import { continueLabel } from "./edits.js";
import { add, entries } from "./entries.js";
import * as f from "./fields.js";
import { advancedFields, at, control } from "./forms.js";
import { customise, plain } from "./kinds.js";
import { destination, exitField } from "./links.js";
import { reading } from "./reading.js";
import { change, state } from "./state.js";
import { tableList } from "./table-list.js";
import { tables } from "./tables.js";
import { value } from "./values.js";
import { ownVariables } from "./variables.js";

/** @import {Menu, Step} from "./data.js" */

/** The keys that a choice's own options answer to. @type {(menu: Menu, step: Step) => string[]} */
export function keysOf(menu, step) {
  /** @type {Step[]} */
  const options = step.options ?? [];
  const taken = new Set([
    ...options.map((option) => option.key),
    ...Object.values({ back: "0", more: "98", home: "00", ...menu.navigation }),
  ]);
  let number = 0;
  return options.map((option) => {
    if (option.key || step.list) return option.key || "#";
    do number++;
    while (taken.has(String(number)));
    return String(number);
  });
}

/** @param {Step} step */
function options(step) {
  const keys = keysOf(state.menu, step);
  const rows = entries("options", "option", (path, index) => {
    const keydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      if (index === keys.length - 1) add("options");
      else f.focusField(at(`options.${index + 1}.label`));
    };
    const label = f.words([...path, "label"], { "aria-label": `Option ${index + 1}`, placeholder: "Label", keydown });
    return [
      h("span", { class: "key" }, keys[index]),
      label,
      destination([...path, "next"], `Step after option ${index + 1}`, step.next && "The next step"),
      f.fold(
        path.join("."),
        h(
          "span",
          { class: step.options[index].when && "marked", title: "Key, condition and saved value" },
          h("span", { class: "visually-hidden" }, `More for option ${index + 1}`),
        ),
        condition([...path, "when"], "Show only if"),
        f.line([...path, "key"], "Key", "Leave it empty for the next free number."),
        value([...path, "value"], "Value to save", "With nothing here, the label is saved."),
        h("div", {}, f.inserter(label, "Insert a price or value in the label")),
      ),
      reading(label),
    ];
  });
  rows.addEventListener("input", () => {
    const now = keysOf(state.menu, state.menu.steps[state.step]);
    rows.querySelectorAll(".key").forEach((key, index) => (key.textContent = now[index]));
  });
  return rows;
}

/** @param {Step} step */
const list = (step) =>
  h(
    "div",
    { class: "stack panel" },
    h("h2", {}, "Options from data"),
    f.choice(at("list.from"), "List", "Each entry becomes an option, ahead of your own.", ownVariables()),
    f.text(at("list.label"), "Label of an entry", "Insert a value that starts with item."),
    f.columns(
      exitField(at("list.next"), "After an entry", step.next && "The next step"),
      exitField(at("list.empty"), "If there are none", "Show this screen anyway"),
    ),
    f.fold(
      at("list").join("."),
      "More for the list",
      condition(at("list.when"), "Show an entry only if"),
      value(at("list.value"), "Value to save", "With nothing here, the whole entry is saved."),
      f.line(at("list.from"), "The list as an expression", "Such as: filter(reply.offers, .mb > 100)"),
    ),
  );

/** @param {Step} step */
function form(step) {
  const fromTable = step.list?.table !== undefined;
  const offer =
    !step.list &&
    h(
      "div",
      {},
      button("List from a table", () => listFromTable(), "small"),
    );
  // It is in plain sight only on a screen that has nothing to choose yet.
  const offerFirst = tables().length > 0 && !step.options?.length;
  return [
    [
      control("text"),
      step.list && (fromTable ? tableList(step) : list(step)),
      h(
        "div",
        { class: "field" },
        h("h2", {}, fromTable ? "More options" : "Options"),
        options(step),
        offerFirst && offer,
      ),
      step.next && control("next"),
      control("save"),
    ],
    [
      !offerFirst && offer,
      !fromTable &&
        f.checkbox(
          "Make options from data",
          "One for each entry of a list that a service returned.",
          Boolean(step.list),
          (on) => change(at("list"), on ? { from: "" } : undefined),
        ),
      !step.next && control("next"),
      ...advancedFields(step),
    ],
  ];
}

customise("choice", {
  form,
  start: (onward) => (onward ? { options: [{ label: continueLabel, next: onward }] } : {}),
  entryExits: (menu, step) =>
    keysOf(menu, step).map((key, index) => ({
      key,
      index,
      label: plain(textIn(menu, step.options[index].label)) || "New option",
    })),
});
