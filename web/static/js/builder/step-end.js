// The form of an end step. An empty one offers to become another type.
import { h } from "./dom.js";
import { isBlank, isPlainEnding } from "./edits.js";
import { mainFields } from "./forms.js";
import { customise } from "./kinds.js";
import { become } from "./links.js";
import { tables } from "./tables.js";
import { kindTiles } from "./tiles.js";

const otherTypes = () =>
  h(
    "div",
    { class: "field" },
    h("h2", {}, "Or go on from here with"),
    kindTiles(become, ["choice", "input", "charge", "branch", "call", "notice"], tables().length > 0),
  );

customise("end", {
  form: (step) => [[...mainFields(step), (isBlank(step) || isPlainEnding(step)) && otherTypes()], []],
});
