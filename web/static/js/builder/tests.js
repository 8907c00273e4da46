// Saved walks, which publishing replays.
import { circumstances, turnFailures } from "./circumstances.js";
import { equal, set } from "./data.js";
import { button, counted, dialog, h, removeButton, toast } from "./dom.js";
import { entry, field, fold, input, fieldAttribute } from "./fields.js";
import { messageOf, request } from "./server.js";
import { change, state, type } from "./state.js";

/** @import {View, Walk} from "./phone.js" */
/** @typedef {Record<string, any>} Test */

/** A test's turns, beginning with the dial even where it says nothing of it. @type {(test: Test) => Test[]} */
const turnsOf = (test) => (test.turns[0]?.send === undefined ? test.turns : [{}, ...test.turns]);

/**
 * A test expects each screen's first line, so that it outlives small changes.
 * @type {(view: View, old?: Test) => Test}
 */
function record({ turns, moves, prices, tables }, old = { turns: [] }) {
  const hidden = (/** @type {number} */ i) =>
    turnsOf(old)[i]?.hides?.filter((/** @type {string} */ words) => !turns[i].text.includes(words)) ?? [];
  return {
    prices: { ...old.prices, ...prices },
    tables: tables ?? old.tables,
    fail: moves[0].fail?.length ? moves[0].fail : undefined,
    turns: turns.map((turn, i) => ({
      ...(i > 0 && !turns[i - 1].notice && { send: moves[i].send }),
      ...(i > 0 && !equal(moves[i].fail ?? [], moves[i - 1].fail ?? []) && { fail: moves[i].fail ?? [] }),
      shows: turn.text.split("\n").filter(Boolean).slice(0, 1),
      ...(hidden(i).length > 0 && { hides: hidden(i) }),
      recorded: turn.recorded,
      claimed: turn.claimed,
      ends: turn.over,
    })),
  };
}

/** @type {(walk: Walk, view: View) => Promise<void>} */
export async function saveTest({ msisdn, language, dial, variables, seed }, view) {
  const name = await dialog("Save this walk as a test", (close) => {
    const control = h("input", { required: true, maxlength: 100 });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      close(control.value);
    };
    return [
      h(
        "form",
        { class: "stack", submit },
        field("Name of the test", "Publishing replays it, and stops if a screen is not as it is now.", control),
        h("div", {}, h("button", { class: "button primary" }, "Save test")),
      ),
    ];
  });
  if (!name) return;
  change(
    ["tests"],
    [...(state.menu.tests ?? []), { name, msisdn, language, time: view.time, dial, variables, seed, ...record(view) }],
  );
  toast("Saved. You will find it under Tests.");
}

/**
 * The same answers may now lead somewhere else, so both walks are shown before one replaces the other.
 * @type {(test: Test, view: View) => Promise<boolean | undefined>}
 */
const review = (test, view) =>
  dialog(`Is this still “${test.name}”?`, (close) => {
    const { turns } = record(view);
    const expected = turnsOf(test);
    const cell = (/** @type {string[]} */ shows = []) => h("td", { dir: "auto" }, shows.join(" / "));
    const rows = (turns.length < expected.length ? expected : turns).map(
      (/** @type {Test} */ turn, /** @type {number} */ i) =>
        h("tr", {}, h("td", {}, turn.send ?? (i ? "OK" : "Dial")), cell(expected[i]?.shows), cell(turns[i]?.shows)),
    );
    return [
      h(
        "table",
        { class: "grid" },
        h(
          "thead",
          {},
          h(
            "tr",
            {},
            ["Answer", "Expected", "Now"].map((name) => h("th", {}, name)),
          ),
        ),
        h("tbody", {}, rows),
      ),
      h("p", { class: "help" }, "If the answers now lead somewhere else, remove this test and save the walk again."),
      h(
        "div",
        { class: "row" },
        button("Expect these screens", () => close(true), "primary"),
        button("Cancel", () => close(false), ""),
      ),
    ];
  });

