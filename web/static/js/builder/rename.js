// When a variable gets a new name, the texts and conditions that read it follow.
import { equal } from "./data.js";
import { toast } from "./dom.js";
import { renamed } from "./formulas.js";
import { announce, state, type } from "./state.js";
import { variables } from "./variables.js";

/** @import {Path} from "./data.js" */

const validName = /^[A-Za-z]\w*$/;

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
