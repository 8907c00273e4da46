// The button that puts a charge's price on the screen before it.
import { get, languagesOf, pathOf, set, setText, textIn } from "./data.js";
import { button, h } from "./dom.js";
import { read } from "./fields.js";
import { nameOf } from "./kinds.js";
import { edit, opening, state } from "./state.js";
import { trailTo, treeOf } from "./tree.js";
import { argumentOf, priceOf, totalOf } from "./variables.js";

/** @import {Menu, Path, Step} from "./data.js" */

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

/** What goes before an amount on a line of its own, by language. @type {Record<string, Record<string, string>>} */
const captions = {
  en: { price: "Price", total: "Total" },
  fr: { price: "Prix", total: "Total" },
  es: { price: "Precio", total: "Total" },
  pt: { price: "Valor", total: "Total" },
  de: { price: "Preis", total: "Gesamt" },
  sw: { price: "Bei", total: "Jumla" },
  id: { price: "Harga", total: "Total" },
  ar: { price: "السعر", total: "المجموع" },
  am: { price: "ዋጋ", total: "ድምር" },
  hi: { price: "कीमत", total: "कुल" },
  ru: { price: "Цена", total: "Итого" },
  zh: { price: "价格", total: "总计" },
};

const unitPrice = /(?:\{\{\s*currency\([^{}]*\)\s*\}\} ?)?\{\{\s*price\(\s*["']([^"']*)["'][^(){}]*\)\s*\}\}/g;

/** Rewords a place in one language. @type {(menu: Menu, place: Place, code: string, words: string) => Menu} */
function reword(menu, { id, path, saved }, code, words) {
  // An option saves its label unless it has a value, and conditions and reports count on that staying the same.
  if (saved && menu.steps[id].save && get(menu, saved) === undefined)
    menu = set(menu, saved, textIn(menu, get(menu, path)).trim());
  return setText(menu, path, code, words);
}

/**
 * A total takes the place of the price of one, so that the screen has one amount.
 * @type {(offer: {place: Place, shown: string, what: string}, rule: string, places: Place[]) => void}
 */
function show({ place, shown, what }, rule, places) {
  let changed = state.menu;
  for (const code of languagesOf(changed)) {
    const wordsAt = (/** @type {Place} */ { path }) => textIn(state.menu, read(path), code);
    const withTotal = (/** @type {Place} */ at) =>
      wordsAt(at).replace(unitPrice, (all, named) => (named === rule ? shown : all));
    const priced = places.filter((at) => what === "total" && at.id === place.id && withTotal(at) !== wordsAt(at));
    for (const at of priced) changed = reword(changed, at, code, withTotal(at));
    if (priced.length || !wordsAt(place)) continue;
    const caption = place.separator === "\n" && captions[code.split("-")[0]]?.[what];
    changed = reword(changed, place, code, wordsAt(place) + place.separator + (caption ? `${caption}: ` : "") + shown);
  }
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
    button(words, () => show(offer, charge.rule, places), "small", { title }),
  );
}
