// Makes lists from a table: one, or several that narrow each other down, such as province, town and clinic.
import { answersBefore, asTemplate } from "./answers.js";
import { pathOf, set, textIn } from "./data.js";
import { button, counted, dialog, fill, h } from "./dom.js";
import { addStep, changeType, continueLabel, isBlank, plainEnding } from "./edits.js";
import { checkbox } from "./fields.js";
import { isRead } from "./formulas.js";
import { edit, go, on, state } from "./state.js";
import {
  firstLabel,
  isCounter,
  labelColumn,
  nameAnswer,
  namesake,
  namesTheRow,
  rowVariable,
  variableFor,
} from "./table-defaults.js";
import { noTables, tablePicker } from "./table-fields.js";
import { columnNames, tableNamed, tables } from "./tables.js";

/** @import {Menu, Step} from "./data.js" */
/** @import {Table} from "./tables.js" */
/** @typedef {{table: Table, columns: string[], search?: boolean, rankedBy?: string}} Cascade With rankedBy it is a leaderboard. */

/** A list of more entries than this is too long to page through, and asks for the first letters. */
const manyRows = 30;

/** Redraws the open dialog, since a table may be uploaded meanwhile. */
let redraw = () => {};
on(["shape"], () => redraw());

/** A new menu's first screen has only its title, which asks for nothing. @type {(menu: Menu, text: any, prompt: string) => any} */
function withPrompt(menu, text, prompt) {
  if (text && text === menu.title) return `${text}\n${prompt}`;
  return textIn(menu, text) ? text : prompt;
}

/**
 * The highest five. If the table has a column for an earlier choice, such as the category, they are those within it.
 * @type {(menu: Menu, id: string, table: Table, counter: string) => Step}
 */
function leaders(menu, id, table, counter) {
  const shown = labelColumn(table);
  const chosen = answersBefore(menu, id).filter((answer) => !answer.typed && !answer.table);
  const within = columnNames(table)
    .filter((column) => ![table.key, shown, counter].includes(column) && namesake(column, chosen))
    .map((column) => [column, namesake(column, chosen)]);
  return {
    table: table.name,
    ...(within.length > 0 && { where: Object.fromEntries(within) }),
    order: `-${counter}`,
    limit: 5,
    label: `${asTemplate(`item.${shown}`)}: ${asTemplate(`item.${counter}`)}`,
  };
}

/**
 * Turns a step into the first list, and adds the others after it. The last one saves its whole row.
 * @type {(menu: Menu, id: string, cascade: Cascade) => Menu}
 */
function addCascade(menu, id, { table, columns, search, rankedBy }) {
  menu = changeType(menu, id, "choice");
  const { options, next: shared, list: old } = menu.steps[id];
  // A choice that was put ahead of a step has one option, which only leads on to it.
  const placeholder = options?.length === 1 && options[0].label === continueLabel;
  let onward = old?.next ?? (placeholder ? options[0].next : shared);
  if (placeholder) menu = set(menu, pathOf(id, "options"), undefined);
  if (!onward) [menu, onward] = addStep(menu, "end");
  if (isBlank(menu.steps[onward])) menu = set(menu, ["steps", onward], plainEnding);

  if (rankedBy) {
    menu = nameAnswer(menu, id, variableFor(menu, "leader"));
    const list = { ...leaders(menu, id, table, rankedBy), next: onward };
    return set(menu, ["steps", id], {
      ...menu.steps[id],
      text: withPrompt(menu, menu.steps[id].text, "Leaders"),
      list,
    });
  }

  /** @type {Record<string, string>} */
  let where = {};
  columns.forEach((column, level) => {
    const last = level === columns.length - 1;
    let next = onward;
    if (!last) [menu, next] = addStep(menu, "choice");
    const { save: before } = menu.steps[id];
    menu = set(menu, pathOf(id, "save"), undefined);
    const fitting = last && namesTheRow(column) ? rowVariable(menu, table) : variableFor(menu, column);
    const kept = before && isRead(menu.steps, before) ? before : fitting;
    menu = nameAnswer(set(menu, pathOf(id, "save"), kept), id, fitting);
    const { save } = menu.steps[id];
    const list = {
      table: table.name,
      ...(level > 0 && { where }),
      distinct: column,
      label: firstLabel(menu, table, column),
      ...(table.rows > manyRows && { order: column }),
      ...(table.rows > manyRows && search && { letters_over: manyRows }),
      ...(last && { value: asTemplate("item") }),
      next,
    };
    const noun = (namesTheRow(column) ? fitting.replace(/_\d+$/, "") : column).replaceAll("_", " ");
    const text = withPrompt(menu, menu.steps[id].text, `Choose the ${noun}`);
    menu = set(menu, ["steps", id], { ...menu.steps[id], text, save, list });
    where = { ...where, [column]: asTemplate(save) };
    id = next;
  });
  return menu;
}

