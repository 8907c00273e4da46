// Choosing where something leads: a new step, or one that the menu has.
import { listFromTable } from "./cascade.js";
import { get } from "./data.js";
import { button, dialog, fill, h, icon } from "./dom.js";
import { changeType, insertStep, link } from "./edits.js";
import { entry, field, focusField, read, fieldAttribute } from "./fields.js";
import { kinds, nameOf } from "./kinds.js";
import { edit, go, state } from "./state.js";
import { kindTiles, listKind } from "./tiles.js";
import { trailTo, treeOf } from "./tree.js";

/** @import {Path} from "./data.js" */

const mostListed = 40;

/**
 * A searchable list of steps.
 * @type {(pick: (id: string) => unknown, fits?: (id: string) => boolean) => HTMLElement}
 */
export function stepList(pick, fits = () => true) {
  const list = h("div", { class: "step-list" });
  const draw = (/** @type {string} */ search) => {
    const found = [...treeOf(state.menu).owner]
      .filter(([id]) => fits(id))
      .map(([id, owner]) => ({ id, name: nameOf(state.menu, id), way: owner?.exit.label ?? "" }))
      .filter(({ name, way }) => `${name} ${way}`.toLowerCase().includes(search.toLowerCase()));
    fill(
      list,
      found.slice(0, mostListed).map(({ id, name, way }) =>
        h(
          "button",
          { type: "button", click: () => pick(id) },
          icon(kinds[state.menu.steps[id].type].icon),
          h("bdi", {}, name),
          h(
            "span",
            { class: "muted small" },
            [
              ...trailTo(state.menu, id)
                .slice(-1)
                .map((up) => nameOf(state.menu, up)),
              way,
            ]
              .filter(Boolean)
              .join(" › "),
          ),
        ),
      ),
      found.length > mostListed && h("p", { class: "help" }, "Search to see the rest."),
      !found.length && h("p", { class: "help" }, "No step matches."),
    );
  };
  draw("");
  return h(
    "div",
    { class: "stack tight" },
    entry("input", "", draw, { type: "search", "aria-label": "Search the steps", placeholder: "Search the steps" }),
    list,
  );
}

/** @param {string} id */
export function open(id) {
  go(id, "Screen");
  focusField(["steps", id, "text"]);
}

/** Makes the selected step one of another kind. @param {string} type */
export function become(type) {
  if (type === listKind) return void listFromTable();
  edit(changeType(state.menu, state.step, type));
  open(state.step);
}

/** @type {(path: Path, none: string) => Promise<unknown>} */
const choose = (path, none) =>
  dialog("Where does this lead?", (close) => {
    const take = (/** @type {string} */ id) => {
      close();
      edit(link(state.menu, path, id));
    };
    const add = (/** @type {string} */ type) => {
      close();
      if (type === listKind) return void listFromTable(() => insertStep(state.menu, path, "choice"));
      edit(...insertStep(state.menu, path, type));
      open(state.step);
    };
    return [
      h(
        "div",
        { class: "destinations" },
        h("div", { class: "stack tight" }, h("h3", {}, "To a new step"), kindTiles(add)),
        h(
          "div",
          { class: "stack tight" },
          h("h3", {}, "To a step you have"),
          none && button(none, () => take(""), ""),
          stepList(take),
        ),
      ),
    ];
  });

/**
 * The button of a link. If the link is optional, none says what happens without it.
 * @type {(path: Path, label: string, none?: string) => HTMLElement}
 */
export function destination(path, label, none = "") {
  const step = get(state.menu.steps, [read(path)]);
  const name = step ? nameOf(state.menu, read(path)) : none || "Choose a step";
  return h(
    "div",
    { class: "destination" },
    button(
      [step && icon(kinds[step.type].icon), h("bdi", {}, name)],
      () => (step ? open(read(path)) : choose(path, none)),
      "",
      { "aria-label": `${label}: ${name}`, title: name },
    ),
    button(icon("M6 9l6 6 6-6"), () => choose(path, none), "", {
      "aria-label": `Change ${label}`,
      title: "Lead somewhere else",
      ...fieldAttribute(path),
    }),
  );
}

/** @type {(path: Path, label: string, none?: string) => HTMLElement} */
export const exitField = (path, label, none) => field(label, "", destination(path, label, none));
