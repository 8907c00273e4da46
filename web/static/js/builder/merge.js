// Joins two people's changes to one menu, key by key.
import { byLanguage, equal, get, isGroup } from "./data.js";
import { isTextField } from "./kinds.js";

/** @import {Menu, Path} from "./data.js" */
/** @typedef {(path: Path, mine: any, theirs: any) => any} Settle */

/**
 * Where both changed the same thing, settle gives the value to keep.
 * @type {(base: Menu, mine: Menu, theirs: Menu, settle: Settle) => Menu}
 */
export const merge = (base, mine, theirs, settle) => mergeAt([], [base, mine, theirs], base, settle);

/** @type {(path: Path, sides: any[], menu: Menu, settle: Settle) => any} */
function mergeAt(path, sides, menu, settle) {
  const [base, mine, theirs] = sides;
  if (equal(base, theirs) || equal(mine, theirs)) return mine;
  if (equal(base, mine)) return theirs;
  // One person's first translation of a text does not clash with another's change to its original.
  const translated = path[0] === "steps" && isTextField(path.slice(2).join(".")) && sides.some(isGroup);
  const all = translated ? sides.map((text) => byLanguage(menu, text)) : sides;
  const inner = (/** @type {string} */ key) =>
    mergeAt(
      [...path, key],
      all.map((side) => get(side, [key])),
      menu,
      settle,
    );
  const ways = all.map(waysOf);
  if (ways.every((list) => list !== null)) {
    const order = [...new Set(equal(ways[0], ways[1]) ? [...ways[2], ...ways[1]] : [...ways[1], ...ways[2]])];
    return order
      .map((next, i) =>
        mergeAt(
          [...path, String(i)],
          all.map((list, side) => list?.[ways[side].indexOf(next)]),
          menu,
          settle,
        ),
      )
      .filter(Boolean);
  }
  if (!all.every(isGroup) || all[1].type !== all[2].type) return settle(path, mine, theirs);
  const keys = [...new Set([...Object.keys(all[2]), ...Object.keys(all[1])])];
  return Object.fromEntries(keys.map((key) => [key, inner(key)]).filter(([, value]) => value !== undefined));
}

/** Entries such as options are known by where they lead, as long as no two lead to the same step. @param {any} list */
function waysOf(list = []) {
  if (!Array.isArray(list)) return null;
  const ways = list.map((entry) => entry?.next);
  return new Set(ways.filter(Boolean)).size === list.length ? ways : null;
}
