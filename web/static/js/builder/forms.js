// The form of each type of step: what most people need, and then what folds under Advanced.
import { condition } from "./conditions.js";
import { languageName, languagesOf, pathOf, set, setText, textIn } from "./data.js";
import { button, h, select } from "./dom.js";
import { changeType, isBlank } from "./edits.js";
import { add, entries } from "./entries.js";
import * as f from "./fields.js";
import { keysOf, nameOf } from "./kinds.js";
import { destination, kindTiles, leads, open } from "./links.js";
import { reading } from "./reading.js";
import { change, edit, opening, state, type } from "./state.js";
import { trailTo, treeOf } from "./tree.js";
import { value, values } from "./values.js";
import { ownVariables, priceOf } from "./variables.js";

/** @import {Step} from "./data.js" */
/** @import {Child} from "./dom.js" */

/** @param {string} field */
const at = (field) => pathOf(state.step, field);

const screenText = (help = "") => h("div", { class: "stack tight" },
  f.text(at("text"), "Text", help, { class: "screen-text", placeholder: "What subscribers read" }), h("div", { id: "meter", class: "meter" }));
const next = (label = "Then") => leads(at("next"), label);
const failed = (/** @type {string} */ label) => leads(at("failed"), label, "Say sorry and end");
const shared = () => leads(at("next"), "Next step, for options with none of their own", "None");
const complaint = () => f.text(at("invalid"), "After a wrong answer", "Shown above the screen. Leave it empty for the usual words.");
const longDial = () => f.flag(at("long_dial"), "A long dial may answer this screen", "Such as *123*1*2#, which skips screens.", true);
const service = () => f.choice(at("service"), "Service", opening.services.length ? "Operators define these." : "There are none yet. Ask an operator to add one.", opening.services.map((name) => [name, name]));

/** @param {Step} step */
function options(step) {
  const keys = keysOf(state.menu, step);
  const rows = entries("options", "option", (path, index) => {
    const keydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      if (index === keys.length - 1) add("options");
      else f.focusField(at(`options.${index + 1}.label`));
    };
    const label = f.words([...path, "label"], { "aria-label": `Option ${index + 1}`, placeholder: "Label", keydown });
    return [h("span", { class: "key" }, keys[index]), label,
      destination([...path, "next"], `Step after option ${index + 1}`, step.next && "The next step"),
      f.fold(path.join("."), h("span", { class: step.options[index].when && "marked", title: "Key, condition and saved value" },
        h("span", { class: "visually-hidden" }, `More for option ${index + 1}`)),
        condition([...path, "when"], "Show only if"), f.line([...path, "key"], "Key", "Leave it empty for the next free number."),
        value([...path, "value"], "Value to save", "With nothing here, the label is saved."), h("div", {}, f.inserter(label, "Insert a price or value in the label"))), reading(label)];
  });
  rows.addEventListener("input", () => {
    const now = keysOf(state.menu, state.menu.steps[state.step]);
    rows.querySelectorAll(".key").forEach((key, index) => (key.textContent = now[index]));
  });
  return rows;
}

/** @param {Step} step */
const list = (step) => h("div", { class: "stack panel" }, h("h2", {}, "Options from data"),
  f.choice(at("list.from"), "List", "Each entry becomes an option, ahead of your own.", ownVariables()),
  f.text(at("list.label"), "Label of an entry", "Insert a value that starts with item."),
  f.columns(leads(at("list.next"), "After an entry", step.next && "The next step"), leads(at("list.empty"), "If there are none", "Show this screen anyway")),
  f.fold(at("list").join("."), "More for the list", condition(at("list.when"), "Show an entry only if"),
    value(at("list.value"), "Value to save", "With nothing here, the whole entry is saved."),
    f.line(at("list.from"), "The list as an expression", "Such as: filter(reply.offers, .mb > 100)")));

const answers = [["", "Any text"], ["digits", "Digits, such as a PIN"], ["number", "A number"], ["money", "An amount of money"], ["phone", "A phone number"], ["date", "A date"], ["pattern", "A pattern"]];

