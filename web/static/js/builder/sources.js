// A value that is picked from a list: an answer, a column of a saved row, a built-in value, or typed text.
import { answersBefore, asTemplate } from "./answers.js";
import { builtIn } from "./clauses.js";
import { set } from "./data.js";
import { fill, h } from "./dom.js";
import { entry, field, fieldAttribute, inserter, read } from "./fields.js";
import { change, state, type } from "./state.js";
import { ownVariables } from "./variables.js";

/** @import {Path} from "./data.js" */

// The entries that are not templates.
const typedText = "typed";
const nothing = "none";

/**
 * The entries that need a number: how each is read, written and named.
 * @type {Record<string, {pattern: RegExp, write: (n: string) => string, start: string, words: string}>}
 */
const numbered = {
  date: {
    pattern: /^\{\{ today \+ (\d+) \}\}$/,
    write: (days) => asTemplate(`today + ${days}`),
    start: "7",
    words: "A date, so many days from today",
  },
  random: {
    pattern: /^\{\{ random\((\d+)\) \}\}$/,
    write: (most) => asTemplate(`random(${most})`),
    start: "10",
    words: "A random number, from 1 to",
  },
};

const alwaysOffered = ["msisdn", "today", "now.time", "language", "service_code", "session_id"];

/** The templates on offer with their words, by group. Earlier answers come first, and carry their questions. */
function offers() {
  const answers = answersBefore(state.menu, state.step);
  const records = state.menu.steps[state.step].type === "record";
  const secrets = Object.values(state.menu.steps).flatMap((step) => (records && step.secret ? [step.save] : []));
  const own = ownVariables()
    .map(([name]) => name)
    .filter((name) => !secrets.includes(name) && !name.startsWith("item."));
  const belongsTo = (/** @type {string} */ name) => answers.find((answer) => answer.name === name.split(".")[0]);
  const earlier = answers.flatMap((answer) =>
    own
      .filter((name) => belongsTo(name) === answer)
      .map((name) => [asTemplate(name), answer.table ? name : `${name} (${answer.question.slice(0, 40)})`]),
  );
  return {
    "Earlier answers and rows": earlier,
    "Other saved values": own.filter((name) => !belongsTo(name)).map((name) => [asTemplate(name), name]),
    "Always there": builtIn
      .filter(([name]) => alwaysOffered.includes(name))
      .map(([name, words]) => [asTemplate(name), words]),
  };
}

/** @type {(path: Path, label: string, kind: string, template: string) => HTMLElement} */
function itsNumber(path, label, kind, template) {
  const { pattern, write } = numbered[kind];
  const typed = (/** @type {string} */ text) =>
    /^[1-9]\d*$/.test(text) && type(set(state.menu, path, write(text)), path);
  const attributes = { type: "number", min: 1, "aria-label": `${label}: number`, class: "narrow-input" };
  return entry("input", pattern.exec(template)?.[1] ?? "", typed, attributes);
}

/** @type {(path: Path, label: string) => HTMLElement[]} */
function ownText(path, label) {
  const control = entry("input", String(read(path)), (text) => type(set(state.menu, path, text), path), {
    "aria-label": `${label}: typed`,
    ...fieldAttribute(path),
  });
  const insert = inserter(control);
  fill(insert, "{ }");
  insert.title = insert.ariaLabel = "Insert a value";
  return [control, insert];
}

/**
 * The drop-down, and the field that its choice needs. None is the words for leaving the value out, if that is allowed.
 * @type {(path: Path, label: string, none?: string) => HTMLElement[]}
 */
export function sourceControls(path, label, none = "") {
  const groups = Object.entries(offers()).filter(([, list]) => list.length);
  const value = read(path);
  const spelling = String(value).replace(/^\{\{\s*(.*?)\s*\}\}$/, "{{ $1 }}");
  const withNumber = Object.keys(numbered).find((kind) => numbered[kind].pattern.test(spelling));
  let chosen = typedText;
  if (value == null) chosen = nothing;
  else if (withNumber) chosen = withNumber;
  else if (groups.some(([, list]) => list.some(([template]) => template === spelling))) chosen = spelling;

  /** @type {Record<string, string | undefined>} */
  const starts = { [nothing]: undefined, [typedText]: "" };
  for (const [kind, { write, start }] of Object.entries(numbered)) starts[kind] = write(start);
  const pick = () => change(path, Object.hasOwn(starts, list.value) ? starts[list.value] : list.value);
  const option = (/** @type {string[]} */ [key, words]) => h("option", { value: key, selected: key === chosen }, words);
  const list = h(
    "select",
    { "aria-label": label, change: pick, ...(chosen !== typedText && fieldAttribute(path)) },
    (none || chosen === nothing) && option([nothing, none || "Choose…"]),
    groups.map(([title, offered]) => h("optgroup", { label: title }, offered.map(option))),
    h(
      "optgroup",
      { label: "Something else" },
      option([typedText, "What I type"]),
      Object.entries(numbered).map(([kind, { words }]) => option([kind, words])),
    ),
  );
  if (withNumber) return [list, itsNumber(path, label, withNumber, spelling)];
  return chosen === typedText ? [list, ...ownText(path, label)] : [list];
}

/** @type {(path: Path, label: string, help: string, none?: string) => HTMLElement} */
export function source(path, label, help, none) {
  const [list, ...rest] = sourceControls(path, label, none);
  const whole = field(label, help, list);
  const row = h("div", { class: "clause" });
  list.replaceWith(row);
  fill(row, list, rest);
  return whole;
}
