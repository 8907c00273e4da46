// The dialog that offers prices and values to put in a text.
import { answersBefore, asTemplate } from "./answers.js";
import { builtIn } from "./clauses.js";
import { button, dialog, h, select } from "./dom.js";
import { opening, state } from "./state.js";
import { argumentOf, ownVariables, priceOf, totalOf } from "./variables.js";
import { tableNamed, tableOfSavedRow } from "./tables.js";

/** The rows whose keys may be the codes of a price list: the one that is being listed, and those that are saved. */
function pricedRows() {
  const listed = tableNamed(state.menu.steps[state.step]?.list?.table);
  const saved = Object.values(state.menu.steps).flatMap((step) => {
    const table = step.type !== "record" && step.save && tableOfSavedRow(step);
    return table && table.key ? [[`${step.save}.${table.key}`, `the ${step.save}`, table.name]] : [];
  });
  return [...(listed?.key ? [[`item.${listed.key}`, "each row of this list", listed.name]] : []), ...saved];
}

/** Whether a rule's price list has a table's keys, or the menu sells by it. @type {(rule: string, table: string) => boolean} */
const mayPrice = (rule, table) =>
  opening.priceLists[rule].tables?.includes(table) ||
  Object.values(state.menu.steps).some((step) => step.rule === rule);

/** Each template with its words. */
function prices() {
  const fixed = Object.entries(opening.rules)
    .filter(([rule]) => !opening.priceLists[rule]?.needsItem)
    .map(([rule, price]) => [priceOf(rule), `Price of ${rule} (${price})`]);
  const listed = Object.keys(opening.priceLists)
    .filter((rule) => opening.priceLists[rule].items > 0)
    .flatMap((rule) =>
      pricedRows()
        .filter(([, , table]) => mayPrice(rule, table))
        .map(([item, words]) => [priceOf(rule, item), `Price of ${words} in ${rule}`]),
    );
  const totals = Object.values(state.menu.steps)
    .filter((step) => step.rule && step.quantity)
    .map(({ rule, item, quantity }) => [
      totalOf(rule, item && argumentOf(item), argumentOf(quantity)),
      `Total to pay for ${rule}`,
    ]);
  return [...fixed, ...listed, ...new Map(totals.map(([text, words]) => [text, words]))];
}

/** @type {(insert: (text: string) => void) => HTMLElement} */
function dateFields(insert) {
  const dates = answersBefore(state.menu, state.step).filter(({ type, table }) => type === "date" && !table);
  const days = h("input", { type: "number", value: 0, step: 1, class: "narrow-input", "aria-label": "Days after" });
  const from = select([["today", "today"], ...dates.map(({ name }) => [name, name])], "today", () => {}, {
    "aria-label": "After which date",
  });
  const take = () => {
    const count = Math.trunc(Number(days.value));
    const shift = count ? ` ${count < 0 ? "-" : "+"} ${Math.abs(count)}` : "";
    insert(asTemplate(`formatDate(${from.value}${shift})`));
  };
  return h(
    "div",
    { class: "field" },
    h("h3", {}, "A date in words, such as 31 Dec 2030"),
    h("div", { class: "clause" }, days, "days after", from, button("Insert the date", take)),
  );
}

/** Asks for a value, and gives it as it stands in a text. @returns {Promise<string | undefined>} */
export const pickValue = () =>
  dialog("Insert a price or value", (close) => {
    const inText = (/** @type {string[][]} */ list) => list.map(([name, words]) => [asTemplate(name), words]);
    const groups = Object.entries({
      "Answers and saved values": inText(ownVariables()),
      Prices: prices(),
      "Always there": inText(builtIn),
    })
      .filter(([, list]) => list.length)
      .map(([title, list]) =>
        h(
          "div",
          { class: "field" },
          h("h3", {}, title),
          h(
            "div",
            { class: "row" },
            list.map(([text, words]) => button(words, () => close(text))),
          ),
        ),
      );
    return [
      h("p", { class: "muted" }, "It stands between {{ and }} in your text, and is filled in for each subscriber."),
      ...groups,
      dateFields(close),
    ];
  });
