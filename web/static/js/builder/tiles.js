// The kinds of step as tiles to choose from. Those that use a table stand apart.
import { h, icon } from "./dom.js";
import { kinds } from "./kinds.js";

/** Not a type of step, but a choice that lists the rows of a table. */
export const listKind = "list";

const list = {
  name: "List from a table",
  help: "Rows to choose from, such as province, then town.",
  icon: "M4 5h16v14H4zM4 10h16M10 10v9",
};

const allTypes = Object.keys(kinds);
const plainTypes = allTypes.filter((type) => kinds[type].effect !== "tables");
const tableTypes = [listKind, ...allTypes.filter((type) => kinds[type].effect === "tables")];

/** @type {(type: string, pick: (type: string) => unknown) => HTMLElement} */
function tile(type, pick) {
  const kind = type === listKind ? list : kinds[type];
  return h(
    "button",
    { type: "button", title: kind.name, click: () => pick(type) },
    icon(kind.icon),
    h("strong", {}, kind.name),
    h("span", { class: "help" }, kind.help),
  );
}

/** @type {(pick: (type: string) => unknown, types?: string[], withTables?: boolean) => HTMLElement} */
export function kindTiles(pick, types = plainTypes, withTables = true) {
  const group = (/** @type {string[]} */ members) =>
    h(
      "div",
      { class: "kind-tiles" },
      members.map((type) => tile(type, pick)),
    );
  return h(
    "div",
    { class: "stack tight" },
    group(types),
    withTables && [h("h3", { class: "tiles-heading" }, "With a table"), group(tableTypes)],
  );
}
