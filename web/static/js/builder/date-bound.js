// The earliest or the latest date that a question takes.
import { answersBefore } from "./answers.js";
import { set } from "./data.js";
import { fill, h, select } from "./dom.js";
import { entry, field, fieldAttribute, read } from "./fields.js";
import { change, state, type } from "./state.js";

/** @import {Path} from "./data.js" */

// These are the drop-down's entries, beside those such as "today +" that take a number of days.
const fixedDate = "fixed";
const typedText = "typed";
// With its braces, a date beyond the bound gets a complaint that names it.
const today = "{{ today }}";

const daysFrom = /^([\p{L}_][\p{L}\p{Nd}_.]*)\s*([+-])\s*(\d+)$/u;

function choices() {
  const dates = answersBefore(state.menu, state.step).filter((answer) => answer.type === "date" && !answer.table);
  return [
    ["", "No limit"],
    [today, "Today"],
    ...["today", ...dates.map(({ name }) => name)].flatMap((name) => [
      [`${name} +`, `Days after ${name}`],
      [`${name} -`, `Days before ${name}`],
    ]),
    [fixedDate, "A fixed date"],
  ];
}

/** The entry for a bound, and the days that it has. @type {(bound: string) => [string, string?]} */
function entryFor(bound) {
  const bare = bound.replace(/^\{\{\s*(.*?)\s*\}\}$/, "$1");
  const moved = daysFrom.exec(bare);
  if (moved) return [`${moved[1]} ${moved[2]}`, moved[3]];
  if (bare === "today") return [today];
  if (/^\d{4}-\d\d-\d\d$/.test(bound)) return [fixedDate];
  return [bound && typedText];
}

/** @type {(path: Path, label: string) => HTMLElement} */
export function dateBound(path, label) {
  const bound = String(read(path) ?? "");
  const [chosen, days] = entryFor(bound);
  const pick = (/** @type {string} */ picked) => {
    if (picked === fixedDate) change(path, new Date().toISOString().slice(0, 10));
    else if (/[+-]$/.test(picked)) change(path, `${picked} ${days ?? 7}`);
    else change(path, picked || undefined);
  };
  const write = (/** @type {string} */ text) => type(set(state.menu, path, text), path);
  const offered = chosen === typedText ? [...choices(), [typedText, "What I type"]] : choices();
  const list = select(offered, chosen, pick, fieldAttribute(path));
  const whole = field(label, "", list);
  const row = h("div", { class: "clause" });
  list.replaceWith(row);
  fill(
    row,
    list,
    days !== undefined &&
      entry("input", days, (text) => /^\d+$/.test(text) && write(`${chosen} ${text}`), {
        type: "number",
        min: 0,
        class: "narrow-input",
        "aria-label": `${label}: days`,
      }),
    chosen === fixedDate &&
      entry("input", bound, (text) => text && write(text), { type: "date", "aria-label": `${label}: date` }),
    chosen === typedText && entry("input", bound, write, { "aria-label": `${label}: typed` }),
  );
  return whole;
}
