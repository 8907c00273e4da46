// The menu as a tree of rows, to search, select, drag and rearrange by keyboard.
import * as commands from "./commands.js";
import { rowCounts } from "./counts.js";
import { byLanguage, get } from "./data.js";
import { byId, h, icon, refill } from "./dom.js";
import { kinds, nameOf, textFields } from "./kinds.js";
import { open } from "./links.js";
import { marker } from "./marks.js";
import { go, on, state } from "./state.js";
import { owns, trailTo, treeOf } from "./tree.js";

/** @import {Exit} from "./kinds.js" */
/**
 * A row with link set points to a step that is listed elsewhere. Its step is the one that the link starts from.
 * @typedef {{step: string, depth: number, exit?: Exit, from?: string, link?: boolean, open?: boolean}} Row
 */

const largeMenu = 40;
const mostFound = 100;
const box = byId("outline");

/** What people have folded or unfolded. @type {Map<string, boolean>} */
const unfolded = new Map();
/** @type {Row[]} */
let rows = [];
/** @type {{from: string, index: number} | undefined} */
let dragged;
let revealed = "";

function treeRows() {
  const tree = treeOf(state.menu);
  /** @type {Row[]} */
  const all = [];
  /** @type {(row: Row) => void} */
  const visit = (row) => {
    all.push(row);
    if (row.link) return;
    const exits = tree.exits.get(row.step) ?? [];
    // A run of steps stays at one depth, so that a long one does not drift out of sight.
    const onward = row.exit?.field === "next" ? exits.find((exit) => exit.field === "next") : undefined;
    const follow = (/** @type {Exit} */ exit, /** @type {number} */ depth) =>
      visit({ step: owns(tree, exit) ? exit.to : row.step, link: !owns(tree, exit), depth, exit, from: row.step });
    const children = exits.filter((exit) => exit !== onward);
    if (children.length) row.open = unfolded.get(row.step) ?? (row.depth === 0 || tree.exits.size < largeMenu);
    if (row.open) for (const exit of children) follow(exit, row.depth + 1);
    if (onward) follow(onward, row.depth);
  };
  for (const step of tree.roots) visit({ step, depth: 0 });
  return all;
}

/** @param {string} search */
const foundRows = (search) =>
  Object.entries(state.menu.steps)
    .filter(([id, step]) =>
      [
        nameOf(state.menu, id),
        step.save,
        ...textFields(step).flatMap((field) => Object.values(byLanguage(state.menu, get(step, field.split("."))))),
      ]
        .join(" ")
        .toLowerCase()
        .includes(search),
    )
    .slice(0, mostFound)
    .map(([step]) => ({ step, depth: 0 }));

/** @type {(row: Row, index: number, marks: ReturnType<typeof marker>) => HTMLElement} */
function drawRow({ step, depth, exit, from, link, open }, index, marks) {
  const { menu } = state;
  const selected = step === state.step && !link;
  const name = nameOf(menu, link ? exit?.to || menu.steps[step].next : step);
  const element = h(
    "div",
    {
      role: "treeitem",
      class: link ? "link" : null,
      "data-row": index,
      title: name,
      tabindex: selected ? 0 : -1,
      draggable: String(exit?.index !== undefined),
      "aria-level": depth + 1,
      "aria-selected": String(selected),
      "aria-expanded": open === undefined ? null : String(open),
    },
    h("span", { class: "twist" }),
    icon(link ? "M5 5v6a4 4 0 0 0 4 4h10l-4-4M19 15l-4 4" : kinds[menu.steps[step].type].icon),
    exit?.key && h("span", { class: "key" }, exit.key),
    h(
      "span",
      { class: "words" },
      exit?.key
        ? h("bdi", {}, exit.label)
        : [exit?.label && h("span", { class: "muted" }, `${exit.label}: `), h("bdi", {}, name)],
    ),
    !link && marks(step),
    rowCounts(link ? "" : step, from, exit),
  );
  element.style.setProperty("--depth", String(Math.min(depth, 9)));
  return element;
}

function draw() {
  const moved = revealed !== state.step;
  revealed = state.step;
  if (moved) for (const id of trailTo(state.menu, state.step)) unfolded.set(id, true);
  const search = byId("search").value.trim().toLowerCase();
  const focused = box.contains(document.activeElement);
  const marks = marker();
  rows = search ? foundRows(search) : treeRows();
  refill(
    box,
    rows.length
      ? rows.map((row, index) => drawRow(row, index, marks))
      : h("div", { role: "treeitem", class: "muted" }, "Nothing matches."),
  );
  const current = box.querySelector(/** @type {"div"} */ ("[aria-selected=true]")) ?? box.querySelector("div");
  current?.setAttribute("tabindex", "0");
  if (focused) current?.focus({ preventScroll: true });
  if (moved) current?.scrollIntoView({ block: "nearest" });
}

