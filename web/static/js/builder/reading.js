// A text as subscribers will read it, so that nobody has to understand what stands between {{ and }}.
import { builtIn } from "./clauses.js";
import { fill, h } from "./dom.js";
import { plain } from "./kinds.js";
import { opening } from "./state.js";

/** A price and its currency are one value. */
const value = /((?:\{\{\s*currency\([^{}]*\)\s*\}\} )?\{\{.*?\}\})/s;

/** Today's price, or else the value's name. @param {string} source */
function valueInWords(source) {
  const priced = source.replace(
    /\{\{\s*(currency|price)\(["']([^"']*)["']\)\s*\}\}/g,
    (all, part, rule) => opening.rules[rule]?.split(" ")[part === "price" ? 1 : 0] ?? all,
  );
  return plain(priced).replace(
    /‹(.*?)›/g,
    (all, name) => builtIn.find(([known]) => known === name)?.[2].replace(/.+/, "‹$&›") ?? all,
  );
}

/** @param {string} text */
export const valuesIn = (text) => text.split(value).filter((_, n) => n % 2);

/** @param {string} text */
export const asWords = (text) => text.replace(new RegExp(value, "gs"), valueInWords);

/** @param {string} text */
export const asRead = (text) =>
  text.split(value).map((part, n) => (n % 2 ? h("mark", { class: "value", title: part }, valueInWords(part)) : part));

/** A line that follows a control, and shows while that holds a value. @param {HTMLInputElement} control */
export function reading(control) {
  const line = h("p", { class: "help reading" });
  const draw = () => {
    line.hidden = !value.test(control.value);
    fill(line, !line.hidden && ["Reads as: ", h("bdi", {}, asRead(control.value))]);
  };
  control.addEventListener("input", draw);
  draw();
  return line;
}
