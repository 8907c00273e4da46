// Changes to the shape of a menu. Each takes a menu and returns another.
import { byLanguage, equal, get, languagesOf, pathOf, set } from "./data.js";
import { exitsOf, hasOptions, hasScreen, kinds, requiredExits, textFields } from "./kinds.js";
import { isRead } from "./formulas.js";
import { branchOf, linksTo, treeOf } from "./tree.js";

/** @import {Menu, Path, Step} from "./data.js" */
/** @typedef {{source: string, language: string, option: Step, steps: Record<string, Step>}} Clip */

/** The label of the option by which a new choice leads on to the step that it was put ahead of. */
export const continueLabel = "Continue";

/** Random, so that two people's new steps never share an id. @param {string} type */
const newId = (type) => `${type}-${crypto.getRandomValues(new Uint32Array(1))[0].toString(36)}`;

/** A variable that no step saves. @type {(steps: Record<string, Step>, stem: string) => string} */
export function freeName(steps, stem) {
  const saved = new Set(Object.values(steps).map((step) => step.save));
  let name = stem;
  for (let n = 2; saved.has(name); n++) name = `${stem}_${n}`;
  return name;
}

/** @type {(step?: Step) => boolean} */
export const isBlank = (step) => step?.type === "end" && Object.keys(step).length === 1;

/** A last screen that can be published as it is, and that still offers to become another step. */
export const plainEnding = { type: "end", text: "Thank you." };

/** @type {(step?: Step) => boolean} */
export const isPlainEnding = (step) => equal(step, plainEnding);

/** @type {(type: string, onward: string, blank: () => string) => Step} */
const firstExits = (type, onward, blank) =>
  Object.fromEntries(requiredExits(type).map(({ path }, index) => [path, (index === 0 && onward) || blank()]));

/**
 * Adds a step, with an empty last screen at each way out for which onward names no step.
 * @type {(menu: Menu, type: string, onward?: string, id?: string) => [Menu, string]}
 */
export function addStep(menu, type, onward = "", id = newId(type)) {
  const blank = () => {
    const [grown, added] = addStep(menu, "end");
    menu = grown;
    return added;
  };
  /** @type {Step} */
  const step = { type, ...(kinds[type].start?.(onward, blank) ?? firstExits(type, onward, blank)) };
  for (const { path, kind, start } of kinds[type].keys) {
    if (start !== undefined) step[path] = kind === "variable" ? freeName(menu.steps, start) : start;
  }
  return [set(menu, ["steps", id], step), id];
}

/** @type {(menu: Menu, ids: string[]) => Menu} */
const dropBlanks = (menu, ids) =>
  removeSteps(
    menu,
    ids.filter((id) => isBlank(menu.steps[id]) && id !== menu.start && !linksTo(menu, id).length),
  );

/** @type {(menu: Menu, path: Path, to: string) => Menu} */
export const link = (menu, path, to) => dropBlanks(set(menu, path, to || undefined), [get(menu, path)]);

/**
 * Puts a new step on a link, ahead of whatever that led to.
 * @type {(menu: Menu, path: Path, type: string) => [Menu, string]}
 */
export function insertStep(menu, path, type) {
  const to = get(menu, path) ?? (path[2] === "options" ? menu.steps[path[1]].next : undefined);
  const old = get(menu.steps, [to]);
  const [grown, id] = addStep(menu, type, !old || isBlank(old) ? "" : to);
  return [link(grown, path, id), id];
}

/** @type {(menu: Menu, id: string, type: string) => Menu} */
export function changeType(menu, id, type) {
  const old = menu.steps[id];
  if (old.type === type) return menu;
  if (old.type === "end" && old.text && !hasScreen(type) && requiredExits(type).length) {
    // The message moves to after the new step, which has no text to hold it.
    const message = newId("end");
    return addStep(set(menu, ["steps", message], old), type, message, id)[0];
  }
  const exits = exitsOf(menu, old).map((exit) => exit.to);
  let [changed] = addStep(menu, type, old.next ?? exits.find((to) => !isBlank(menu.steps[to])), id);
  if (old.text && hasScreen(type) && (!isPlainEnding(old) || type === "notice"))
    changed = set(changed, pathOf(id, "text"), old.text);
  if (old.save && changed.steps[id].save) changed = set(changed, pathOf(id, "save"), old.save);
  return dropBlanks(set(changed, pathOf(id, "title"), old.title), exits);
}

/**
 * Adds an entry, and the screen that it leads to.
 * @type {(menu: Menu, id: string, list: string, entry?: Step, at?: number) => Menu}
 */
export function addEntry(menu, id, list, entry = {}, at = Infinity) {
  const [grown, next] = list === "options" && menu.steps[id].next ? [menu, undefined] : addStep(menu, "end");
  return insertEntry(grown, id, list, set(entry, ["next"], next), at);
}

/** @type {(menu: Menu, id: string, list: string, entry: Step, at: number) => Menu} */
const insertEntry = (menu, id, list, entry, at) =>
  set(menu, pathOf(id, list), (menu.steps[id][list] ?? []).toSpliced(at, 0, entry));

/** @type {(menu: Menu, list: string, from: string, index: number, to: string, at: number) => Menu} */
export function moveEntry(menu, list, from, index, to, at) {
  const entry = menu.steps[from][list][index];
  const moved = from === to ? entry : set(entry, ["next"], entry.next ?? menu.steps[from].next);
  return insertEntry(set(menu, pathOf(from, `${list}.${index}`), undefined), to, list, moved, at);
}