/** @type {(counter: string, make: () => void) => HTMLElement} */
const leaderboardOffer = (counter, make) =>
  h(
    "div",
    { class: "stack tight panel" },
    h("h3", {}, "Show who leads"),
    h("p", { class: "help" }, `One screen with the five rows that are highest in “${counter}”.`),
    h("div", {}, button("Make a leaderboard", make, "primary")),
  );

/** @returns {Promise<Cascade | undefined>} */
const askForCascade = () =>
  dialog("List from a table", (close) => {
    const body = h("div", { class: "stack" });
    let name = tables().length === 1 ? tables()[0].name : "";
    /** @type {string[]} */
    let columns = [];
    let search = true;

    /** @param {Table} table */
    const columnBoxes = (table) => {
      const summary = h("p", { class: "help", role: "status" });
      const make = button("", () => close({ table, columns, search }), "primary");
      const update = () => {
        fill(summary, columns.length ? columns.join(" › ") : "Tick them in the order in which they are asked.");
        fill(make, columns.length > 1 ? `Make ${counted(columns.length, "screen")}` : "Make the list");
        make.disabled = !columns.length;
      };
      const box = (/** @type {string} */ column) =>
        checkbox(column, "", columns.includes(column), (ticked) => {
          columns = ticked ? [...columns, column] : columns.filter((other) => other !== column);
          update();
        });
      const counter = table.columns.find((column) => isCounter(table, column));
      const rank = () => close({ table, columns: [], rankedBy: counter?.name });
      update();
      return [
        counter && leaderboardOffer(counter.name, rank),
        h(
          "fieldset",
          { class: "field" },
          h("legend", {}, counter ? "Or what does the subscriber choose?" : "What does the subscriber choose?"),
          h("p", { class: "help" }, "Each column is a screen, which lists only what fits the choices before it."),
          columnNames(table).map(box),
          summary,
        ),
        table.rows > manyRows &&
          checkbox(
            `Ask for the first letters where a screen has more than ${manyRows} entries`,
            "The subscriber can still see them all, if there are at most 1,000.",
            search,
            (ticked) => (search = ticked),
          ),
        h("div", {}, make),
      ];
    };

    const pick = (/** @type {Table} */ table) => {
      name = table.name;
      columns = [];
      draw();
      body.querySelector("select")?.focus();
    };
    const draw = () => {
      const table = tableNamed(name);
      fill(body, tables().length ? tablePicker(name, pick) : noTables(), table && columnBoxes(table));
    };
    redraw = draw;
    draw();
    return [body];
  });

/**
 * Asks for the lists, and makes them at the selected step or at the one that prepare gives.
 * @type {(prepare?: () => [Menu, string]) => Promise<void>}
 */
export async function listFromTable(prepare) {
  const cascade = await askForCascade();
  if (!cascade) return;
  const [menu, id] = prepare?.() ?? [state.menu, state.step];
  edit(addCascade(menu, id, cascade), id);
  go(id, "Screen");
}
