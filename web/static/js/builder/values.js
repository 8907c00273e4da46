// Free-form data, such as a call's body, as rows of names and values.
import { Exact, isGroup, isNumber, parse, set } from "./data.js";
import { button, dialog, fill, h, removeButton, select, toast } from "./dom.js";
import { entry, inserter, read, fieldAttribute } from "./fields.js";
import { keyAt } from "./kinds.js";
import { followRename } from "./rename.js";
import { announce, change, state, type } from "./state.js";

/** @import {Path} from "./data.js" */

/** @type {Record<string, any>} */
const blanks = { Text: "", Number: 0, Yes: true, No: false, Group: {}, List: [], Nothing: null };

/** @param {any} value */
function kindOf(value) {
  if (value == null) return "Nothing";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "string" ? "Text" : Array.isArray(value) ? "List" : isGroup(value) ? "Group" : "Number";
}

/** Whether the names under a path are those of variables. @param {Path} path */
const setsVariables = ([top, id, ...field]) =>
  top === "steps" && keyAt(state.menu.steps[id].type, field.join("."))?.kind === "assignments";

/** @type {(path: Path, name: string) => void} */
function rename(path, name) {
  const parent = path.slice(0, -1);
  const old = path.at(-1);
  if (!name || Object.hasOwn(read(parent), name)) return toast("Each value needs a name of its own.");
  type(
    set(
      state.menu,
      parent,
      Object.fromEntries(Object.entries(read(parent)).map(([key, value]) => [key === old ? name : key, value])),
    ),
    path,
  );
  if (setsVariables(parent)) followRename(path, old ?? "", name);
  announce("shape");
}

/** @type {(path: Path, named: boolean, removable?: boolean) => HTMLElement} */
function row(path, named, removable = true) {
  const kind = kindOf(read(path));
  const name = path.at(-1) ?? "";
  const typed = (/** @type {string} */ text) => {
    control.ariaInvalid = String(kind === "Number" && !isNumber(text));
    if (control.ariaInvalid === "false") type(set(state.menu, path, kind === "Number" ? new Exact(text) : text), path);
  };
  const control = entry("input", String(read(path) ?? ""), typed, {
    "aria-label": `Value of ${name}`,
    placeholder: "Value",
    ...fieldAttribute(path),
  });
  const insert = inserter(control);
  fill(insert, "{ }");
  insert.title = insert.ariaLabel = "Insert a value";
  // The redraw waits for the focus to reach its next control, so that it is given back there.
  const renamed = () => setTimeout(() => rename(path, naming.value.trim()));
  const naming = entry("input", name, () => {}, { "aria-label": "Name", change: renamed });
  return h(
    "div",
    { class: "stack tight" },
    h(
      "div",
      { class: "clause" },
      named && naming,
      select(
        Object.keys(blanks).map((k) => [k, k]),
        kind,
        (k) => change(path, blanks[k]),
        { "aria-label": `Kind of ${name}`, class: "narrow-select" },
      ),
      (kind === "Text" || kind === "Number") && control,
      kind === "Text" && insert,
      removable && removeButton(`Remove ${name}`, () => change(path, undefined)),
    ),
    (kind === "Group" || kind === "List") && h("div", { class: "nested" }, rows(path)),
  );
}

/** @param {Path} path */
function rows(path) {
  const list = Array.isArray(read(path));
  const add = () => {
    const now = read(path) ?? {};
    let name = "name";
    for (let n = 2; Object.hasOwn(now, name); n++) name = `name${n}`;
    change(path, list ? [...now, now.at(-1) ?? ""] : { ...now, [name]: "" });
  };
  return h(
    "div",
    { class: "stack tight" },
    Object.keys(read(path) ?? {}).map((key) => row([...path, key], !list)),
    h("div", {}, button(list ? "Add an entry" : "Add a value", add, "small quiet accent")),
  );
}

/** @param {Path} path */
const paste = (path) =>
  dialog("Paste an example", (close) => {
    const area = h("textarea", { rows: 8, class: "mono", "aria-label": "Example" });
    const fault = h("p", { class: "fault", role: "alert" });
    const take = () => {
      try {
        change(path, /^\s*[[{]/.test(area.value) ? parse(area.value) : area.value);
        close();
      } catch {
        fill(fault, "This cannot be read. Check that all of it was copied.");
      }
    };
    return [
      h("p", {}, "Paste it as the service's developers gave it to you."),
      area,
      fault,
      h("div", {}, button("Use this", take, "primary")),
    ];
  });

/**
 * Rows of names and values. With any set, the value may also be a list or a single value.
 * @type {(path: Path, label: string, help: string, any?: boolean) => HTMLElement}
 */
export const values = (path, label, help, any = false) =>
  h(
    "fieldset",
    { class: "field", ...fieldAttribute(path) },
    h("legend", {}, label),
    h("p", { class: "help" }, help),
    any && read(path) !== undefined ? row(path, false) : rows(path),
    any &&
      h(
        "div",
        {},
        button("Paste an example", () => paste(path), "small quiet accent"),
      ),
  );

/** One value of any kind. @type {(path: Path, label: string, help: string) => HTMLElement} */
export const value = (path, label, help) =>
  h("fieldset", { class: "field" }, h("legend", {}, label), row(path, false, false), h("p", { class: "help" }, help));
