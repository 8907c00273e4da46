// The form of a charge step, which asks for an item and a quantity where its rule has them.
import { h } from "./dom.js";
import { advancedFields, at, mainFields } from "./forms.js";
import { customise } from "./kinds.js";
import { priceOffer } from "./price-offer.js";
import { source } from "./sources.js";
import { opening } from "./state.js";

/** @import {Step} from "./data.js" */

const unpaidHelp =
  "“If not paid” is also taken when the network does not answer, and the money may have gone. " +
  "Ask subscribers there to check before they try again.";

/** @param {Step} step */
function purchase(step) {
  const { items = 0, maxQuantity = 1 } = opening.priceLists[step.rule] ?? {};
  const itemHelp = "The answer or column that holds its code in the rule’s price list.";
  const quantityHelp = `A whole number, at most ${maxQuantity}. Any other takes “If not paid”.`;
  return [
    (items > 0 || step.item != null) && source(at("item"), "Item", itemHelp, "None"),
    (maxQuantity > 1 || step.quantity != null) && source(at("quantity"), "Quantity", quantityHelp, "One"),
  ];
}

customise("charge", {
  form(step) {
    const [rule, ...rest] = mainFields(step);
    const help = h("p", { class: "help" }, unpaidHelp);
    return [[rule, ...purchase(step), priceOffer(step), ...rest, help], advancedFields(step)];
  },
});