/** Makes a test expect what the menu shows now. @param {string[]} path @param {Test} test */
async function accept(path, test) {
  let fail = test.fail ?? [];
  const moves = test.turns.map((/** @type {Test} */ turn) => {
    fail = turn.fail ?? fail;
    return { send: turn.send ?? "", fail };
  });
  if (test.turns[0]?.send !== undefined) moves.unshift({ send: "", fail: moves[0].fail });
  try {
    const view = await request("phone", {
      document: state.menu,
      walk: { ...test, moves },
      time: test.time ?? "2030-01-07 12:00",
    });
    if (!(await review(test, view))) return;
    if (state.menu.tests[Number(path[1])] === test) change(path, { ...test, ...record(view, test) });
  } catch (error) {
    toast(messageOf(error));
  }
}

/** @type {(path: string[], label: string, list?: string[]) => HTMLElement} */
const lines = (path, label, list = []) =>
  entry(
    "textarea",
    list.join("\n"),
    (text) => type(set(state.menu, path, text.trim() ? text.split("\n").filter(Boolean) : undefined), path),
    { rows: 1, "aria-label": label, ...fieldAttribute(path) },
  );

/** What a turn must write to tables, in sentences. @type {(turn: Test) => string[]} */
const writesOf = (turn) =>
  [
    [turn.recorded, "Records", "in"],
    [turn.claimed, "Claims", "from"],
  ].flatMap(([tables, verb, preposition]) => {
    if (!tables) return [];
    if (!Object.keys(tables).length) return [`${verb} nothing`];
    return Object.entries(tables).map(([name, row]) => {
      const cells = Object.entries(row ?? {}).map(([column, cell]) => `${column} “${cell}”`);
      return `${verb} ${preposition} ${name}: ${cells.join(", ") || "any row"}`;
    });
  });

/** @type {(test: Test, index: number) => HTMLElement} */
function card(test, index) {
  const path = ["tests", String(index)];
  const turns = (test.turns ?? []).map((/** @type {Test} */ turn, /** @type {number} */ i) => {
    const at = [...path, "turns", String(i)];
    return h(
      "tr",
      {},
      h(
        "td",
        {},
        input([...at, "send"], undefined, { "aria-label": `Answer ${i + 1}`, placeholder: i ? "OK" : "Dial" }),
        (i > 0 || turn.send !== undefined || turn.fail) && turnFailures(path, i),
      ),
      h(
        "td",
        {},
        lines([...at, "shows"], `Screen ${i + 1} shows`, turn.shows),
        writesOf(turn).map((words) => h("p", { class: "help", dir: "auto" }, words)),
      ),
      h("td", {}, lines([...at, "hides"], `Screen ${i + 1} does not show`, turn.hides)),
    );
  });
  return h(
    "div",
    { class: "stack panel test", ...fieldAttribute(path) },
    h(
      "div",
      { class: "clause" },
      input([...path, "name"], undefined, { "aria-label": "Name of the test" }),
      h("span", { class: "badge good passes" }, "Passes"),
      removeButton(`Remove the test ${test.name}`, () => change(path, undefined)),
    ),
    h(
      "div",
      { class: "stack tight" },
      fold(
        path.join("."),
        counted(turns.length, "screen"),
        h(
          "table",
          { class: "grid" },
          h(
            "thead",
            {},
            h(
              "tr",
              {},
              ["Answer", "Shows", "Does not show"].map((name) => h("th", {}, name)),
            ),
          ),
          h("tbody", {}, turns),
        ),
      ),
      circumstances(path),
    ),
    h(
      "div",
      { class: "mend" },
      button("Expect the screens as they are now", () => accept(path, state.menu.tests[index])),
    ),
  );
}

export const testsView = () =>
  h(
    "div",
    { class: "stack" },
    state.menu.tests?.length
      ? [
          h(
            "p",
            { class: "muted" },
            "Tests run as you work, once the menu has no other problem. One that fails stops publishing.",
          ),
          ...state.menu.tests.map(card),
        ]
      : h(
          "div",
          { class: "empty" },
          h("h2", {}, "No tests yet"),
          h("p", {}, "Walk through the menu on the phone, then choose “Save this walk as a test”."),
        ),
  );
