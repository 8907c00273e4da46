// Where a menu's steps read a variable.
import { equal, isGroup } from "./data.js";
import { keyAt } from "./kinds.js";

const quoted = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const formula = new RegExp(String.raw`\{\{(?:${quoted}|[^"'])*?\}\}`, "g");
// Strings, fields and calls are matched whole, so that a name inside one is left alone.
const token = new RegExp(String.raw`${quoted}|\.?[\p{L}\p{Nd}_]+\(?`, "gu");

/** @type {(steps: any, old: string, name: string) => any} */
export function renamed(steps, old, name) {
  const inExpression = (/** @type {string} */ source) => source.replace(token, (word) => (word === old ? name : word));
  /** @type {(type: string, data: any, field: string) => any} */
  const walk = (type, data, field) => {
    const kind = keyAt(type, field)?.kind;
    if (typeof data === "string")
      return kind === "condition" || kind === "expression" ? inExpression(data) : data.replace(formula, inExpression);
    const inner = (/** @type {string | number} */ key) =>
      walk(type, data[key], field ? `${field}.${key}` : String(key));
    if (Array.isArray(data)) return data.map((_, i) => inner(i));
    return isGroup(data) && kind !== "sample"
      ? Object.fromEntries(Object.keys(data).map((key) => [key, inner(key)]))
      : data;
  };
  return Object.fromEntries(Object.entries(steps).map(([id, step]) => [id, walk(step.type, step, "")]));
}

/** @type {(steps: any, name: string) => boolean} */
export const isRead = (steps, name) => !equal(renamed(steps, name, `${name}_`), steps);

/** A cache, since an edit leaves most steps as they were. @type {WeakMap<object, boolean>} */
const lucky = new WeakMap();

/** Whether a menu leaves anything to chance. @param {import("./data.js").Menu} menu */
export const usesLuck = (menu) =>
  Object.values(menu.steps).some((step) => {
    if (!lucky.has(step)) lucky.set(step, step.random || /\brandom\(/.test(JSON.stringify(step)));
    return lucky.get(step);
  });
