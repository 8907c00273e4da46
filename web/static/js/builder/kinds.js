// The types of step, as the server describes them, and what follows from that: a step's name, texts and exits.
import { conditionInWords } from "./clauses.js";
import { get, languagesOf, pathOf, textIn } from "./data.js";
import { opening } from "./state.js";

/** @import {Menu, Path, Step} from "./data.js" */
/** @import {Child} from "./dom.js" */

/**
 * @typedef {object} Key See Key in internal/menu/key.go.
 * @property {string} path
 * @property {string} kind
 * @property {string} [label]
 * @property {string} [help]
 * @property {boolean} [advanced]
 * @property {boolean} [beside]
 * @property {string} [empty]
 * @property {string[][]} [choices]
 * @property {boolean} [on]
 * @property {any} [start]
 * @property {string} [way]
 * @property {boolean} [subject]
 */

/**
 * @typedef {object} StepType See StepType in internal/menu/steptype.go.
 * @property {string} type
 * @property {string} name
 * @property {string} help
 * @property {string} icon
 * @property {string} [note]
 * @property {string} [outlineName]
 * @property {"charges" | "calls" | "tables"} [effect]
 * @property {Key[]} keys
 */

/**
 * @typedef {object} Custom What a step-TYPE.js does in place of what the description gives.
 * @property {(step: Step) => Child[][]} [form] The main fields, and then the advanced ones.
 * @property {(onward: string, blank: () => string) => Step} [start] A new step's exits. Blank adds a last screen.
 * @property {(menu: Menu, step: Step) => Partial<Exit>[]} [entryExits] The label of each entry's exit.
 * @property {(step: Step) => string} [subject] What follows the type in the step's name.
 */

/** @typedef {{field: string, to: string, label: string, key?: string, index?: number}} Exit Index is an option's. */

/** @type {Record<string, StepType & Custom>} */
export const kinds = Object.fromEntries(opening.stepTypes.map((kind) => [kind.type, kind]));

/** @type {(type: string, custom: Custom) => void} */
export const customise = (type, custom) => void Object.assign(kinds[type], custom);

/** The description of a field such as options.2.next. @type {(type: string, field: string) => Key | undefined} */
export function keyAt(type, field) {
  const path = field.replace(/\.\d+\b/g, ".*");
  return kinds[type].keys.find((key) => key.path === path);
}

/** @type {(type: string, kind: string) => Key[]} */
export const keysOfKind = (type, kind) => kinds[type].keys.filter((key) => key.kind === kind);

/**
 * The fields that a key stands for: one, or one for each entry of a list.
 * @type {(step: Step, key: Key) => string[]}
 */
function fieldsFor(step, { path }) {
  const [list, rest] = path.split(".*.");
  return rest ? Object.keys(get(step, list.split(".")) ?? []).map((index) => `${list}.${index}.${rest}`) : [path];
}

/** @type {(step: Step, field: string) => any} */
const valueAt = (step, field) => get(step, field.split("."));

/** The fields of some kinds that a step has filled in. @type {(step: Step, ...wanted: string[]) => string[]} */
export const fieldsOf = (step, ...wanted) =>
  kinds[step.type].keys
    .filter((key) => wanted.includes(key.kind))
    .flatMap((key) => fieldsFor(step, key))
    .filter((field) => valueAt(step, field));

/** @type {(step: Step, kind: string) => any[]} */
export const valuesOf = (step, kind) => fieldsOf(step, kind).map((field) => valueAt(step, field));

const textKinds = ["screen", "text"];

/** @param {Step} step */
export const textFields = (step) => fieldsOf(step, ...textKinds);

/** Whether any type of step has a text at a field. @param {string} field */
export const isTextField = (field) =>
  Object.keys(kinds).some((type) => textKinds.includes(keyAt(type, field)?.kind ?? ""));

/** @type {(menu: Menu, steps?: string[]) => {step: string, field: string, path: Path}[]} */
export const textsOf = (menu, steps = Object.keys(menu.steps)) =>
  [
    ...steps.flatMap((step) => textFields(menu.steps[step]).map((field) => ({ step, field }))),
    ...Object.keys(menu.words ?? {}).map((word) => ({ step: "", field: `words.${word}` })),
  ].map(({ step, field }) => ({ step, field, path: pathOf(step, field) }));

/** @param {string} type */
export const hasScreen = (type) => keysOfKind(type, "screen").length > 0;

/** @param {string} type */
export const requiredExits = (type) => keysOfKind(type, "exit").filter((key) => !key.empty);

/** @type {(step?: Step) => boolean} */
export const hasOptions = (step) => Boolean(step && keyAt(step.type, "options"));

/** What a step waits for outside the menu. @param {Step} step */
export const effectOf = (step) => (step.list?.table ? "tables" : kinds[step.type].effect);

/** @param {Menu} menu */
export const usesTables = (menu) => Object.values(menu.steps).some((step) => effectOf(step) === "tables");

/** @param {Step} step */
export const canFail = (step) => Boolean(effectOf(step));

/** A text's first line, with each value named: money(total) is ‹total›. @param {string} text */
export const plain = (text) =>
  text
    .replace(/(?:\{\{\s*currency\([^{}]*\)\s*\}\} ?)?\{\{\s*(price|total)\([^(){}]*\)\s*\}\}/g, "‹$1›")
    .replace(/\{\{\s*(?:\w+\(([A-Za-z][\w.]*)\)|(.*?))\s*\}\}/gs, "‹$1$2›")
    .trim()
    .split("\n")[0];

/** Such as "Charge daily" or "If amount is more than 5". @param {Step} step */
function nameBySubject(step) {
  const kind = kinds[step.type];
  const keys = kind.keys.filter((key) => key.subject);
  const subject = kind.subject?.(step) ?? keys.map((key) => valueAt(step, key.path.replace("*", "0")) ?? "").join("");
  if (keys[0]?.kind === "condition" && conditionInWords(subject)) return `If ${plain(conditionInWords(subject))}`;
  return `${kind.outlineName ?? kind.name} ${plain(subject)}`.trim();
}

/** What people call a step. @type {(menu: Menu, id: string) => string} */
export function nameOf(menu, id) {
  const step = get(menu.steps, [id]);
  if (!step) return "Nowhere yet";
  return step.title || (hasScreen(step.type) && plain(textIn(menu, step.text))) || nameBySubject(step);
}

/**
 * A cache, since an edit leaves most steps as they were.
 * @type {WeakMap<Step, {navigation: unknown, language: string, exits: Exit[]}>}
 */
const knownExits = new WeakMap();

/**
 * The ways out of a step. An entry of a list has one even before it leads anywhere.
 * @type {(menu: Menu, step: Step) => Exit[]}
 */
export function exitsOf(menu, step) {
  const known = knownExits.get(step);
  const [language] = languagesOf(menu);
  if (known && known.navigation === menu.navigation && known.language === language) return known.exits;
  const exits = keysOfKind(step.type, "exit").flatMap((key) => {
    const found = fieldsFor(step, key).map((field) => ({
      field,
      to: valueAt(step, field) ?? "",
      // Every row of a table leads the same way, which needs no saying.
      label: field === "list.next" && step.list?.table ? "" : (key.way ?? ""),
    }));
    if (!key.path.includes("*")) return found.filter((exit) => exit.to);
    const labels = kinds[step.type].entryExits?.(menu, step) ?? [];
    return found.map((exit, index) => ({ ...exit, ...labels[index] }));
  });
  knownExits.set(step, { navigation: menu.navigation, language, exits });
  return exits;
}