/** Removes steps, and whatever names them. @type {(menu: Menu, ids: string[]) => Menu} */
function removeSteps(menu, ids) {
  if (!ids.length) return menu;
  const gone = new Set(ids);
  const kept = (/** @type {Record<string, any>} */ map) =>
    Object.fromEntries(Object.entries(map).filter(([id]) => !gone.has(id)));
  const tidy = (/** @type {Step} */ part) =>
    set(
      part,
      ["fail"],
      part.fail?.filter((/** @type {string} */ id) => !gone.has(id)),
    );
  /** @type {Menu} */
  let rest = { ...menu, steps: kept(menu.steps) };
  for (const [from, exits] of treeOf(menu).exits) {
    for (const exit of exits)
      if (!gone.has(from) && gone.has(exit.to)) rest = set(rest, pathOf(from, exit.field), undefined);
  }
  if (gone.has(menu.navigation?.home_step)) rest = set(rest, ["navigation", "home_step"], undefined);
  return set(
    rest,
    ["tests"],
    menu.tests?.map((/** @type {Step} */ test) =>
      set({ ...tidy(test), turns: test.turns?.map(tidy) }, ["replies"], test.replies && kept(test.replies)),
    ),
  );
}

/**
 * Removes what a change has cut off from the rest, out of some candidates.
 * @type {(menu: Menu, candidates: string[]) => Menu}
 */
function prune(menu, candidates) {
  const { exits } = treeOf(menu);
  const unreachable = new Set(candidates.filter((id) => id !== menu.start));
  const staying = Object.keys(menu.steps).filter((id) => !unreachable.has(id));
  for (const id of staying)
    for (const exit of exits.get(id) ?? []) if (unreachable.delete(exit.to)) staying.push(exit.to);
  return removeSteps(menu, [...unreachable]);
}

/** Removes an entry, and the steps that only it leads to. @type {(menu: Menu, id: string, field: string) => Menu} */
export function removeEntry(menu, id, field) {
  const next = get(menu, pathOf(id, `${field}.next`));
  return prune(set(menu, pathOf(id, field), undefined), next ? branchOf(menu, next) : []);
}

/**
 * Removes a step. Links to it go on to its next step if it has one; otherwise its branch goes too.
 * @type {(menu: Menu, id: string) => Menu}
 */
export function removeStep(menu, id) {
  const { next } = menu.steps[id];
  const onward = next !== id && !isBlank(menu.steps[next]) ? next : undefined;
  const owner = treeOf(menu).owner.get(id);
  let rest = menu.start === id ? { ...menu, start: onward ?? "" } : menu;
  for (const { from, exit } of linksTo(menu, id)) rest = set(rest, pathOf(from, exit.field), onward);
  if (!onward && owner?.exit.index !== undefined)
    rest = set(rest, pathOf(owner.from, `options.${owner.exit.index}`), undefined);
  rest = prune(removeSteps(rest, [id]), branchOf(menu, id));
  if (rest.start) return rest;
  const [fresh, start] = addStep(rest, "choice");
  return { ...fresh, start };
}

/** @type {(menu: Menu, id: string) => Clip} */
export function copyBranch(menu, id) {
  const owner = treeOf(menu).owner.get(id);
  const option = owner?.exit.index === undefined ? { next: id } : menu.steps[owner.from].options[owner.exit.index];
  const steps = Object.fromEntries(branchOf(menu, id).map((step) => [step, menu.steps[step]]));
  return { source: menu.name, language: languagesOf(menu)[0], option: set(option, ["key"], undefined), steps };
}

/**
 * Adds a copied branch as an option of a choice, or with no link if into is not one.
 * @type {(menu: Menu, clip: Clip, into: string, at?: number) => [Menu, string]}
 */
export function pasteBranch(menu, clip, into, at = Infinity) {
  const ids = new Map(Object.entries(clip.steps).map(([id, step]) => [id, newId(step.type)]));
  const languages = languagesOf(menu);
  const inOwnLanguages = (/** @type {any} */ text) => {
    const all = byLanguage({ ...menu, languages: [clip.language] }, text);
    return (
      text && {
        [languages[0]]: all[clip.language] ?? "",
        ...Object.fromEntries(Object.entries(all).filter(([code]) => languages.includes(code))),
      }
    );
  };
  const steps = { ...menu.steps };
  for (const [id, fresh] of ids) {
    let step = clip.steps[id];
    for (const { field, to } of exitsOf(menu, step)) {
      step = set(
        step,
        field.split("."),
        ids.get(to) ?? (clip.source === menu.name && get(menu.steps, [to]) ? to : undefined),
      );
    }
    for (const field of textFields(step))
      step = set(step, field.split("."), inOwnLanguages(get(step, field.split("."))));
    // A copied question gets its own column of answers, unless something counts on the name.
    if (step.save && hasScreen(step.type) && !isRead({ ...menu.steps, ...clip.steps }, step.save))
      step = { ...step, save: freeName(steps, step.save) };
    steps[fresh] = step;
  }
  const next = ids.get(clip.option.next) ?? "";
  const option = set({ ...clip.option, next }, ["label"], inOwnLanguages(clip.option.label));
  return [
    hasOptions(menu.steps[into]) ? insertEntry({ ...menu, steps }, into, "options", option, at) : { ...menu, steps },
    next,
  ];
}
