// The checker's findings: counted in the bar, listed in a panel, and marked at their fields.
import { get, languageName, languagesOf, pathOf } from "./data.js";
import { byId, counted, fill, h, refill, removeButton } from "./dom.js";
import { focusField } from "./fields.js";
import { nameOf } from "./kinds.js";
import { debounce, oneAtATime, request } from "./server.js";
import { announce, go, on, state } from "./state.js";
import { treeOf } from "./tree.js";

/** @import {Problem} from "./state.js" */

const mostListed = 100;
const panel = byId("problems-panel");

/**
 * The checker writes for people who edit files; these are its words for people who fill in forms.
 * @type {[RegExp, string][]}
 */
const rewordings = [
  [/^(say which step comes next|there is no step).*/, "choose where this leads"],
  [/^write the name of a (\w+) here.*/, "choose a $1"],
  [/^add an option or a list/, "this screen needs at least one option"],
  [/^write a condition.*/, "choose what to compare"],
  [/^write a service code in quotes/, "write a service code"],
  [/^say where the list comes from.*/, "choose the list"],
  [/^say which row to look for.*/, "match a column, to say which row to look for"],
  [/^say what to record.*/, "choose what to write"],
  [/^capped is taken when.*/, "say the most for one subscriber, or this is never used"],
  [/^blocked is taken when.*/, "say how many wrong guesses are allowed, or this is never used"],
  [/^(with no where|a row at random is no guess).*/, "there is nothing to guess here, so leave this empty"],
  [/add it to the tables, or name another/, "choose another, or upload it under Tables"],
  [/^add values.*/, "add a value"],
  [/^failed is taken when.*/, "say how many times to ask again, or this is never used"],
  [/ \(.*\); add a screen to it/, "; add a screen to it"],
  [/add a way to an end step/, "add a way to a last screen"],
  [/show \{\{ (price|total).*\}\} on a screen/, "insert the $1 on a screen"],
  [/add it to the charging rules, or name another/, "choose another, or ask finance to add it"],
  [/add order: dmy or mdy/, "choose an order"],
  [/^test ".*?": /, ""],
  [/^there is no step.*/, "it names a step that is gone; remove that under “How it runs”"],
  [/\S+ leads to no step/, "a way leads nowhere yet"],
  [/remove this turn, or fix the menu/, "fix the menu or the test"],
  [/; add send$/, "; give it one"],
  [/^write up to (\d+) turns.*/, "a test has up to $1 screens, and must expect something of one"],
  [/another arm/, "another group"],
  [/, or give a default: .*/, ""],
  [/make the input secret/, "keep the answer secret"],
  [/remove remember, or this value/, "stop remembering, or remove this value"],
  [/(?<=(?:but is|ended, with|the screen) ".*)\\n/g, " / "],
  [/"([^"]*)"(?=[;, ]|$)/g, "“$1”"],
  [/under words:/, "under Settings, Built-in words:"],
  [/list it under given/, "add it to Given variables under Settings"],
  [/raise time_limit/, "allow more time under Settings"],
  [/, or change navigation\.\w+/, ", or change it under Settings"],
];

/** @param {Problem} problem */
const inWords = ({ message }) =>
  rewordings
    .reduce((words, [from, to]) => words.replace(from, to), message)
    .replace(/(?<=^in |text in |translation into |its own in |add it, or )[a-z]{2,3}(-\w+)?\b/g, (code) =>
      languagesOf(state.menu).includes(code) ? languageName(code) : code,
    )
    .replace(/(?<=at the step )[\w-]+/, (id) => `“${nameOf(state.menu, id)}”`);

/** @param {Problem} problem */
function goToProblem({ step, field = "", message }) {
  const languages = languagesOf(state.menu);
  const language = [field.split(".").at(-1), /(?:translation into|text in) ([\w-]+)/.exec(message)?.[1]].find((code) =>
    languages.includes(code ?? ""),
  );
  state.language = language ?? state.language;
  announce("language");
  go(step ?? state.step, step ? "Screen" : field.startsWith("tests") ? "Tests" : "Settings");
  focusField(pathOf(step, field));
}

function markFields() {
  const view = byId("view");
  for (const old of view.querySelectorAll(".found")) old.remove();
  for (const old of view.querySelectorAll("[data-field][aria-invalid]")) old.removeAttribute("aria-invalid");
  if (state.view === "Translations" || state.view === "Map") return;
  const controls = new Map(
    [...view.querySelectorAll("[data-field]")]
      .reverse()
      .map((control) => [control.getAttribute("data-field"), control]),
  );
  for (const problem of state.problems) {
    const path = pathOf(problem.step, problem.field ?? "");
    const control = path.map((_, cut) => controls.get(path.slice(0, path.length - cut).join("."))).find(Boolean);
    const gap = /has no translation into (.*?);/.exec(problem.message);
    if (!control || (gap && !gap[1].split(", ").includes(state.language))) continue;
    // The meter under a screen's text says this already, and offers the cure.
    if (control.matches(".screen-text") && problem.message.includes("go as UCS-2")) continue;
    // Someone who is about to type here needs no telling that it is empty.
    if (control === document.activeElement && Reflect.get(control, "value") === "") continue;
    if (problem.severity === "error" && control.matches("input, select, textarea"))
      control.setAttribute("aria-invalid", "true");
    const around = control.closest(".test") ?? (control.matches("div") ? control : control.closest(".field, .entry"));
    around?.append(h("p", { class: `found fault ${problem.severity}` }, inWords(problem)));
  }
}

/** @param {Problem} problem */
function place({ step, field }) {
  if (!step)
    return field?.startsWith("tests")
      ? `Test “${get(state.menu, [...field.split(".", 2), "name"]) ?? ""}”`
      : "Settings";
  const owner = !get(state.menu.steps, [step, "text"]) && treeOf(state.menu).owner.get(step);
  const way = owner && (owner.exit.label || nameOf(state.menu, owner.from));
  return (way ? `${way} › ` : "") + nameOf(state.menu, step);
}

/** @param {boolean} open */
function show(open) {
  panel.hidden = !open;
  byId("problem-count").ariaExpanded = String(open);
}

function draw() {
  const [errors, warnings] = ["error", "warning"].map((severity) =>
    state.problems.filter((problem) => problem.severity === severity),
  );
  fill(
    byId("problem-count"),
    errors.length
      ? counted(errors.length, "problem")
      : warnings.length
        ? counted(warnings.length, "warning")
        : "No problems",
  );
  byId("problem-count").dataset.worst = errors.length ? "error" : warnings.length ? "warning" : "none";
  refill(
    panel,
    h(
      "div",
      { class: "row spread" },
      h("h2", {}, state.problems.length ? "Problems stop publishing; warnings do not" : "Nothing to mend"),
      removeButton("Close the problems", () => show(false)),
    ),
    [...errors, ...warnings].slice(0, mostListed).map((problem) =>
      h(
        "button",
        {
          type: "button",
          class: "problem",
          "data-at": `${problem.step} ${problem.field}`,
          click: () => goToProblem(problem),
        },
        h(
          "span",
          { class: `badge ${problem.severity === "error" ? "bad" : "warn"}` },
          problem.severity === "error" ? "Problem" : "Warning",
        ),
        h("span", {}, h("strong", {}, place(problem)), h("span", { class: "sentence" }, inWords(problem))),
      ),
    ),
    state.problems.length > mostListed && h("p", { class: "help" }, "More will be listed as you mend these."),
  );
  markFields();
}

const check = oneAtATime(async () => {
  const { menu } = state;
  const problems = await request("check", { document: menu }).catch(() => null);
  if (menu !== state.menu) return;
  if (!problems) {
    fill(byId("problem-count"), "Not checked");
    return retry();
  }
  state.problems = problems;
  announce("problems");
});
const retry = debounce(5000, check);

export function startProblems() {
  byId("problem-count").addEventListener("click", () => show(Boolean(panel.hidden)));
  show(location.hash === "#problems");
  on(["menu", "tables"], debounce(350, check));
  on(["problems"], draw);
  on(["shape"], markFields);
  draw();
}
