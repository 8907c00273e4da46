// How much of a screen the selected step takes, as the engine measures it.
import { get, languagesOf, pathOf, setText, textIn } from "./data.js";
import { button, fill, h } from "./dom.js";
import { textFields } from "./kinds.js";
import { edit, state } from "./state.js";

/** @typedef {{used: number, max: number, pages: number, wide: string, plain: Record<string, string> | null}} Meter */

/** Marks where a character with no plain form stood. */
const gap = "\uFFFF";

/** Drops the marks, and the spaces that they leave doubled or at either end of a line. @param {string} text */
const closeGaps = (text) =>
  text
    .replace(/^ *\uFFFF[ \uFFFF]*| *\uFFFF[ \uFFFF]*$/gm, "")
    .replace(/ *\uFFFF[ \uFFFF]*/g, (run) => (run.includes(" ") ? " " : ""));

/** @param {Record<string, string>} plain */
function simplified(plain) {
  let { menu } = state;
  for (const path of textFields(menu.steps[state.step]).map((field) => pathOf(state.step, field))) {
    const language = textIn(menu, get(menu, path), state.language) ? state.language : languagesOf(menu)[0];
    const text = textIn(menu, get(menu, path), language);
    const simple = [...text]
      .map((character) => (plain[character] === "" ? gap : (plain[character] ?? character)))
      .join("");
    if (simple !== text) menu = setText(menu, path, language, closeGaps(simple));
  }
  return menu;
}

/** @param {Meter | null} meter */
export function showMeter(meter) {
  const box = document.getElementById("meter");
  if (!box || !meter) return;
  const { used, max, pages, wide, plain } = meter;
  // A character that comes from a variable cannot be mended here.
  const mendable = plain && simplified(plain) !== state.menu;
  fill(
    box,
    h("meter", { value: used, max, "aria-label": "Room used on the screen", class: pages > 1 && "over" }),
    h("span", {}, pages > 1 ? `${pages} pages, the fullest ${used} / ${max}` : `${used} / ${max} · one page`),
    wide &&
      h(
        "p",
        { class: plain ? "notice warn" : "help" },
        h("span", {}, "“", h("bdi", {}, wide), `” needs the wide alphabet (UCS-2), so a page holds ${max} characters.`),
        mendable && button("Use plain characters", () => edit(simplified(plain))),
      ),
  );
}