/** @param {Event} event */
const elementOf = (event) =>
  /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest("[data-row]"));
/** @param {Event} event @returns {Row | undefined} */
const rowOf = (event) => rows[Number(elementOf(event)?.dataset.row)];
/** @param {Row | undefined} row */
const optionAt = (row) =>
  row?.from && row.exit?.index !== undefined ? { from: row.from, index: row.exit.index } : undefined;
/** @param {Row | undefined} row */
const choose = (row) => row && go(row.step, state.view === "Map" ? "Map" : "Screen");

/** @param {Row} row */
function toggle(row) {
  unfolded.set(row.step, !row.open);
  draw();
}

/** @param {KeyboardEvent} event */
function press(event) {
  const row = rowOf(event);
  if (!row) return;
  const steps = rows.filter((other) => !other.link || other === row);
  const option = optionAt(row);
  const above = commands.optionOf(row.from ?? "");
  const index = option?.index ?? 0;
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ArrowUp: () => choose(steps[steps.indexOf(row) - 1]),
    ArrowDown: () => choose(steps[steps.indexOf(row) + 1]),
    ArrowLeft: () => (row.open ? toggle(row) : go(row.from ?? row.step)),
    ArrowRight: () => row.open === false && toggle(row),
    Home: () => choose(steps[0]),
    End: () => choose(steps.at(-1)),
    Enter: () => open(row.step),
    Delete: commands.remove,
    "Alt+ArrowUp": () => commands.move(option, row.from, index - 1),
    "Alt+ArrowDown": () => commands.move(option, row.from, index + 1),
    "Alt+ArrowLeft": () => commands.move(option, above?.from, (above?.index ?? 0) + 1),
    "Alt+ArrowRight": () =>
      commands.move(option, get(state.menu.steps, [row.from ?? "", "options", String(index - 1), "next"]), Infinity),
    "Ctrl+c": commands.copy,
    "Ctrl+v": commands.paste,
    "Ctrl+d": commands.duplicate,
  };
  const action = actions[(event.altKey ? "Alt+" : event.ctrlKey || event.metaKey ? "Ctrl+" : "") + event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

/**
 * Where the dragged option would land: in the middle of a choice's row, or beside another option.
 * @param {DragEvent} event
 */
function dropTarget(event) {
  const row = rowOf(event);
  const rect = elementOf(event)?.getBoundingClientRect();
  if (!dragged || !row || !rect) return undefined;
  const height = (event.clientY - rect.top) / rect.height;
  const beside = optionAt(row);
  if (!row.link && (!beside || Math.abs(height - 0.5) < 0.25) && commands.mayMove(dragged, row.step))
    return { side: "into", into: row.step, at: Infinity };
  if (!beside || !commands.mayMove(dragged, beside.from)) return undefined;
  const at = beside.index + (height < 0.5 ? 0 : 1);
  return {
    side: height < 0.5 ? "before" : "after",
    into: beside.from,
    at: beside.from === dragged.from && dragged.index < at ? at - 1 : at,
  };
}

export function startOutline() {
  const clear = () => box.querySelector("[data-drop]")?.removeAttribute("data-drop");
  box.addEventListener("click", (event) => {
    const row = rowOf(event);
    if (row?.open !== undefined && /** @type {Element} */ (event.target).matches(".twist")) toggle(row);
    else choose(row);
  });
  box.addEventListener("keydown", press);
  box.addEventListener("dragstart", (event) => (dragged = optionAt(rowOf(event))));
  box.addEventListener("dragover", (event) => {
    clear();
    const side = dropTarget(event)?.side;
    if (!side) return;
    event.preventDefault();
    elementOf(event)?.setAttribute("data-drop", side);
  });
  box.addEventListener("drop", (event) => {
    const place = dropTarget(event);
    if (place) commands.move(dragged, place.into, place.at);
    dragged = undefined;
  });
  box.addEventListener("dragend", () => {
    dragged = undefined;
    clear();
  });
  byId("search").addEventListener("input", draw);
  on(["menu", "step", "problems"], draw);
  draw();
}
