// Starts the builder: its bar, and the views between the outline and the phone.
import { startCounts } from "./counts.js";
import { languageName, languagesOf } from "./data.js";
import { byId, fill, h } from "./dom.js";
import { startOutline } from "./outline.js";
import { startPhone } from "./phone.js";
import { startProblems } from "./problems.js";
import { startSaving } from "./saving.js";
import { screenView } from "./screen.js";
import { settingsView } from "./settings.js";
import { announce, go, on, state, moveInHistory } from "./state.js";
import { startTables } from "./tables.js";
import { testsView } from "./tests.js";
import { translationsView } from "./translations.js";

// The types of step that need more than their description gives.
import "./step-branch.js";
import "./step-call.js";
import "./step-charge.js";
import "./step-choice.js";
import "./step-end.js";
import "./step-find.js";
import "./step-forward.js";
import "./step-input.js";
import "./step-record.js";
import "./step-split.js";

/** @type {Record<string, () => HTMLElement>} */
const views = {
  Screen: screenView,
  Map: loadMap,
  Translations: translationsView,
  Tests: testsView,
  Settings: settingsView,
};

const undo = () => moveInHistory("past", "future");
const redo = () => moveInHistory("future", "past");
let drawn = "";

/** The map's library is large, so it is fetched when the map is first opened. */
function loadMap() {
  const note = h("div", { class: "empty" }, "Laying out the map…");
  import("./map.js").then(
    ({ mapView }) => {
      views.Map = mapView;
      if (state.view === "Map") announce("shape");
    },
    () => fill(note, "The map could not be fetched. Reload this page once Starhash can be reached."),
  );
  return note;
}

function drawBar() {
  fill(byId("title"), state.menu.title || state.menu.name);
  byId("undo").disabled = !state.past.length;
  byId("redo").disabled = !state.future.length;
  fill(
    byId("language"),
    languagesOf(state.menu).map((code) =>
      h("option", { value: code, selected: code === state.language }, languageName(code)),
    ),
  );
}

function drawView() {
  const view = byId("view");
  const controls = () => [
    ...view.querySelectorAll(/** @type {"input"} */ ("input, select, textarea, button, summary")),
  ];
  const showing = state.view === "Screen" ? state.step : state.view;
  const [focused, scroll] =
    drawn === showing
      ? [controls().findIndex((control) => control === document.activeElement), view.scrollTop]
      : [-1, 0];
  const { selectionStart, selectionEnd } = controls()[focused] ?? {};
  drawn = showing;
  view.dataset.view = state.view;
  fill(view, views[state.view]());
  view.scrollTop = scroll;
  const again = controls()[focused];
  again?.focus({ preventScroll: true });
  if (selectionStart != null && again?.selectionStart != null) again.setSelectionRange(selectionStart, selectionEnd);
  for (const tab of byId("views").children) tab.ariaCurrent = tab.textContent === state.view ? "true" : null;
}

fill(
  byId("views"),
  Object.keys(views).map((name) => h("button", { type: "button", click: () => go(state.step, name) }, name)),
);
byId("undo").addEventListener("click", undo);
byId("redo").addEventListener("click", redo);
byId("language").addEventListener("change", () => {
  state.language = byId("language").value;
  announce("language", "shape");
});
document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  if (event.target instanceof Element && event.target.closest("dialog, .builder-phone, #search")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
});
on(["menu", "language"], drawBar);
on(["shape"], drawView);
void startCounts();
drawBar();
drawView();
startOutline();
startPhone();
startProblems();
startSaving();
startTables();
