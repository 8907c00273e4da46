// What each type of step is called, how a new one starts, and where it can lead.
import { conditionInWords } from "./clauses.js";
import { get, languagesOf, textIn } from "./data.js";

/** @import {Menu, Step} from "./data.js" */
/** @typedef {{name: string, help: string, icon: string, text?: boolean, next?: boolean, failed?: string, start?: Step}} Kind */

/** @type {Record<string, Kind>} */
export const kinds = {
  choice: { name: "Options", help: "A numbered list to choose from.", icon: "M9 6h11M9 12h11M9 18h11M4 6h.1M4 12h.1M4 18h.1", text: true },
  input: { name: "Question", help: "Asks for an amount, a PIN, a name.", icon: "M3 7h18v10H3zM7 10v4", text: true, next: true, failed: "Too many tries" },
  end: { name: "Last screen", help: "A message that ends the session.", icon: "M6 21V4h12l-3 4 3 4H6", text: true },
  charge: { name: "Charge", help: "Takes a payment.", icon: "M3 7h18v10H3zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5", next: true, failed: "Not paid", start: { rule: "" } },
  branch: { name: "Condition", help: "Goes one way or another.", icon: "M12 3l9 9-9 9-9-9z" },
  notice: { name: "Notice", help: "A message, and then goes on.", icon: "M4 5h16v11H10l-4 4v-4H4z", text: true, next: true },
  language: { name: "Language choice", help: "Lets subscribers pick a language.", icon: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18", text: true, next: true },
  call: { name: "Call a service", help: "Fetches or sends data.", icon: "M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4", next: true, failed: "Call failed", start: { service: "" } },
  set: { name: "Set values", help: "Keeps values for later.", icon: "M5 9h14M5 15h14", next: true, start: { values: { name: "" } } },
  split: { name: "A/B split", help: "Shares subscribers between ways.", icon: "M12 21v-8L5 5M12 13l7-8M5 10V5h5M19 10V5h-5" },
  "opt-out": { name: "Opt out", help: "Stops pushes to this subscriber.", icon: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M6 6l12 12", next: true },
  submenu: { name: "Run another menu", help: "And comes back afterwards.", icon: "M5 4h8v5H5zM12 15h8v5h-8zM8 9v8.5h4", next: true, start: { menu: "" } },
  return: { name: "Return", help: "To the menu that ran this one.", icon: "M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3", text: true },
  forward: { name: "Hand over", help: "To an Africa's Talking application.", icon: "M21 3 3 10l7 4 4 7zM10 14 21 3", failed: "Hand-over failed", start: { service: "" } },
  switch: { name: "Switch code", help: "Moves to another service code.", icon: "M10 4 8 20M16 4l-2 16M5 9h15M4 15h15", failed: "Switch failed", start: { code: "" } },
};

/** @param {Step} step */
export const canFail = (step) => ["charge", "call", "forward", "switch"].includes(step.type);

/** A text's first line, with each value named: money(total) is ‹total›. @param {string} text */
export const plain = (text) => text.replace(/(?:\{\{\s*currency\([^{}]*\)\s*\}\} ?)?\{\{\s*price\([^(){}]*\)\s*\}\}/g, "‹price›")
  .replace(/\{\{\s*(?:\w+\(([A-Za-z][\w.]*)\)|(.*?))\s*\}\}/gs, "‹$1$2›").trim().split("\n")[0];

/** What people call a step. @type {(menu: Menu, id: string) => string} */
export function nameOf(menu, id) {
  const step = get(menu.steps, [id]);
  if (!step) return "Nowhere yet";
  const subject = step.rule || step.menu || step.code || (step.service ?? "") + (step.path ?? "") || conditionInWords(step.cases?.[0]?.when ?? "");
  const kind = step.type === "branch" && subject ? "If" : kinds[step.type].name.replace(" a service", "");
  return step.title || plain(textIn(menu, step.text)) || (subject ? `${kind} ${plain(subject)}` : kinds[step.type].text && step.type !== "language" && step.type !== "return" ? `Empty ${kind.toLowerCase()}` : kind);
}

/** The keys that a choice's own options answer to. @type {(menu: Menu, step: Step) => string[]} */
export function keysOf(menu, step) {
  /** @type {Step[]} */
  const options = step.options ?? [];
  const taken = new Set([...options.map((option) => option.key), ...Object.values({ back: "0", more: "98", home: "00", ...menu.navigation })]);
  let number = 0;
  return options.map((option) => {
    if (option.key || step.list) return option.key || "#";
    while (taken.has(String(++number)));
    return String(number);
  });
}

/** @typedef {{field: string, to: string, label: string, key?: string, index?: number}} Exit Index is an option's. */

/** An edit leaves most steps as they were. @type {WeakMap<Step, {navigation: unknown, language: string, exits: Exit[]}>} */
const knownExits = new WeakMap();

/** The ways out of a step. @type {(menu: Menu, step: Step) => Exit[]} */
export function exitsOf(menu, step) {
  const [known, [language]] = [knownExits.get(step), languagesOf(menu)];
  if (known && known.navigation === menu.navigation && known.language === language) return known.exits;
  /** @type {Exit[]} */
  const exits = [];
  const add = (/** @type {string} */ field, /** @type {string} */ label, always = false, more = {}) => {
    const to = get(step, field.split(".")) ?? "";
    if (to || always) exits.push({ field, to, label, ...more });
  };
  const keys = keysOf(menu, step);
  if (step.type !== "choice") add("next", "");
  add("list.next", "Each entry");
  add("list.empty", "No entries");
  keys.forEach((key, index) => add(`options.${index}.next`, plain(textIn(menu, step.options[index].label)) || "New option", true, { key, index }));
  if (step.type === "choice") add("next", "");
  for (const i in step.cases) add(`cases.${i}.next`, Number(i) ? `Or if ${conditionInWords(step.cases[i].when ?? "") || "…"}` : "Yes", true);
  for (const i in step.arms) add(`arms.${i}.next`, `Group ${step.arms[i].name || Number(i) + 1}`, true);
  add("else", "Otherwise");
  add("failed", kinds[step.type].failed ?? "");
  knownExits.set(step, { navigation: menu.navigation, language, exits });
  return exits;
}
