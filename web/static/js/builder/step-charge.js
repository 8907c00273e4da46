// The form of a charge step, which offers to show the price first.
import { languagesOf, pathOf, set, setText, textIn } from "./data.js";
import { button, h } from "./dom.js";
import * as f from "./fields.js";
import { advancedFields, mainFields } from "./forms.js";
import { customise, nameOf } from "./kinds.js";
import { edit, state } from "./state.js";
import { trailTo, treeOf } from "./tree.js";
import { priceOf } from "./variables.js";

/**
 * Offers to put the price on the screen before a charge: beside its option, where that is one of several.
 * @param {string} rule
 */
function priceOffer(rule) {
  const trail = trailTo(state.menu, state.step);
  const places = trail
    .flatMap((id, i) => {
      const index = treeOf(state.menu).owner.get(trail[i + 1] ?? state.step)?.exit.index;
      const own = index !== undefined && state.menu.steps[id].options.length > 1;
      return [
        { id, path: pathOf(id, "text"), separator: "\n", saved: null },
        ...(own
          ? [
              {
                id,
                path: pathOf(id, `options.${index}.label`),
                separator: " ",
                saved: pathOf(id, `options.${index}.value`),
              },
            ]
          : []),
      ];
    })
    .filter(({ path }) => f.read(path));
  if (
    !rule ||
    !places.length ||
    places.some(({ path }) => textIn(state.menu, f.read(path)).includes(`price("${rule}")`))
  )
    return null;
  const { id, path, separator, saved } = places[places.length - 1];
  const text = f.read(path);
  // An option saves its label unless it has a value, and conditions and reports count on that staying the same.
  const withValueKept = () =>
    saved && state.menu.steps[id].save && f.read(saved) === undefined
      ? set(state.menu, saved, textIn(state.menu, text).trim())
      : state.menu;
  const show = () =>
    edit(
      languagesOf(state.menu)
        .filter((code) => textIn(state.menu, text, code))
        .reduce(
          (menu, code) => setText(menu, path, code, textIn(menu, text, code) + separator + priceOf(rule)),
          withValueKept(),
        ),
    );
  return h("div", {}, button("Show the price on the screen before", show, "small", { title: nameOf(state.menu, id) }));
}

const unpaidHelp =
  "“If not paid” is also taken when the network does not answer, and the money may have gone. " +
  "Ask subscribers there to check before they try again.";

customise("charge", {
  form(step) {
    const [rule, ...rest] = mainFields(step);
    return [[rule, priceOffer(step.rule), ...rest, h("p", { class: "help" }, unpaidHelp)], advancedFields(step)];
  },
});
