// The form of an end step. An empty one offers to become another type.
import { h } from "./dom.js";
import { changeType, isBlank } from "./edits.js";
import { mainFields } from "./forms.js";
import { customise } from "./kinds.js";
import { kindTiles, open } from "./links.js";
import { edit, state } from "./state.js";

/** @param {string} type */
function become(type) {
  edit(changeType(state.menu, state.step, type));
  open(state.step);
}

const otherTypes = () =>
  h(
    "div",
    { class: "field" },
    h("h2", {}, "Or go on from here with"),
    kindTiles(become, ["choice", "input", "charge", "branch", "call", "notice"]),
  );

customise("end", { form: (step) => [[...mainFields(step), isBlank(step) && otherTypes()], []] });
