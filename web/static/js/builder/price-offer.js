// The button that puts a charge's price on the screen before it.
import { languagesOf, pathOf, set, setText, textIn } from "./data.js";
import { button, h } from "./dom.js";
import { read } from "./fields.js";
import { nameOf } from "./kinds.js";
import { edit, opening, state } from "./state.js";
import { trailTo, treeOf } from "./tree.js";
import { argumentOf, priceOf, totalOf } from "./variables.js";

/** @import {Path, Step} from "./data.js" */

/**
 * A text on the way to the charge. Saved is where the value of its option is, if it is a label.
 * @typedef {{id: string, path: Path, separator: string, saved?: Path}} Place
 */

/** The screens' texts, each followed by the label of the option that leads on, where that is one of several. */
function placesBefore() {
  const trail = trailTo(state.menu, state.step);
  /** @type {Place[]} */
  const places = [];
  trail.forEach((id, i) => {
    const index = treeOf(state.menu).owner.get(trail[i + 1] ?? state.step)?.exit.index;
    places.push({ id, path: pathOf(id, "text"), separator: "\n" });
    if (index !== undefined && state.menu.steps[id].options?.length > 1) {
      const saved = pathOf(id, `options.${index}.value`);
      places.push({ id, path: pathOf(id, `options.${index}.label`), separator: " ", saved });
    }
  });
  return places.filter(({ path }) => read(path));
}

/**
 * What a place can show of a charge. The screen that asks for the quantity can show only
 * the price of one, and the list that asks for the item shows it beside each entry.
 * @type {(place: Place, charge: Step) => {place: Place, shown: string, what: string} | null}
 */
function showable(place, charge) {
  const screen = state.menu.steps[place.id];
  const item = charge.item ? argumentOf(charge.item) : undefined;
  const quantity = charge.quantity ? argumentOf(charge.quantity) : undefined;
  const isAsked = (/** @type {string} */ expression) => expression.split(".")[0] === screen.save;
  if (item && isAsked(item)) {
    if (!screen.list?.label) return null;
    const picked = screen.list.value ? argumentOf(screen.list.value) : "item";
    const label = { id: place.id, path: pathOf(place.id, "list.label"), separator: " " };
    return { place: label, shown: priceOf(charge.rule, item.replace(screen.save, picked)), what: "price" };
  }
  if (quantity && !isAsked(quantity)) return { place, shown: totalOf(charge.rule, item, quantity), what: "total" };
  return { place, shown: priceOf(charge.rule, item), what: "price" };
}

/** @type {(place: Place, shown: string) => void} */
function show({ id, path, separator, saved }, shown) {
  const text = read(path);
  let changed = state.menu;
  // An option saves its label unless it has a value, and conditions and reports count on that staying the same.
  if (saved && changed.steps[id].save && read(saved) === undefined)
    changed = set(changed, saved, textIn(changed, text).trim());
  for (const code of languagesOf(changed).filter((code) => textIn(state.menu, text, code)))
    changed = setText(changed, path, code, textIn(state.menu, text, code) + separator + shown);
  edit(changed);
}

/** @param {Step} charge */
export function priceOffer(charge) {
  const places = placesBefore();
  if (!charge.rule || !places.length || (opening.priceLists[charge.rule]?.needsItem && !charge.item)) return null;
  const offer = showable(places[places.length - 1], charge);
  if (!offer) return null;
  const call = `${offer.what}(${JSON.stringify(charge.rule)}`;
  if ([...places, offer.place].some(({ path }) => textIn(state.menu, read(path)).includes(call))) return null;
  const title = nameOf(state.menu, offer.place.id);
  const words = `Show the ${offer.what} on the screen before`;
  return h(
    "div",
    {},
    button(words, () => show(offer.place, offer.shown), "small", { title }),
  );
}
