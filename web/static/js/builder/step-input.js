// The form of an input step, whose fields depend on the kind of answer.
import { dateBound } from "./date-bound.js";
import { select } from "./dom.js";
import * as f from "./fields.js";
import { advancedFields, at, control } from "./forms.js";
import { customise } from "./kinds.js";
import { change } from "./state.js";

/** @import {Step} from "./data.js" */

const answerKinds = [
  ["", "Any text"],
  ["digits", "Digits, such as a PIN"],
  ["number", "A number"],
  ["money", "An amount of money"],
  ["phone", "A phone number"],
  ["date", "A date"],
  ["pattern", "A pattern"],
];

/** @param {Step} step */
function expectation(step) {
  const kind = (step.expect?.kind ?? "").replace("text", "");
  const range = (/** @type {string} */ least, /** @type {string} */ most, help = "") =>
    f.columns(f.line(at("expect.min"), least, help), f.line(at("expect.max"), most, help));
  return [
    f.columns(
      f.field(
        "Kind of answer",
        "Anything else is asked for again.",
        select(
          answerKinds,
          kind,
          (kind) => change(at("expect"), kind ? { kind } : undefined),
          f.fieldAttribute(at("expect")),
        ),
      ),
      control("save"),
    ),
    ["", "digits"].includes(kind) && range("Shortest length", "Longest length"),
    ["number", "money"].includes(kind) &&
      f.columns(
        f.line(at("expect.min"), "Smallest", ""),
        f.line(at("expect.max"), "Largest", ""),
        f.count(at("expect.decimals"), "Decimals", ""),
      ),
    kind === "money" &&
      f.line(
        at("expect.currency"),
        "Currency",
        "Its word or sign may be typed too. By default the subscriber's.",
        (code) => code.toUpperCase(),
      ),
    kind === "phone" &&
      f.line(at("expect.country"), "Country", "Two letters, such as KE. By default the subscriber's.", (code) =>
        code.toUpperCase(),
      ),
    kind === "date" &&
      f.choice(at("expect.order"), "Order", "Show it in the text too.", [
        ["dmy", "Day, month, year"],
        ["mdy", "Month, day, year"],
        ["ymd", "Year, month, day"],
      ]),
    kind === "date" && dateBound(at("expect.min"), "Earliest"),
    kind === "date" && dateBound(at("expect.max"), "Latest"),
    kind === "pattern" && f.line(at("expect.pattern"), "Pattern", "A regular expression, such as [A-Z]{2}[0-9]{4}."),
  ];
}

customise("input", {
  form: (step) => [[control("text"), expectation(step), control("secret"), control("next")], advancedFields(step)],
});
