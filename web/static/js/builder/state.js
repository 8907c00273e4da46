// What the builder holds, and the events by which its parts follow it.
import { get, languagesOf, parse, set } from "./data.js";
import { byId } from "./dom.js";

/** @import {Menu, Path} from "./data.js" */
/** @import {StepType} from "./kinds.js" */
/** @import {View, Walk} from "./phone.js" */
/** @import {Table} from "./tables.js" */
/** @typedef {{document: Menu, revision: number, version: number, hasDraft: boolean, by: string}} Saved */
/** @typedef {{severity: string, step?: string, field?: string, message: string}} Problem */
/**
 * menu: any edit. shape: the open view must be drawn again. step: another is selected.
 * tables: they or their rows may have changed.
 * @typedef {"menu" | "shape" | "step" | "language" | "problems" | "tables"} Change
 */

const maxUndo = 200;

/**
 * @type {{
 *   saved: Saved,
 *   person: string,
 *   codes: string[],
 *   rules: Record<string, string>,
 *   priceLists: Record<string, {currency: string, items: number, needsItem: boolean, maxQuantity: number, tables?: string[]}>,
 *   tables: Table[],
 *   menus: Record<string, string>,
 *   services: string[],
 *   gateways: string[],
 *   walk: Walk,
 *   phone: View,
 *   problems: Problem[],
 *   stepTypes: StepType[],
 * }}
 */
export const opening = parse(byId("builder").dataset.opening ?? "");

export const state = {
  menu: opening.saved.document,
  step: opening.saved.document.start,
  language: languagesOf(opening.saved.document)[0],
  view: "Screen",
  problems: opening.problems,
  /** @type {{menu: Menu, step: string}[]} */
  past: [],
  /** @type {{menu: Menu, step: string}[]} */
  future: [],
};

const events = new EventTarget();
let lastTyped = "";

/** @type {(changes: Change[], listener: () => unknown) => void} */
export const on = (changes, listener) => changes.forEach((change) => events.addEventListener(change, listener));

/** @param {Change[]} changes */
export const announce = (...changes) => changes.forEach((change) => events.dispatchEvent(new Event(change)));

/** Shows a menu, with no record for undo. @type {(menu: Menu, step?: string) => void} */
export function load(menu, step = state.step) {
  lastTyped = "";
  state.menu = menu;
  state.step = [step, menu.start, ...Object.keys(menu.steps)].find((id) => get(menu.steps, [id])) ?? "";
  if (!languagesOf(menu).includes(state.language)) state.language = languagesOf(menu)[0];
  announce("menu", "shape");
}

function remember() {
  state.past = [...state.past.slice(-maxUndo), { menu: state.menu, step: state.step }];
  state.future = [];
}

/** @type {(menu: Menu, step?: string) => void} */
export function edit(menu, step) {
  remember();
  load(menu, step);
}

/** @type {(path: Path, value: any) => void} */
export const change = (path, value) => edit(set(state.menu, path, value));

/**
 * An edit that leaves the form as it is. A run of them in one field is one step of undo.
 * @type {(menu: Menu, path: Path) => void}
 */
export function type(menu, path) {
  const field = [...path, state.language].join(".");
  if (field !== lastTyped) remember();
  lastTyped = field;
  state.menu = menu;
  announce("menu");
}

/** @type {(from: "past" | "future", to: "past" | "future") => void} */
export function moveInHistory(from, to) {
  const then = state[from].pop();
  if (!then) return;
  state[to].push({ menu: state.menu, step: state.step });
  load(then.menu, then.step);
}

/** @type {(step: string, view?: string) => void} */
export function go(step, view = state.view) {
  if (get(state.menu.steps, [step])) state.step = step;
  state.view = view;
  announce("step", "shape");
}
