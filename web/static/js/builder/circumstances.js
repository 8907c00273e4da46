// The circumstances of a saved test: who dials and how, the prices, what services reply and what fails.
import { languageName, languagesOf, set } from "./data.js";
import { button, counted, dialog, h } from "./dom.js";
import { checkbox, choice, columns, entry, field, fold, input, line, read, fieldAttribute } from "./fields.js";
import { usesLuck } from "./formulas.js";
import { canFail, keysOfKind, nameOf, valuesOf } from "./kinds.js";
import { change, opening, state, type } from "./state.js";
import { inOrder } from "./tree.js";
import { values } from "./values.js";

/** @import {Path} from "./data.js" */

/** @param {string} id */
const stepName = (id) => (state.menu.steps[id] ? nameOf(state.menu, id) : "A step outside this menu");

/** @param {Path} path */
const longDial = (path) =>
  field(
    "Long dial",
    "What follows the code, such as 1*2.",
    entry(
      "input",
      read(path)?.join("*") ?? "",
      (text) => {
        const parts = text.split(/[*#]/).filter(Boolean);
        type(set(state.menu, path, parts.length ? parts : undefined), path);
      },
      fieldAttribute(path),
    ),
  );

/** People read KES 1.50, where a test holds 1.50 KES. @param {string} price */
const storedPrice = (price) => price.trim().replace(/^([A-Za-z]+) *(\d\S*)$/, "$2 $1");

/** @type {(path: Path, rule: string) => HTMLElement} */
function price(path, rule) {
  const control = input(path, storedPrice);
  control.value = control.value.replace(/^(\d\S*) ([A-Za-z]+)$/, "$2 $1");
  return field(
    `Price of ${rule}`,
    opening.rules[rule] ? `Empty for today's, ${opening.rules[rule]}.` : "Such as KES 1.50.",
    control,
  );
}

/** @param {Path} path */
function prices(path) {
  const rules = new Set([
    ...Object.values(state.menu.steps)
      .flatMap((step) => valuesOf(step, "rule"))
      .filter((rule) => !opening.priceLists[rule]?.needsItem),
    ...Object.keys(read(path) ?? {}),
  ]);
  return (
    rules.size > 0 &&
    h(
      "div",
      { class: "test-prices" },
      [...rules].map((rule) => price([...path, rule], rule)),
    )
  );
}

/** @param {string[]} failing */
const stepsThatCanFail = (failing) => [
  ...new Set([...inOrder(state.menu).filter((id) => canFail(state.menu.steps[id])), ...failing]),
];

/** @param {Path} path */
function failures(path) {
  /** @type {string[]} */
  const failing = read(path) ?? [];
  const steps = stepsThatCanFail(failing);
  const toggle = (/** @type {string} */ id, /** @type {boolean} */ on) => {
    const now = on ? [...failing, id] : failing.filter((other) => other !== id);
    change(path, now.length ? now : undefined);
  };
  return (
    steps.length > 0 &&
    h(
      "fieldset",
      { class: "field", ...fieldAttribute(path) },
      h("legend", {}, "What fails, from the dial on"),
      steps.map((id) => checkbox(stepName(id), "", failing.includes(id), (on) => toggle(id, on))),
    )
  );
}

/**
 * Says and changes what fails from one of a test's turns on.
 * @type {(test: Path, turn: number) => HTMLElement | false}
 */
export function turnFailures(test, turn) {
  const path = [...test, "turns", String(turn), "fail"];
  /** @type {string[] | undefined} */
  const own = read(path);
  /** @type {string[]} */
  const before =
    read([...test, "turns"])
      .slice(0, turn)
      .findLast((/** @type {{fail?: string[]}} */ earlier) => earlier.fail)?.fail ??
    read([...test, "fail"]) ??
    [];
  const steps = stepsThatCanFail([...before, ...(own ?? [])]);
  const ask = () =>
    dialog("What fails from this answer on?", (close) => {
      const failing = new Set(own ?? before);
      const keep = () => {
        close();
        change(
          path,
          failing.size === before.length && before.every((id) => failing.has(id)) ? undefined : [...failing],
        );
      };
      return [
        ...steps.map((id) => checkbox(stepName(id), "", failing.has(id), (on) => failing[on ? "add" : "delete"](id))),
        h("div", {}, button("Use these", keep, "primary")),
      ];
    });
  const words = own && (own.length ? `Failing from here: ${own.map(stepName).join(", ")}` : "Nothing fails from here");
  return (
    (steps.length > 0 || Boolean(own)) &&
    button(words ?? "Change what fails", ask, "small quiet accent", fieldAttribute(path))
  );
}

/** @param {Path} path */
function replies(path) {
  const own = Object.keys(read(path) ?? {});
  const others = inOrder(state.menu).filter(
    (id) => keysOfKind(state.menu.steps[id].type, "sample").length && !own.includes(id),
  );
  return h(
    "div",
    { class: "stack tight" },
    own.map((id) => values([...path, id], `Reply to ${stepName(id)}`, "Used in place of the step's example.", true)),
    others.map((id) =>
      h(
        "div",
        {},
        button(
          `Give another reply to ${stepName(id)}`,
          () => change([...path, id], state.menu.steps[id].sample ?? {}),
          "small quiet accent",
        ),
      ),
    ),
  );
}

const mostRowsShown = 20;

/** @type {(rows: Record<string, any>[]) => HTMLElement} */
function rowGrid(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const line = (tag, cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h(tag, { dir: "auto" }, cell)),
    );
  const body = rows.map((row) =>
    line(
      "td",
      columns.map((column) => String(row[column] ?? "")),
    ),
  );
  return h("table", { class: "grid rows" }, h("thead", {}, line("th", columns)), h("tbody", {}, body));
}

/** The rows that a test carries in place of its tables'. @param {Path} path */
function ownRows(path) {
  const tables = Object.entries(read(path) ?? {});
  return (
    tables.length > 0 &&
    h(
      "div",
      { class: "field", ...fieldAttribute(path) },
      h("h2", {}, "Its own rows"),
      h("p", { class: "help" }, "The test reads these, so it passes whatever becomes of the real rows."),
      tables.map(([name, { rows = [] }]) =>
        fold(
          [...path, name].join("."),
          `${name}: ${counted(rows.length, "row")}`,
          rows.length > 0 && rowGrid(rows.slice(0, mostRowsShown)),
          rows.length > mostRowsShown && h("p", { class: "help" }, `And ${rows.length - mostRowsShown} more.`),
        ),
      ),
    )
  );
}

/** @param {Path} test */
export const circumstances = (test) =>
  fold(
    [...test, "world"].join("."),
    "How it runs",
    columns(line([...test, "msisdn"], "Number", "Who dials."), longDial([...test, "dial"])),
    columns(
      choice([...test, "language"], "Language", "The subscriber's.", [
        ["", "The menu's default"],
        ...languagesOf(state.menu).map((code) => [code, languageName(code)]),
      ]),
      line([...test, "time"], "Time", "Such as 2030-01-31 14:00."),
    ),
    usesLuck(state.menu) && line([...test, "seed"], "Luck", "Another number gives other random numbers."),
    prices([...test, "prices"]),
    ownRows([...test, "tables"]),
    failures([...test, "fail"]),
    replies([...test, "replies"]),
    values([...test, "variables"], "Variables", "What a push gives, or what is remembered."),
  );
