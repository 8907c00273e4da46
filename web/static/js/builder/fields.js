// The controls that forms are made of. Each is tied to a path in the menu, and carries it as
// data-field, by which problems find it and the focus outlives a redraw.
import { get, languagesOf, set, setText, textIn } from "./data.js";
import { button, h, select } from "./dom.js";
import { pickValue } from "./inserts.js";
import { reading } from "./reading.js";
import { followRename } from "./rename.js";
import { change, state, type } from "./state.js";

/** @import {Path} from "./data.js" */
/** @import {Child} from "./dom.js" */

let serial = 0;

/** @type {Set<string>} */
const unfolded = new Set();

/** @param {Path} path */
export const read = (path) => get(state.menu, path);

/** @param {Path} path */
export const fieldAttribute = (path) => ({ "data-field": path.join(".") });

/** @type {(label: string, help: string, control: HTMLElement, tool?: Child) => HTMLElement} */
export function field(label, help, control, tool) {
  control.id = `control-${++serial}`;
  if (help) control.setAttribute("aria-describedby", `${control.id}-help`);
  return h(
    "div",
    { class: "field" },
    h("div", { class: "row spread" }, h("label", { for: control.id }, label), tool),
    control,
    help && h("p", { class: "help", id: `${control.id}-help` }, help),
  );
}

/**
 * @type {(
 *   tag: "input" | "textarea",
 *   value: string,
 *   typed: (value: string) => unknown,
 *   attributes?: Record<string, any>
 * ) => HTMLInputElement}
 */
export function entry(tag, value, typed, attributes = {}) {
  const control = /** @type {HTMLInputElement} */ (
    h(tag, { dir: "auto", autocomplete: "off", input: () => typed(control.value), ...attributes })
  );
  control.value = value;
  return control;
}

/** @type {(path: Path, convert?: (text: string) => any, attributes?: Record<string, any>) => HTMLInputElement} */
export const input = (path, convert = (text) => text, attributes = {}) =>
  entry(
    "input",
    String(read(path) ?? ""),
    (text) => type(set(state.menu, path, text === "" ? undefined : convert(text)), path),
    { ...fieldAttribute(path), ...attributes },
  );

/**
 * Puts a value at a control's caret, apart from the word before it.
 * @type {(control: HTMLInputElement, text: string) => void}
 */
export function insert(control, text) {
  const start = control.selectionStart ?? 0;
  const gap = control.matches("textarea") && /[\p{L}\p{N}]$/u.test(control.value.slice(0, start)) ? " " : "";
  control.setRangeText(gap + text, start, control.selectionEnd ?? 0, "end");
  control.dispatchEvent(new Event("input"));
  control.focus();
}

/** @param {HTMLInputElement} control */
export const inserter = (control, words = "Insert a value") =>
  button(
    words,
    async () => {
      const text = await pickValue();
      if (text) insert(control, text);
    },
    "small quiet accent",
  );

/**
 * Something that subscribers read.
 * @type {(path: Path, attributes?: Record<string, any>, language?: string) => HTMLInputElement}
 */
export function words(path, attributes = {}, language = state.language) {
  const original = language !== languagesOf(state.menu)[0] && textIn(state.menu, read(path));
  return entry(
    "textarea",
    textIn(state.menu, read(path), language),
    (text) => type(setText(state.menu, path, language, text), path),
    { rows: 1, lang: language, ...fieldAttribute(path), ...attributes, ...(original && { placeholder: original }) },
  );
}

/** @type {(path: Path, label: string, help: string, attributes?: Record<string, any>) => HTMLElement} */
export function text(path, label, help, attributes) {
  const control = words(path, attributes);
  const whole = field(label, help, control, inserter(control, "Insert a price or value"));
  control.after(reading(control));
  return whole;
}

/** @type {(path: Path, label: string, help: string, convert?: (text: string) => any) => HTMLElement} */
export const line = (path, label, help, convert) => field(label, help, input(path, convert));

/** A line that may hold variables. @type {(path: Path, label: string, help: string) => HTMLElement} */
export function template(path, label, help) {
  const control = input(path);
  return field(label, help, control, inserter(control));
}

/** @type {(path: Path, label: string, help: string) => HTMLElement} */
export function variable(path, label, help) {
  let known = read(path) ?? "";
  const settled = () => {
    control.value = read(path) ?? "";
    if (followRename(path, known, control.value)) known = control.value;
  };
  const control = input(path, (name) => name.trim().replace(/\s+/g, "_"), { change: settled });
  return field(label, help, control);
}

/** @type {(path: Path, label: string, help: string) => HTMLElement} */
export const count = (path, label, help) =>
  field(
    label,
    help,
    input(path, (text) => Math.min(Math.max(Math.trunc(Number(text)), 0), 1e9), { type: "number", min: 0 }),
  );

/**
 * @type {(
 *   path: Path,
 *   label: string,
 *   help: string,
 *   choices: string[][],
 *   convert?: (value: string) => any
 * ) => HTMLElement}
 */
export const choice = (path, label, help, choices, convert = (value) => value) =>
  field(
    label,
    help,
    select(
      choices,
      String(read(path) ?? ""),
      (value) => change(path, value ? convert(value) : undefined),
      fieldAttribute(path),
    ),
  );

/**
 * @type {(
 *   label: string,
 *   help: string,
 *   checked: boolean,
 *   toggled: (checked: boolean) => unknown,
 *   attributes?: Record<string, any>
 * ) => HTMLElement}
 */
export function checkbox(label, help, checked, toggled, attributes = {}) {
  const box = h("input", {
    type: "checkbox",
    id: `control-${++serial}`,
    checked,
    change: () => toggled(box.checked),
    ...attributes,
  });
  return h(
    "div",
    { class: "field check" },
    box,
    h("label", { for: box.id }, label),
    help && h("p", { class: "help" }, help),
  );
}

/** @type {(path: Path, label: string, help: string, usual?: boolean) => HTMLElement} */
export const flag = (path, label, help, usual = false) =>
  checkbox(
    label,
    help,
    read(path) ?? usual,
    (checked) => change(path, checked === usual ? undefined : checked),
    fieldAttribute(path),
  );

/** @param {Child[]} fields */
export const columns = (...fields) => h("div", { class: "pair" }, ...fields);

/**
 * A part that stays unfolded across redraws.
 * @type {(key: string, title: Child, ...content: Child[]) => HTMLElement}
 */
export function fold(key, title, ...content) {
  const details = h(
    "details",
    { class: "advanced", open: unfolded.has(key), toggle: () => unfolded[details.open ? "add" : "delete"](key) },
    h("summary", {}, title),
    h("div", { class: "stack" }, ...content),
  );
  return details;
}

/** Focuses the control of a path, or the nearest one. @param {Path} path */
export function focusField(path) {
  for (let length = path.length; length > 0; length--) {
    const name = CSS.escape(path.slice(0, length).join("."));
    const found =
      document.querySelector(`#view [data-field="${name}"]`) ??
      document.querySelector(`#view [data-field^="${name}."]`);
    if (!(found instanceof HTMLElement)) continue;
    for (let part = found.closest("details"); part; part = part.parentElement?.closest("details") ?? null)
      part.open = true;
    (found.querySelector(/** @type {"input"} */ ("input, select, textarea, button")) ?? found).focus();
    return;
  }
}
