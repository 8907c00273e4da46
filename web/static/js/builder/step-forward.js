// The form of a forward step, whose example replies are lines of one text.
import { set } from "./data.js";
import * as f from "./fields.js";
import { advancedFields, at, control } from "./forms.js";
import { customise } from "./kinds.js";
import { state, type } from "./state.js";

/** @import {Step} from "./data.js" */

/** @param {Step} step */
function replies(step) {
  const path = at("sample");
  const store = (/** @type {string} */ text) =>
    type(set(state.menu, path, text.trim() ? text.trim().split(/\n(?=CON |END )/) : undefined), path);
  return f.field(
    "Example replies",
    "Each starts a line with CON, or END for the last. The phone here shows them in turn.",
    f.entry("textarea", step.sample?.join("\n") ?? "", store, f.fieldAttribute(path)),
  );
}

customise("forward", {
  form: (step) => [
    [f.columns(control("service"), control("path")), control("secret"), replies(step), control("failed")],
    advancedFields(step),
  ],
  subject: (step) => (step.service ?? "") + (step.path ?? ""),
});
