// Saves the draft as it changes. Until the server has an edit, the browser keeps it too.
import { conditionInWords } from "./clauses.js";
import { get, parse } from "./data.js";
import { button, byId, dialog, fill, h, toast } from "./dom.js";
import { kinds, nameOf } from "./kinds.js";
import { merge } from "./merge.js";
import { debounce, oneAtATime, messageOf, request } from "./server.js";
import { edit, load, on, opening, state } from "./state.js";

/** @import {Menu, Path} from "./data.js" */
/** @import {Saved} from "./state.js" */

/** What the server last had. */
export let saved = opening.saved;

const storagePrefix = `starhash.unsaved ${opening.person} ${state.menu.name} `;
// Each tab has a key of its own, so that two offline tabs do not write over each other.
const ownKey = storagePrefix + crypto.getRandomValues(new Uint32Array(1))[0];
let trouble = "";
let choosing = false;

/** @param {string} by */
const who = (by) => (by === opening.person ? "your other tab" : by);

const unsaved = () => state.menu !== saved.document;

function show() {
  const idleStatus = saved.hasDraft ? "Draft, saved" : `Version ${saved.version}, no changes`;
  fill(byId("saving"), trouble || choosing ? "Not saved" : unsaved() ? "Saving…" : idleStatus);
  if (byId("trouble").textContent !== trouble) fill(byId("trouble"), trouble);
  byId("trouble").hidden = !trouble;
}

function storeLocally() {
  try {
    if (unsaved()) localStorage.setItem(ownKey, JSON.stringify({ base: saved.document, mine: state.menu }));
    else localStorage.removeItem(ownKey);
    return true;
  } catch {
    return false;
  }
}

/** @type {(menu: Menu, value: any, key?: string) => string} */
function inWords(menu, value, key) {
  if (value == null) return "(removed)";
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (typeof value === "string" && key === "when") return conditionInWords(value);
  if (key === "type" && Object.hasOwn(kinds, value)) return kinds[value].name;
  if (typeof value !== "object") return get(menu.steps, [value]) ? nameOf(menu, value) : String(value);
  return value.label
    ? inWords(menu, value.label)
    : Object.entries(value)
        .map(([name, part]) => inWords(menu, part, name))
        .join(" · ");
}

/**
 * Joins my changes to the server's, and asks where they clash.
 * @type {(base: Menu, mine: () => Menu, theirs: Menu, by: string) => Promise<Menu>}
 */
async function join(base, mine, theirs, by) {
  /** @type {{path: Path, own: any, other: any}[]} */
  const clashes = [];
  const joined = merge(base, mine(), theirs, (path, own, other) => clashes.push({ path, own, other }));
  if (!clashes.length) return joined;
  const takeTheirs = new Set();
  const side = (
    /** @type {Path} */ path,
    /** @type {string} */ whose,
    /** @type {any} */ value,
    /** @type {() => unknown} */ change,
  ) =>
    h(
      "label",
      { class: "clash" },
      h("input", { type: "radio", name: path.join(), change, checked: whose === "Mine" }),
      h("strong", {}, whose),
      h("bdi", {}, inWords(whose === "Mine" ? mine() : theirs, value, path.at(-1))),
    );
  /** @type {boolean | undefined} */
  let settled;
  choosing = true;
  show();
  while (!settled) {
    takeTheirs.clear();
    settled = await dialog(
      "Two changes to the same thing",
      (close) => [
        h(
          "p",
          {},
          `While you were editing, ${who(by)} changed this draft too. All else is joined; choose what to keep here.`,
        ),
        clashes.map(({ path, own, other }) =>
          h(
            "fieldset",
            { class: "field" },
            h("legend", {}, path[0] === "steps" ? nameOf(base, path[1]) : "Settings of the menu"),
            side(path, "Mine", own, () => takeTheirs.delete(path.join())),
            side(path, "Theirs", other, () => takeTheirs.add(path.join())),
          ),
        ),
        h(
          "div",
          {},
          button("Keep these", () => close(true), "primary"),
        ),
      ],
      false,
    );
  }
  choosing = false;
  return merge(base, mine(), theirs, (path, own, other) => (takeTheirs.has(path.join()) ? other : own));
}

/** @param {Saved} newer */
async function catchUp(newer) {
  const joined = unsaved() ? await join(saved.document, () => state.menu, newer.document, newer.by) : newer.document;
  saved = newer;
  // Undoing past this point would take the other person's work away.
  state.past = [];
  state.future = [];
  load(joined);
  toast(`You now have the changes that ${who(newer.by)} made to this menu.`);
}

let checkForNewer = false;

const sync = oneAtATime(async () => {
  try {
    if (checkForNewer && !unsaved()) {
      const latest = await request("draft");
      if (latest.revision !== saved.revision) await catchUp(latest);
    }
    checkForNewer = false;
    while (unsaved()) {
      const document = state.menu;
      const answer = await request("draft", { document, revision: saved.revision });
      if (answer.document) await catchUp(answer);
      else saved = { ...answer, document };
    }
    trouble = "";
    storeLocally();
  } catch (error) {
    const kept = storeLocally()
      ? "Your changes are kept in this browser"
      : "Keep this page open: your changes are only here";
    trouble = unsaved() ? `${messageOf(error)} ${kept}, and will be saved as soon as they can be.` : "";
    if (trouble) retry();
  }
  show();
});
const retry = debounce(3000, sync);

/** Saves now, and reports whether the server has everything. */
export const flush = () => sync().then(() => !unsaved());

async function recover() {
  for (const key of Object.keys(localStorage).filter((key) => key.startsWith(storagePrefix) && key !== ownKey)) {
    const { base, mine } = parse(localStorage.getItem(key) ?? "");
    const joined = await join(base, () => mine, state.menu, saved.by);
    if (JSON.stringify(joined) !== JSON.stringify(state.menu)) {
      edit(joined);
      toast("Changes that had not been saved are back.");
    }
    if (storeLocally()) localStorage.removeItem(key);
  }
}

export function startSaving() {
  const soon = debounce(600, () => {
    storeLocally();
    sync();
  });
  on(["menu"], () => {
    show();
    soon();
  });
  addEventListener("online", sync);
  addEventListener("pagehide", storeLocally);
  addEventListener("focus", () => {
    checkForNewer = true;
    sync();
  });
  addEventListener("beforeunload", (event) => {
    if (unsaved() && (!storeLocally() || trouble)) event.preventDefault();
  });
  document.addEventListener("click", async (event) => {
    const link = event.target instanceof Element && event.target.closest("a[data-after-saving], .side a, a.back");
    if (!(link instanceof HTMLAnchorElement) || !unsaved()) return;
    event.preventDefault();
    if (await flush()) link.click();
  });
  show();
  recover();
}