/** @param {Step} step */
function expectation(step) {
  const kind = (step.expect?.kind ?? "").replace("text", "");
  const range = (/** @type {string} */ least, /** @type {string} */ most, help = "") => f.columns(f.line(at("expect.min"), least, help), f.line(at("expect.max"), most, help));
  return [
    f.columns(f.field("Kind of answer", "Anything else is asked for again.", select(answers, kind, (kind) => change(at("expect"), kind ? { kind } : undefined), f.tie(at("expect")))),
      f.variable(at("save"), "Save the answer as", "Its name in Insight's Answers, and in later screens.")),
    ["", "digits"].includes(kind) && range("Shortest length", "Longest length"),
    ["number", "money"].includes(kind) && f.columns(f.line(at("expect.min"), "Smallest", ""), f.line(at("expect.max"), "Largest", ""), f.count(at("expect.decimals"), "Decimals", "")),
    kind === "phone" && f.line(at("expect.country"), "Country", "Two letters, such as KE. By default the subscriber's.", (code) => code.toUpperCase()),
    kind === "date" && f.choice(at("expect.order"), "Order", "Show it in the text too.", [["dmy", "Day, month, year"], ["mdy", "Month, day, year"], ["ymd", "Year, month, day"]]),
    kind === "date" && range("Earliest", "Latest", "Such as 2030-01-31, or today."),
    kind === "pattern" && f.line(at("expect.pattern"), "Pattern", "A regular expression, such as [A-Z]{2}[0-9]{4}."),
  ];
}

/** Offers to put the price on the screen before a charge: beside its option, where that is one of several. @param {string} rule */
function priceOffer(rule) {
  const trail = trailTo(state.menu, state.step);
  const places = trail.flatMap((id, i) => {
    const index = treeOf(state.menu).owner.get(trail[i + 1] ?? state.step)?.exit.index;
    const own = index !== undefined && state.menu.steps[id].options.length > 1;
    return [{ id, path: pathOf(id, "text"), joint: "\n", saved: null }, ...(own ? [{ id, path: pathOf(id, `options.${index}.label`), joint: " ", saved: pathOf(id, `options.${index}.value`) }] : [])];
  }).filter(({ path }) => f.read(path));
  if (!rule || !places.length || places.some(({ path }) => textIn(state.menu, f.read(path)).includes(`price("${rule}")`))) return null;
  const { id, path, joint, saved } = places[places.length - 1];
  const text = f.read(path);
  // An option saves its label unless it has a value, and conditions and reports count on that staying the same.
  const steady = () => (saved && state.menu.steps[id].save && f.read(saved) === undefined ? set(state.menu, saved, textIn(state.menu, text).trim()) : state.menu);
  const show = () => edit(languagesOf(state.menu).filter((code) => textIn(state.menu, text, code))
    .reduce((menu, code) => setText(menu, path, code, textIn(menu, text, code) + joint + priceOf(rule)), steady()));
  return h("div", {}, button("Show the price on the screen before", show, "small", { title: nameOf(state.menu, id) }));
}

/** @param {string} type */
function become(type) {
  edit(changeType(state.menu, state.step, type));
  open(state.step);
}

