// The forms of the steps that look for a row: find, and claim, which also takes it.
import { answersBefore } from "./answers.js";
import { set } from "./data.js";
import * as f from "./fields.js";
import { at, control } from "./forms.js";
import { customise } from "./kinds.js";
import { withoutRetry, withRetry } from "./retry.js";
import { state } from "./state.js";
import { cellVariable, firstWhere, nameAnswer, rowVariable } from "./table-defaults.js";
import { tableField, whereField } from "./table-fields.js";
import { tableNamed } from "./tables.js";
import { isRead } from "./formulas.js";

/** @import {Menu, Step} from "./data.js" */
/** @import {Table} from "./tables.js" */

/** Without a limit on wrong guesses, a patient subscriber could find codes that they have not bought. */
const usualTries = 5;

/** The saved row is named after its table, unless something reads it by the name that it has. @param {Table} table */
function begin(table) {
  const save = f.read(at("save"));
  const named = save && isRead(state.menu.steps, save);
  const where = f.read(at("random")) ? undefined : firstWhere(table, answersBefore(state.menu, state.step));
  const claims = f.read(at("type")) === "claim";
  return {
    where,
    tries: where && (f.read(at("tries")) ?? (claims ? usualTries : undefined)),
    save: named ? save : rowVariable(set(state.menu, at("save"), undefined), table),
  };
}

/** A question that the step checks is named after its column, and is asked again. @type {(menu: Menu, table: Table) => Menu} */
function followQuestion(menu, table) {
  const [column, value] = Object.entries(menu.steps[state.step].where ?? {})[0] ?? [];
  const checked = answersBefore(menu, state.step).find((answer) => answer.typed && answer.value === value);
  if (!column || !checked) return withoutRetry(menu, state.step);
  return withRetry(nameAnswer(menu, checked.step, cellVariable(menu, table, column)), state.step, checked.step);
}

/** @type {(step: Step, label: string, none: string) => import("./dom.js").Child[]} */
function rowFields(step, label, none) {
  const table = tableNamed(step.table);
  return [tableField(at(""), begin, followQuestion), table && whereField(at("where"), table, label, none)];
}

customise("find", {
  form: (step) => [
    [
      ...rowFields(step, "Look for the row where", step.random ? "Any row may be picked." : "Say what to look for."),
      control("random"),
      f.columns(control("next"), control("missing")),
      control("save"),
    ],
    [f.columns(control("tries"), control("blocked")), control("failed")],
  ],
});

customise("claim", {
  form: (step) => [
    [
      ...rowFields(step, "Give the row where", "The next free row is given, such as a prize or a seat."),
      control("next"),
      f.columns(control("missing"), control("taken")),
      f.columns(control("per_subscriber"), control("capped")),
      step.where && f.columns(control("tries"), control("blocked")),
      control("save"),
    ],
    [!step.where && f.columns(control("tries"), control("blocked")), control("failed")],
  ],
});
