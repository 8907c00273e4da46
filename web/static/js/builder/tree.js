// A menu seen as a tree: each step hangs under the shortest way to it, and any other way is a link.
import { get } from "./data.js";
import { exitsOf } from "./kinds.js";

/** @import {Menu} from "./data.js" */
/** @import {Exit} from "./kinds.js" */
/**
 * @typedef {{
 *   roots: string[],
 *   exits: Map<string, Exit[]>,
 *   owner: Map<string, {from: string, exit: Exit} | null>,
 * }} Tree
 */

/** @type {WeakMap<Menu, Tree>} */
const trees = new WeakMap();

/** The first root is the start; the others are steps that nothing leads to. @param {Menu} menu */
export function treeOf(menu) {
  const known = trees.get(menu);
  if (known) return known;
  const ids = Object.keys(menu.steps);
  /** @type {Tree} */
  const tree = {
    roots: [],
    exits: new Map(ids.map((id) => [id, exitsOf(menu, menu.steps[id]).map((exit) => ({ ...exit }))])),
    owner: new Map(),
  };
  const linked = new Set([...tree.exits.values()].flat().map((exit) => exit.to));
  for (const root of [menu.start, ...ids.filter((id) => !linked.has(id)), ...ids]) {
    if (tree.owner.has(root) || !get(menu.steps, [root])) continue;
    tree.roots.push(root);
    tree.owner.set(root, null);
    const queue = [root];
    for (const from of queue) {
      for (const exit of tree.exits.get(from) ?? []) {
        if (tree.owner.has(exit.to) || !tree.exits.has(exit.to)) continue;
        tree.owner.set(exit.to, { from, exit });
        queue.push(exit.to);
      }
    }
  }
  trees.set(menu, tree);
  return tree;
}

/** @type {(tree: Tree, exit: Exit) => boolean} */
export const owns = (tree, exit) => tree.owner.get(exit.to)?.exit === exit;

/** Every step, in the order of the outline when all of it is unfolded. @param {Menu} menu */
export function inOrder(menu) {
  const tree = treeOf(menu);
  /** @type {string[]} */
  const order = [];
  const waiting = tree.roots.toReversed();
  for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
    order.push(id);
    const under = (tree.exits.get(id) ?? []).filter((exit) => owns(tree, exit));
    if (tree.owner.get(id)?.exit.field === "next" && under[0]?.field === "next") under.push(...under.splice(0, 1));
    waiting.push(...under.map((exit) => exit.to).reverse());
  }
  return order;
}

/** A step and all that hangs under it. @type {(menu: Menu, id: string) => string[]} */
export function branchOf(menu, id) {
  const tree = treeOf(menu);
  const branch = [id];
  for (const from of branch)
    branch.push(...(tree.exits.get(from) ?? []).filter((exit) => owns(tree, exit)).map((exit) => exit.to));
  return branch;
}

/** @type {(menu: Menu, id: string) => {from: string, exit: Exit}[]} */
export const linksTo = (menu, id) =>
  [...treeOf(menu).exits].flatMap(([from, exits]) =>
    exits.filter((exit) => exit.to === id).map((exit) => ({ from, exit })),
  );

/** The steps above one, the first screen first. @type {(menu: Menu, id: string) => string[]} */
export function trailTo(menu, id) {
  const trail = [];
  for (let at = treeOf(menu).owner.get(id); at; at = treeOf(menu).owner.get(at.from)) trail.unshift(at.from);
  return trail;
}
