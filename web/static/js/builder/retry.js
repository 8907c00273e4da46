// The screen that lets a subscriber type an answer again when a find or a claim has no row for it.
import { equal, pathOf, set } from "./data.js";
import { addStep, removeStep } from "./edits.js";

/** @import {Menu, Step} from "./data.js" */

/** @type {(question: string) => Step} */
const retryScreen = (question) => ({
  type: "choice",
  text: "Sorry, we could not find that. Please check what you typed.",
  options: [{ label: "Try again", next: question }],
});

/**
 * Only a question that leads straight to the step is asked again, so that nothing between them is done twice.
 * @type {(menu: Menu, id: string, question: string) => Menu}
 */
export function withRetry(menu, id, question) {
  if (menu.steps[id].missing || menu.steps[question].next !== id) return menu;
  const [grown, retry] = addStep(menu, "choice");
  return set(set(grown, ["steps", retry], retryScreen(question)), pathOf(id, "missing"), retry);
}

/** Removes the screen, unless its author has changed it. @type {(menu: Menu, id: string) => Menu} */
export function withoutRetry(menu, id) {
  const { missing } = menu.steps[id];
  const screen = menu.steps[missing];
  return screen && equal(screen, retryScreen(screen.options?.[0]?.next)) ? removeStep(menu, missing) : menu;
}
