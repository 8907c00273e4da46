// Makes a table, or a column of one, without leaving the builder.
import { amountToCount, answersToKeep, asTemplate } from "./answers.js";
import { dialog, fill, h, select } from "./dom.js";
import { checkbox, entry, field } from "./fields.js";
import { messageOf, request } from "./server.js";
import { announce, state } from "./state.js";
import { tableNamed, takeTables } from "./tables.js";

/** @import {Answer} from "./answers.js" */
/** @import {Child} from "./dom.js" */
/** @import {Table} from "./tables.js" */
/**
 * A column on offer. One with no value is the counter.
 * @typedef {{name: string, type: string, words: string, value?: string, ticked: boolean}} Offer
 */
/** @typedef {{table: string, values: Record<string, string>, add?: object}} Made */

// No variable can have these names.
const eachSubscriber = "-subscriber";
const eachTime = "-time";

const types = [
  ["text", "Text"],
  ["number", "A number"],
  ["date", "A date"],
  ["phone", "A phone number"],
];

/** @param {string} typed */
const columnName = (typed) => typed.trim().replace(/\s+/g, "_");

/**
 * A form that stays open, with the reason, if the server refuses it.
 * @type {(action: string, send: () => Promise<unknown>, ...fields: Child[]) => HTMLElement}
 */
function form(action, send, ...fields) {
  const fault = h("p", { class: "fault", role: "alert" });
  const go = h("button", { class: "button primary" }, action);
  const submit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    go.disabled = true;
    await send().catch((error) => fill(fault, messageOf(error)));
    go.disabled = false;
  };
  return h("form", { class: "stack", submit }, ...fields, fault, h("div", {}, go));
}

/** @type {(action: string, body: object) => Promise<void>} */
async function changeTables(action, body) {
  takeTables(await request(action, body));
  announce("tables");
}

/**
 * The columns that could be made, and which of them are ticked.
 * @type {(answers: Answer[], keeps: string) => {offers: Offer[], key?: Offer}} Keeps is one of rowChoices.
 */
function layOut(answers, keeps) {
  /** @param {string} name */
  const apart = (name) => (answers.some((answer) => answer.name === name) ? `own_${name}` : name);
  /** @type {(answer: Answer, ticked?: boolean) => Offer} */
  const offer = ({ name, type, question, value }, ticked = true) => ({
    name,
    type,
    value,
    words: question,
    ticked,
  });
  const counter = { name: apart("total"), type: "number", words: "A count that goes up", ticked: false };

  const counted = answers.find(({ name }) => name === keeps);
  if (counted) {
    const shown = offer(counted);
    const key = identity(counted) ?? shown;
    const others = answers
      .filter((answer) => answer !== counted)
      .map((answer) => offer(answer, Boolean(counted.within?.includes(answer.value))));
    return { offers: [...new Set([key, shown]), ...others, { ...counter, ticked: true }], key };
  }

  const phone = {
    name: apart("phone"),
    type: "phone",
    words: "The subscriber's number",
    value: asTemplate("msisdn"),
    ticked: true,
  };
  const date = { name: apart("date"), type: "date", words: "Today's date", value: asTemplate("today"), ticked: true };
  const offers = [phone, ...answers.map((answer) => offer(answer)), date];
  return keeps === eachTime ? { offers } : { offers: [...offers, counter], key: phone };
}

/**
 * What tells a chosen row from others of the same name, so that a nominee in two categories is counted in each.
 * @type {(answer: Answer) => Offer | undefined}
 */
function identity({ name, value, table, within = [] }) {
  const own = table?.key ? asTemplate(`${name}.${table.key}`) : [...within, value].join(" / ");
  if (own === value) return undefined;
  return { name: `${name}_id`, type: "text", words: `What tells each ${name} apart`, value: own, ticked: true };
}

/** @type {(answers: Answer[]) => string[][]} */
const rowChoices = (answers) => [
  [eachSubscriber, "Each subscriber, such as members"],
  [eachTime, "Each time, such as orders"],
  ...answers.map(({ name }) => [name, `Each ${name}, with a count, such as votes`]),
];

/** @param {string} stem */
function freeTableName(stem) {
  let name = stem;
  for (let n = 2; tableNamed(name); n++) name = `${stem}-${n}`;
  return name;
}

/** @type {(offer: Offer, isKey: boolean) => HTMLElement} */
const offerRow = (offer, isKey) =>
  h(
    "div",
    { class: "pair offer" },
    checkbox(offer.words, "", offer.ticked, (ticked) => (offer.ticked = ticked), { disabled: isKey }),
    entry("input", offer.name, (text) => (offer.name = columnName(text)), {
      "aria-label": `Column for ${offer.words}`,
    }),
  );

/** Asks for a table for the answers so far, makes it, and says what to record in it. @returns {Promise<Made | undefined>} */
export const makeTable = () =>
  dialog("Make a table from the answers", (close) => {
    const answers = answersToKeep(state.menu, state.step);
    let layout = layOut(answers, eachSubscriber);
    const name = entry("input", freeTableName(`${state.menu.name.slice(0, 40)}-records`), () => {}, { required: true });
    const rows = h("div", { class: "stack tight" });
    const draw = () =>
      fill(
        rows,
        layout.offers.map((offer) => offerRow(offer, offer === layout.key)),
      );
    const keeps = select(rowChoices(answers), eachSubscriber, (choice) => {
      layout = layOut(answers, choice);
      draw();
    });
    const send = async () => {
      const table = name.value.trim().toLowerCase().replace(/\s+/g, "-");
      const kept = layout.offers.filter((offer) => offer.ticked);
      const columns = kept.map(({ name, type }) => ({ name, type }));
      await changeTables("tables", { name: table, key: layout.key?.name ?? "", columns });
      const counter = kept.find((offer) => !offer.value);
      const values = Object.fromEntries(kept.flatMap(({ name, value }) => (value ? [[name, value]] : [])));
      close({ table, values, add: counter && { [counter.name]: amountToCount(state.menu, state.step) } });
    };
    draw();
    return [
      form(
        "Make the table",
        send,
        field("Name of the table", "You will find it under Tables.", name),
        field("Keep one row for", "A row that is there already is brought up to date.", keeps),
        h("fieldset", { class: "field" }, h("legend", {}, "Its columns, and their names"), rows),
      ),
    ];
  });

/** Asks for a column, adds it, and gives its name. @type {(table: Table, counter: boolean) => Promise<string | undefined>} */
export const addColumn = (table, counter) =>
  dialog(`Add a ${counter ? "counter" : "column"} to ${table.name}`, (close) => {
    const name = entry("input", counter ? "total" : "", () => {}, { required: true });
    const type = select(types, counter ? "number" : "text", () => {});
    const send = async () => {
      const column = { name: columnName(name.value), type: type.value };
      await changeTables("columns", { table: table.name, column });
      close(column.name);
    };
    return [
      form(
        counter ? "Add the counter" : "Add the column",
        send,
        field("Name of the column", counter ? "Such as votes or points. This step adds to it." : "", name),
        !counter && field("It holds", "", type),
      ),
    ];
  });
