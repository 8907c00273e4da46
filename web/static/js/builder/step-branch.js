// The form of a branch step: a panel for each case.
import { conditionInWords } from "./clauses.js";
import { condition } from "./conditions.js";
import { h } from "./dom.js";
import { entries } from "./entries.js";
import { mainFields } from "./forms.js";
import { customise } from "./kinds.js";
import { exitField } from "./links.js";

/** @import {Step} from "./data.js" */

/** @type {(path: string[], index: number) => HTMLElement[]} */
const panel = (path, index) => [
  h(
    "div",
    { class: "stack panel" },
    condition([...path, "when"], index ? "Or else, if" : "If", true),
    exitField([...path, "next"], index ? `Then, in case ${index + 1}` : "Then"),
  ),
];

/** @type {(entry: Step, index: number) => {label: string}} */
const exit = (entry, index) => ({ label: index ? `Or if ${conditionInWords(entry.when ?? "") || "…"}` : "Yes" });

customise("branch", {
  form: (step) => [[entries("cases", "case", panel, { when: "" }), ...mainFields(step)], []],
  start: (onward, blank) => ({ cases: [{ when: "", next: onward || blank() }], else: blank() }),
  entryExits: (_, step) => step.cases?.map(exit),
});
