// Makes a table, or a column of one, without leaving the builder.
import { amountToCount, answersToKeep, asTemplate } from "./answers.js";
import { dialog, fill, h, select } from "./dom.js";
import { checkbox, entry, field } from "./fields.js";
import { messageOf, request } from "./server.js";
import { announce, state } from "./state.js";
import { tableNamed, takeTables } from "./tables.js";

/** @import {Child} from "./dom.js" */
/** @import {Table} from "./tables.js" */
/**
 * A column on offer. One with no value is the counter.
 * @typedef {{name: string, type: string, words: string, value?: string, ticked: boolean}} Offer
 */
/** @typedef {{table: string, values: Record<string, string>, add?: object}} Made */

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

/** @returns {Offer[]} */
function offers() {
  const answers = answersToKeep(state.menu, state.step);
  /** @param {string} name */
  const apart = (name) => (answers.some((answer) => answer.name === name) ? `own_${name}` : name);
  return [
    { name: apart("phone"), type: "phone", words: "The subscriber's number", value: asTemplate("msisdn") },
    ...answers.map(({ name, type, question, value, table }) => ({
      name,
      type,
      value,
      words: table ? `The ${name}` : question,
    })),
    { name: apart("date"), type: "date", words: "Today's date", value: asTemplate("today") },
    { name: apart("total"), type: "number", words: "A count, which goes up each time" },
  ].map((offer) => ({ ...offer, ticked: "value" in offer }));
}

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
    { class: "pair" },
    checkbox(offer.words, "", offer.ticked, (ticked) => (offer.ticked = ticked), { disabled: isKey }),
    entry("input", offer.name, (text) => (offer.name = columnName(text)), {
      "aria-label": `Column for ${offer.words}`,
    }),
  );

/** Asks for a table for the answers so far, makes it, and says what to record in it. @returns {Promise<Made | undefined>} */
export const makeTable = () =>
  dialog("Make a table from the answers", (close) => {
    const all = offers();
    /** @type {Offer | undefined} */
    let key = all[0];
    const name = entry("input", freeTableName(`${state.menu.name.slice(0, 40)}-records`), () => {}, { required: true });
    const rows = h("div", { class: "stack tight" });
    const draw = () =>
      fill(
        rows,
        all.filter((offer) => key || offer.value).map((offer) => offerRow(offer, offer === key)),
      );
    const pickKey = (/** @type {string} */ index) => {
      key = index ? all[Number(index)] : undefined;
      // A row for each nominee is a tally. A row for each subscriber, or for each time, keeps the answers.
      const tally = Boolean(key) && key !== all[0];
      for (const offer of all) offer.ticked = offer === key || Boolean(offer.value) !== tally;
      draw();
    };
    const keys = [
      ["0", "Each subscriber, such as members"],
      ["", "Each time, such as orders"],
      ...all.slice(1, -2).map((offer, i) => [String(i + 1), `Each ${offer.name}, with a count, such as votes`]),
    ];
    const send = async () => {
      const table = name.value.trim().toLowerCase().replace(/\s+/g, "-");
      const kept = all.filter((offer) => offer.ticked);
      const columns = kept.map(({ name, type }) => ({ name, type }));
      await changeTables("tables", { name: table, key: key?.name ?? "", columns });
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
        field("Keep one row for", "A row that is there already is brought up to date.", select(keys, "0", pickKey)),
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
      await changeTables("columns", { name: table.name, columns: [column] });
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