/** @type {Record<string, (step: Step) => Child[][]>} */
export const forms = {
  choice: (step) => [[screenText(), step.list && list(step), h("div", { class: "field" }, h("h2", {}, "Options"), options(step)), step.next && shared(),
    f.variable(at("save"), "Save the choice as", "Its name in Insight's Answers, and in later screens. Empty saves nothing.")], [
    f.checkbox("Make options from data", "One for each entry of a list that a service returned.", Boolean(step.list), (on) => change(at("list"), on ? { from: "" } : undefined)),
    !step.next && shared(), complaint(), longDial()]],
  input: (step) => [[screenText(), expectation(step), f.flag(at("secret"), "Keep it secret", "For a PIN: the answer stays out of every record."), next()], [
    complaint(), f.columns(f.count(at("retries"), "Times to ask again", "Empty for no limit."), leads(at("failed"), "After too many tries", "Say so and end")),
    f.flag(at("back"), "Offer Back and Home", "Otherwise 0 is an answer like any other."), longDial()]],
  end: (step) => [[screenText("The session ends with this message."),
    isBlank(step) && h("div", { class: "field" }, h("h2", {}, "Or go on from here with"), kindTiles(become, ["choice", "input", "charge", "branch", "call", "notice"]))], []],
  notice: () => [[screenText(), next()], [longDial()]],
  return: () => [[screenText("Shown only if this menu was dialled directly.")], []],
  language: () => [[screenText("The menu's languages are listed under it. Add them under Translations."),
    f.flag(at("once"), "Ask only once", "Subscribers who have chosen before go straight on."), next()], [
    languagesOf(state.menu).map((code) => f.line(at(`names.${code}`), `Name for ${languageName(code)}`, "Leave it empty for the language's own name.")), longDial()]],
  branch: () => [[entries("cases", "case", (path, i) => [h("div", { class: "stack panel" }, condition([...path, "when"], i ? "Or else, if" : "If", true),
    leads([...path, "next"], i ? `Then, in case ${i + 1}` : "Then"))], { when: "" }), leads(at("else"), "Otherwise")], []],
  split: () => [[entries("arms", "group", (path, i) => [h("div", { class: "stack panel" },
    f.columns(f.line([...path, "name"], "Name", "For reports."), f.count([...path, "weight"], "Share", "Against the others; 1 if empty.")),
    leads([...path, "next"], `Step for group ${i + 1}`))])], [f.variable(at("save"), "Save the group's name as", "A subscriber always gets the same group.")]],
  set: () => [[values(at("values"), "Values", "They are set in this order. Sums go between {{ and }}."),
    f.flag(at("remember"), "Remember for later sessions", "They are there when this subscriber dials again."), next()], []],
  "opt-out": () => [[h("p", { class: "muted" }, "From here on, this subscriber gets no more pushes. Say so on the next screen."), next()], []],
  charge: (step) => [[f.choice(at("rule"), "Charging rule", Object.keys(opening.rules).length ? "Finance sets the rules and their prices." : "There are none yet. Ask finance to add one.",
    Object.entries(opening.rules).map(([name, price]) => [name, `${name} (${price})`])), priceOffer(step.rule), f.columns(next("When paid"), leads(at("failed"), "If not paid", "Say so and end")),
  h("p", { class: "help" }, "“If not paid” is also taken when the network does not answer, and the money may have gone. Ask subscribers there to check before they try again.")], [
    f.flag(at("long_dial"), "A long dial may buy without seeing the price", "Only for a shortcut whose price you advertise."),
    f.variable(at("save"), "Save the charge's id as", "To send to a service, or to show as a receipt number.")]],
  call: () => [[f.columns(service(), f.template(at("path"), "Path", "Added to its address, such as /offers.")),
    values(at("query"), "Parameters", "Sent in the address."), values(at("body"), "Data to send", "Sent in the request's body.", true),
    f.variable(at("save"), "Save the reply as", "A name for later screens and conditions."),
    values(at("sample"), "Example reply", "The phone here and the tests use it in place of the service.", true), f.columns(next("When it answers"), failed("If it fails"))], [
    f.choice(at("method"), "Method", "By default POST with data, and GET without.", [["", "Automatic"], ...["GET", "POST", "PUT", "PATCH", "DELETE"].map((m) => [m, m])]),
    f.choice(at("encoding"), "Send the data as", "The service's developers will know.", [["", "JSON"], ["form", "A form"]]),
    f.choice(at("changes"), "Changes something", "Such a call is never sent twice.", [["", "Unless it is a GET"], ["true", "Yes"], ["false", "No"]], (yes) => yes === "true"),
    f.variable(at("save_status"), "Save the status as", "The HTTP status, or 0 if there was none.")]],
  submenu: () => [[f.choice(at("menu"), "Menu", "It must be published. It shares this menu's variables.", Object.entries(opening.menus)), next("When it returns")], []],
  forward: (step) => [[f.columns(service(), f.line(at("path"), "Path", "Added to its address.")), f.flag(at("secret"), "Keep it secret", "Choose this if the application asks for a PIN."),
    f.field("Example replies", "Each starts a line with CON, or END for the last. The phone here shows them in turn.", f.entry("textarea", step.sample?.join("\n") ?? "",
      (text) => type(set(state.menu, at("sample"), text.trim() ? text.trim().split(/\n(?=CON |END )/) : undefined), at("sample")), f.tie(at("sample")))), failed("If it fails")], [longDial()]],
  switch: () => [[f.line(at("code"), "Service code", "Such as *456#."), failed("If it fails")], [
    f.template(at("pass"), "Text to hand over", "For that service. Subscribers do not see it."), f.flag(at("local"), "Switch at our own gateway", "Rather than at its central office.")]],
};
