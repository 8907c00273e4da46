// The view that edits the selected step.
import * as commands from "./commands.js";
import { languageName, languagesOf, pathOf } from "./data.js";
import { button, dialog, h, icon } from "./dom.js";
import { addStep } from "./edits.js";
import { fold, line } from "./fields.js";
import { formOf } from "./forms.js";
import { hasOptions, kinds, nameOf } from "./kinds.js";
import { become, open } from "./links.js";
import { edit, state } from "./state.js";
import { kindTiles } from "./tiles.js";
import { treeOf } from "./tree.js";

async function pickType() {
  /** @type {string | undefined} */
  const type = await dialog("What should this step do?", (close) => [kindTiles(close)]);
  if (type) become(type);
}

function start() {
  const [menu, id] = addStep(state.menu, "choice");
  edit({ ...menu, start: id }, id);
}

export function screenView() {
  const { menu, step: id } = state;
  const step = menu.steps[id];
  if (!step) return h("div", {}, button("Add the first screen", start, "primary"));
  const [main, advanced] = formOf(step);
  const owner = treeOf(menu).owner.get(id);
  return h(
    "div",
    { class: "stack", "data-field": `steps.${id}` },
    h(
      "div",
      { class: "stack tight" },
      h(
        "p",
        { class: "trail muted small" },
        owner
          ? [
              "After ",
              h("button", { type: "button", click: () => open(owner.from) }, nameOf(menu, owner.from)),
              owner.exit.label && ` › ${owner.exit.label}`,
            ]
          : id === menu.start
            ? "The first step"
            : "Nothing leads here yet",
      ),
      h(
        "div",
        { class: "row spread" },
        button([icon(kinds[step.type].icon), kinds[step.type].name, icon("M6 9l6 6 6-6")], pickType, "kind", {
          title: "Change the kind of step",
        }),
        h(
          "div",
          { class: "step-tools" },
          button("Duplicate", commands.duplicate, "small quiet"),
          button("Copy", commands.copy, "small quiet"),
          hasOptions(step) && button("Paste", commands.paste, "small quiet"),
          commands.optionOf(id) && button("Move", commands.moveElsewhere, "small quiet"),
          button("Delete", commands.remove, "small quiet danger"),
        ),
      ),
    ),
    state.language !== languagesOf(menu)[0] &&
      h(
        "p",
        { class: "notice" },
        `You are writing in ${languageName(state.language)}. Where you leave a text empty, ${languageName(languagesOf(menu)[0])} is shown.`,
      ),
    ...main,
    fold(
      `advanced ${id}`,
      "Advanced",
      ...advanced,
      line(pathOf(id, "title"), "Name in the outline", "Subscribers never see it."),
    ),
  );
}
