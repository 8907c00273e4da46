// The form of a charge step, which asks for an item and a quantity where its rule has them.
import { pathOf, set } from "./data.js";
import { h } from "./dom.js";
import { advancedFields, at, mainFields } from "./forms.js";
import { customise } from "./kinds.js";
import { priceOffer } from "./price-offer.js";
import { source } from "./sources.js";
import { load, opening, state } from "./state.js";
import { trailTo } from "./tree.js";
import { argumentOf } from "./variables.js";

/** @import {Step} from "./data.js" */

const unpaidHelp =
  "“If not paid” is also taken when the network does not answer, and the money may have gone. " +
  "Ask subscribers there to check before they try again.";

/** Makes the question whose answer is the quantity ask again for one that the rule refuses. @param {number} most */
function boundQuestion(most) {
  const { steps } = state.menu;
  const name = argumentOf(steps[state.step].quantity ?? "");
  const id = trailTo(state.menu, state.step).findLast((id) => steps[id].save === name);
  if (!id || steps[id].type !== "input") return;
  const { kind = "text", min, max } = steps[id].expect ?? {};
  if (!["text", "digits", "number", "money"].includes(kind)) return;
  // The bounds of the other kinds are lengths.
  const numeric = ["number", "money"].includes(kind);
  const kept = (/** @type {any} */ bound) => numeric && Number(bound) >= 1 && Number(bound) <= most;
  const expect = { kind: "number", min: kept(min) ? min : 1, max: kept(max) ? max : most, decimals: 0 };
  // This is part of the pick, so one undo takes back both.
  load(set(state.menu, pathOf(id, "expect"), expect));
}

/** @param {number} most */
function quantityField(most) {
  const help = `A whole number, at most ${most}. A question that you pick here then asks again for any other.`;
  const field = source(at("quantity"), "Quantity", help, "One");
  field.querySelector("select")?.addEventListener("change", () => boundQuestion(most));
  return field;
}

/** @param {Step} step */
function purchase(step) {
  const { items = 0, maxQuantity = 1 } = opening.priceLists[step.rule] ?? {};
  const itemHelp = "The answer or column that holds its code in the rule’s price list.";
  const single = "This rule sells one at a time. To ask for a quantity, have finance raise its largest quantity.";
  return [
    (items > 0 || step.item != null) && source(at("item"), "Item", itemHelp, "None"),
    maxQuantity > 1 || step.quantity != null
      ? quantityField(maxQuantity)
      : Boolean(step.rule) && h("p", { class: "help" }, single),
  ];
}

customise("charge", {
  form(step) {
    const [rule, ...rest] = mainFields(step);
    const help = h("p", { class: "help" }, unpaidHelp);
    return [[rule, ...purchase(step), priceOffer(step), ...rest, help], advancedFields(step)];
  },
});
