// The world that a saved test runs in: who dials and how, the prices, what services reply and what fails.
import { languageName, languagesOf, set } from "./data.js";
import { button, h } from "./dom.js";
import { checkbox, choice, columns, entry, field, fold, line, read, tie } from "./fields.js";
import { canFail, nameOf } from "./kinds.js";
import { change, opening, state, type } from "./state.js";
import { inOrder } from "./tree.js";
import { values } from "./values.js";

/** @import {Path} from "./data.js" */

/** @param {string} id */
export const stepName = (id) => (state.menu.steps[id] ? nameOf(state.menu, id) : "A step outside this menu");

/** @param {Path} path */
const longDial = (path) => field("Long dial", "What follows the code, such as 1*2.", entry("input", read(path)?.join("*") ?? "", (text) => {
  const parts = text.split(/[*#]/).filter(Boolean);
  type(set(state.menu, path, parts.length ? parts : undefined), path);
}, tie(path)));

/** @param {Path} path */
function prices(path) {
  const rules = new Set([...Object.values(state.menu.steps).map((step) => step.rule).filter(Boolean), ...Object.keys(read(path) ?? {})]);
  return rules.size > 0 && h("div", { class: "test-prices" }, [...rules].map((rule) =>
    line([...path, rule], `Price of ${rule}`, opening.rules[rule] ? `Empty for today's, ${opening.rules[rule]}.` : "Such as 1.50 KES.")));
}

/** @param {Path} path */
function failures(path) {
  /** @type {string[]} */
  const failing = read(path) ?? [];
  const steps = new Set([...inOrder(state.menu).filter((id) => canFail(state.menu.steps[id])), ...failing]);
  const toggle = (/** @type {string} */ id, /** @type {boolean} */ on) => {
    const now = on ? [...failing, id] : failing.filter((other) => other !== id);
    change(path, now.length ? now : undefined);
  };
  return steps.size > 0 && h("fieldset", { class: "field", ...tie(path) }, h("legend", {}, "What fails, from the dial on"),
    [...steps].map((id) => checkbox(stepName(id), "", failing.includes(id), (on) => toggle(id, on))));
}

/** @param {Path} path */
function replies(path) {
  const own = Object.keys(read(path) ?? {});
  const others = inOrder(state.menu).filter((id) => state.menu.steps[id].type === "call" && !own.includes(id));
  return h("div", { class: "stack tight" },
    own.map((id) => values([...path, id], `Reply to ${stepName(id)}`, "Used in place of the step's example.", true)),
    others.map((id) => h("div", {}, button(`Give another reply to ${stepName(id)}`, () => change([...path, id], state.menu.steps[id].sample ?? {}), "small quiet accent"))));
}

/** @param {Path} test */
export const circumstances = (test) => fold([...test, "world"].join("."), "How it runs",
  columns(line([...test, "msisdn"], "Number", "Who dials."), longDial([...test, "dial"])),
  columns(choice([...test, "language"], "Language", "The subscriber's.", [["", "The menu's default"], ...languagesOf(state.menu).map((code) => [code, languageName(code)])]),
    line([...test, "time"], "Time", "Such as 2030-01-31 14:00.")),
  prices([...test, "prices"]), failures([...test, "fail"]), replies([...test, "replies"]),
  values([...test, "variables"], "Variables", "What a push gives, or what is remembered."));
