// The form of a split step: a panel for each group.
import { h } from "./dom.js";
import { entries } from "./entries.js";
import * as f from "./fields.js";
import { advancedFields } from "./forms.js";
import { customise } from "./kinds.js";
import { exitField } from "./links.js";

/** @import {Step} from "./data.js" */

/** @type {(path: string[], index: number) => HTMLElement[]} */
const panel = (path, index) => [
  h(
    "div",
    { class: "stack panel" },
    f.columns(
      f.line([...path, "name"], "Name", "For reports."),
      f.count([...path, "weight"], "Share", "Against the others; 1 if empty."),
    ),
    exitField([...path, "next"], `Step for group ${index + 1}`),
  ),
];

/** @type {(arm: Step, index: number) => {label: string}} */
const exit = (arm, index) => ({ label: `Group ${arm.name || index + 1}` });

customise("split", {
  form: (step) => [[entries("arms", "group", panel)], advancedFields(step)],
  start: (onward, blank) => ({
    arms: [
      { name: "A", next: onward || blank() },
      { name: "B", next: blank() },
    ],
  }),
  entryExits: (_, step) => step.arms?.map(exit),
});
