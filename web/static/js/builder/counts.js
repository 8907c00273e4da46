// What subscribers did at each step, from insight, for the outline and the map.
import { get, textIn } from "./data.js";
import { byId, h } from "./dom.js";
import { announce, state } from "./state.js";

/** @import {Exit} from "./kinds.js" */
/**
 * @typedef {{
 *   reached: number,
 *   left: number,
 *   timed_out: number,
 *   invalid: number,
 *   choices?: {label: string, count: number}[],
 * }} Counts
 */

/** @type {Map<string, Counts>} */
let steps = new Map();

/** Number formats are slow to make, so they are made only once there are counts. @type {Intl.NumberFormat} */
let short;
/** @type {Intl.NumberFormat} */
let whole;

/** @type {(counts: Counts, format: Intl.NumberFormat) => string} */
const inWords = ({ reached, left, timed_out, invalid }, format) =>
  Object.entries({ reached, left, "timed out": timed_out, invalid })
    .filter(([, count]) => count)
    .map(([word, count]) => `${format.format(count)} ${word}`)
    .join(" · ");

/**
 * Insight knows an option by its label, which stays true while a draft is rearranged.
 * @type {(from?: string, exit?: Exit) => number | undefined}
 */
function taken(from = "", exit) {
  const counts = steps.get(from);
  const step = state.menu.steps[from];
  const [list, index] = exit?.field.split(".") ?? [];
  let label;
  if (!counts) return undefined;
  if (list === "options") label = textIn(state.menu, get(step, [list, index, "label"]));
  else if (list === "arms") label = get(step, [list, index, "name"]) || String(Number(index) + 1);
  else if (exit?.field === "list.next") label = "An entry of the list";
  else return undefined;
  return counts.choices?.find((choice) => choice.label === label)?.count ?? 0;
}

/** @type {(text: string, words: string, look?: string) => HTMLElement} */
const figure = (text, words, look = "") =>
  h("small", { class: `count ${look}`, role: "img", "aria-label": words, title: words }, text);

/** How many took a way out of a step. @type {(from?: string, exit?: Exit) => HTMLElement | undefined} */
export function exitCount(from, exit) {
  const count = taken(from, exit);
  return count === undefined ? undefined : figure(short.format(count), `${whole.format(count)} chose this`);
}

/**
 * A row's figures: those who went no further, and those who chose the row's option or else reached its step.
 * @type {(step?: string, from?: string, exit?: Exit) => HTMLElement | undefined}
 */
export function rowCounts(step = "", from, exit) {
  const counts = steps.get(step);
  const lost = counts && counts.left + counts.timed_out;
  const came = exitCount(from, exit) ?? (counts && figure(short.format(counts.reached), inWords(counts, whole)));
  return (
    came &&
    h("span", { class: "counts" }, lost ? figure(`−${short.format(lost)}`, inWords(counts, whole), "lost") : null, came)
  );
}

/** The line above a card of the map. @param {string} step */
export function cardCounts(step) {
  const counts = steps.get(step);
  return counts && h("small", { class: "count above" }, inWords(counts, short));
}

/** Fetches the counts of the period and version in the page's address. Editing works without them. */
export async function startCounts() {
  const response = await fetch(`/insight/${encodeURIComponent(state.menu.name)}/counts${location.search}`).catch(
    () => undefined,
  );
  /** @type {{sessions: number, steps: Record<string, Counts>, page: string, period: string, version: number} | undefined} */
  const answer = response?.ok ? await response.json() : undefined;
  if (!answer?.sessions) return;
  short = new Intl.NumberFormat("en", { notation: "compact" });
  whole = new Intl.NumberFormat("en");
  steps = new Map(Object.entries(answer.steps));
  byId("outline").after(
    h(
      "p",
      { class: "counts-key muted small" },
      h(
        "a",
        { href: answer.page, "data-after-saving": true },
        `${whole.format(answer.sessions)} ${answer.sessions === 1 ? "session" : "sessions"}`,
      ),
      `, ${answer.period}${answer.version ? `, version ${answer.version}` : ""}. A minus marks those who left or timed out.`,
    ),
  );
  announce("problems");
  if (state.view === "Map") announce("shape");
}
