// When a variable gets a new name, the texts and conditions that read it follow.
import { equal, isGroup } from "./data.js";
import { toast } from "./dom.js";
import { announce, state, type } from "./state.js";
import { variables } from "./variables.js";

/** @import {Path} from "./data.js" */

const validName = /^[A-Za-z]\w*$/;
const quoted = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const formula = new RegExp(String.raw`\{\{(?:${quoted}|[^"'])*?\}\}`, "g");
// Strings, fields and calls are matched whole, so that a name inside one is left alone.
const token = new RegExp(String.raw`${quoted}|\.?\w+\(?`, "g");

/** @type {(steps: any, old: string, name: string) => any} */
function renamed(steps, old, name) {
  const inExpression = (/** @type {string} */ source) => source.replace(token, (word) => (word === old ? name : word));
  /** @type {(data: any, place: string) => any} */
  const walk = (data, place) => {
    if (typeof data === "string") return /^((options|cases)\.\d+\.when|list\.(when|from))$/.test(place) ? inExpression(data) : data.replace(formula, inExpression);
    const inner = (/** @type {string | number} */ key) => walk(data[key], place ? `${place}.${key}` : String(key));
    if (Array.isArray(data)) return data.map((_, i) => inner(i));
    return isGroup(data) && place !== "sample" ? Object.fromEntries(Object.keys(data).map((key) => [key, inner(key)])) : data;
  };
  return Object.fromEntries(Object.entries(steps).map(([id, step]) => [id, walk(step, "")]));
}

/**
 * Follows the edit at a path, in the same step of undo. Nothing changes while another step still sets the old name.
 * @type {(path: Path, old: string, name: string) => boolean} It tells whether the name is one that can be followed.
 */
export function followRename(path, old, name) {
  if (!validName.test(name)) return false;
  if (!validName.test(old) || variables().some(([known]) => known.split(".")[0] === old)) return true;
  const before = state.menu.steps;
  const steps = renamed(before, old, name);
  if (equal(steps, before)) return true;
  type({ ...state.menu, steps }, path);
  if (!equal(steps[state.step], before[state.step])) setTimeout(() => announce("shape"));
  toast(`Texts and conditions that read “${old}” now read “${name}”.`);
  return true;
}
