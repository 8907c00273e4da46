// The rows of a step that can be reordered: options, a condition's cases, a split's groups.
import { pathOf } from "./data.js";
import { button, counted, h, icon, removeButton, toast } from "./dom.js";
import { addEntry, moveEntry, removeEntry } from "./edits.js";
import { focusField, read } from "./fields.js";
import { edit, state } from "./state.js";

/** @import {Path} from "./data.js" */
/** @import {Child} from "./dom.js" */

// This library is large, so it is fetched once a pointer is in use. The arrow keys work even if it never comes.
const dragging = new Promise((resolve) => {
  for (const use of ["pointermove", "pointerdown"]) addEventListener(use, resolve, { once: true });
})
  .then(() => import("../../vendor/sortable.js"))
  .catch(() => undefined);

/** @type {(list: string, blank?: object, at?: number) => void} */
export function add(list, blank, at = read(pathOf(state.step, list))?.length ?? 0) {
  edit(addEntry(state.menu, state.step, list, blank, at));
  focusField(pathOf(state.step, `${list}.${at}.label`));
}

/** @type {(list: string, noun: string, row: (path: Path, index: number) => Child[], blank?: object) => HTMLElement} */
export function entries(list, noun, row, blank) {
  const id = state.step;
  const all = Object.keys(read(pathOf(id, list)) ?? []).map(Number);
  const move = (/** @type {number} */ from, /** @type {number} */ to) => {
    if (from === to || !all.includes(to)) return;
    edit(moveEntry(state.menu, list, id, from, id, to));
    focusField(pathOf(id, `${list}.${to}.grip`));
  };
  const remove = (/** @type {number} */ index) => {
    const before = Object.keys(state.menu.steps).length;
    edit(removeEntry(state.menu, id, `${list}.${index}`));
    toast(
      `Removed the ${noun} and ${counted(before - Object.keys(state.menu.steps).length, "step")} under it. Undo brings them back.`,
    );
  };
  const rows = h(
    "div",
    { class: `entries ${list}` },
    all.map((index) => {
      const path = pathOf(id, `${list}.${index}`);
      const keydown = (/** @type {KeyboardEvent} */ event) => {
        if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
        event.preventDefault();
        move(index, index + (event.key === "ArrowUp" ? -1 : 1));
      };
      const grip = h(
        "button",
        {
          type: "button",
          class: "grip",
          keydown,
          title: "Drag, or use the arrow keys",
          "aria-label": `Move ${noun} ${index + 1}`,
          "data-field": `${path.join(".")}.grip`,
        },
        icon("M9 6h.1M15 6h.1M9 12h.1M15 12h.1M9 18h.1M15 18h.1"),
      );
      return h(
        "div",
        { class: "entry" },
        grip,
        ...row(path, index),
        removeButton(`Remove ${noun} ${index + 1}`, () => remove(index)),
      );
    }),
  );
  void dragging.then((library) =>
    library?.default.create(rows, {
      handle: ".grip",
      draggable: ".entry",
      animation: 120,
      onEnd: (event) => move(event.oldDraggableIndex ?? 0, event.newDraggableIndex ?? 0),
    }),
  );
  return h(
    "div",
    { class: "stack tight", "data-field": pathOf(id, list).join(".") },
    rows,
    h(
      "div",
      {},
      button([icon("M12 5v14M5 12h14"), `Add ${noun}`], () => add(list, blank), "small"),
    ),
  );
}
