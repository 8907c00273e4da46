// What can be done to the selected step, from its buttons or from the outline's keys.
import { parse } from "./data.js";
import { confirm, counted, dialog, toast } from "./dom.js";
import { copyBranch, moveEntry, pasteBranch, removeStep } from "./edits.js";
import { hasOptions, nameOf } from "./kinds.js";
import { stepList } from "./links.js";
import { edit, state } from "./state.js";
import { branchOf, linksTo, treeOf } from "./tree.js";

// The browser's storage lets a branch moveInHistory between menus and tabs.
const clipboard = "starhash.branch";

/** The option that a step hangs under, if it is one. @param {string} id */
export function optionOf(id) {
  const owner = treeOf(state.menu).owner.get(id);
  return owner?.exit.index === undefined ? undefined : { from: owner.from, index: owner.exit.index };
}

export function copy() {
  const clip = copyBranch(state.menu, state.step);
  localStorage.setItem(clipboard, JSON.stringify(clip));
  toast(`Copied ${counted(Object.keys(clip.steps).length, "step")}. Paste on a screen of options, in any menu.`);
}

export function paste() {
  const clip = localStorage.getItem(clipboard);
  const into = hasOptions(state.menu.steps[state.step]) ? state.step : optionOf(state.step)?.from;
  if (!clip || !into) return toast(clip ? "Select a screen of options to paste into." : "Copy a step first.");
  edit(...pasteBranch(state.menu, parse(clip), into));
}

export function duplicate() {
  const option = optionOf(state.step);
  edit(...pasteBranch(state.menu, copyBranch(state.menu, state.step), option?.from ?? "", (option?.index ?? 0) + 1));
  if (!option) toast("Nothing leads to the copy yet. It is at the end of the outline.");
}

export async function remove() {
  const { menu, step } = state;
  const parent = treeOf(menu).owner.get(step)?.from;
  const others = [...new Set(linksTo(menu, step).map(({ from }) => from))].filter(
    (from) => from !== parent && from !== step,
  );
  const rest = removeStep(menu, step);
  const lost = Object.keys(menu.steps).filter((id) => !rest.steps[id]).length;
  const words = [
    lost > 1 && `${counted(lost - 1, "step")} under it will go too.`,
    others.length > 0 &&
      `These also lead to it: ${others
        .slice(0, 8)
        .map((id) => `“${nameOf(menu, id)}”`)
        .join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
  if (words && !(await confirm(`Delete “${nameOf(menu, step)}”?`, words, "Yes, delete"))) return;
  edit(removeStep(state.menu, step), parent);
  toast("Deleted. Undo brings it back.");
}

/** @type {(option: {from: string, index: number}, into: string) => boolean} */
export function mayMove(option, into) {
  const { next } = state.menu.steps[option.from].options[option.index];
  const carried = optionOf(next)?.from === option.from ? branchOf(state.menu, next) : [];
  return hasOptions(state.menu.steps[into]) && !carried.includes(into);
}

/** @type {(option: {from: string, index: number} | undefined, into: string | undefined, at: number) => void} */
export function move(option, into, at) {
  if (option && into && at >= 0 && mayMove(option, into))
    edit(moveEntry(state.menu, "options", option.from, option.index, into, at));
}

export async function moveElsewhere() {
  const option = optionOf(state.step);
  if (option)
    move(
      option,
      await dialog("Move this option to", (close) => [stepList(close, (id) => mayMove(option, id))]),
      Infinity,
    );
}
