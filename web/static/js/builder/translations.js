// Every text beside its translation, and the round trip to a translator.
import { byLanguage, get, languageName, languagesOf, pathOf, set, setText, textIn } from "./data.js";
import { button, counted, dialog, fill, h, select, toast } from "./dom.js";
import { insertStep } from "./edits.js";
import { checkbox, entry, insert, words } from "./fields.js";
import { fieldsOf, nameOf, textsOf } from "./kinds.js";
import { asRead, asWords, reading, valuesIn } from "./reading.js";
import { flush } from "./saving.js";
import { address, messageOf, request } from "./server.js";
import { announce, edit, on, state } from "./state.js";
import { inOrder } from "./tree.js";

/** @import {Test} from "./tests.js" */

const common =
  "en fr sw ar pt es am ha yo ig zu xh af so rw lg ny sn wo ln mg om ti st tn hi ur bn ne si ta fa ps id ms tl vi th km my zh ru uk tr de".split(
    " ",
  );
const pageSize = 100;
const progress = h("div", { class: "row" });
let onlyMissing = false;
let shown = pageSize;

/** Texts with no words, such as one that is only a variable, need no translation. */
const translatable = () =>
  textsOf(state.menu, inOrder(state.menu)).filter(({ path }) =>
    /\p{L}/u.test(textIn(state.menu, get(state.menu, path)).replace(/\{\{.*?\}\}/gs, "")),
  );

/** @param {string} language */
function use(language) {
  state.language = language;
  announce("language", "shape");
}

/** Sets the languages, the first being the default, and drops the texts of any other. @param {string[]} languages */
export function setLanguages(languages) {
  let menu = set(state.menu, ["languages"], languages);
  const kept = (/** @type {object} */ map) =>
    Object.fromEntries(Object.entries(map).filter(([code]) => languages.includes(code)));
  const old = languagesOf(state.menu)[0];
  for (const { path } of textsOf(state.menu)) {
    const text = byLanguage(state.menu, get(menu, path));
    menu = set(menu, path, kept({ ...(text[old] && { [languages[0]]: text[old] }), ...text }));
  }
  for (const [id, step] of Object.entries(menu.steps)) {
    for (const field of fieldsOf(step, "language-names")) menu = set(menu, pathOf(id, field), kept(step[field]));
  }
  edit(
    set(
      menu,
      ["tests"],
      menu.tests?.filter(
        (/** @type {{language?: string}} */ test) => !test.language || languages.includes(test.language),
      ),
    ),
  );
}

/** The code of the language that some words name, or the words themselves if they are a code. @param {string} words */
function codeOf(words) {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const two = letters.flatMap((first) => letters.map((second) => first + second));
  const all = [...common, ...two, ...two.flatMap((start) => letters.map((last) => start + last))];
  return (
    all.find((code) => languageName(code).toLowerCase() === words.toLowerCase()) ??
    /^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$/.exec(words)?.[0]
  );
}

/** @returns {Promise<string | undefined>} */
export const pickLanguage = () =>
  dialog("Choose a language", (close) => {
    const list = select(
      common.map((code) => [code, languageName(code)]).sort((a, b) => a[1].localeCompare(b[1])),
      "",
      () => {},
      { "aria-label": "Language" },
    );
    const other = entry("input", "", () => {}, {
      "aria-label": "Another language",
      placeholder: "Or another language's name or code, such as Kikuyu or pt-BR",
    });
    const fault = h("p", { class: "fault", role: "alert" });
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      const typed = other.value.trim();
      const code = typed ? codeOf(typed) : list.value;
      if (code) close(code);
      else
        fill(
          fault,
          typed
            ? `No language is known as “${typed}”. Write its name in English, or its code of two or three small letters.`
            : "Choose a language, or write one.",
        );
    };
    return [
      h(
        "form",
        { class: "stack", submit },
        list,
        other,
        fault,
        h("div", {}, h("button", { class: "button primary" }, "Use this language")),
      ),
    ];
  });

export async function addLanguage() {
  const code = await pickLanguage();
  if (!code) return;
  if (!languagesOf(state.menu).includes(code)) edit(set(state.menu, ["languages"], [...languagesOf(state.menu), code]));
  use(code);
}

/** @param {HTMLInputElement} picker */
async function upload(picker) {
  const form = new FormData();
  form.set("file", picker.files?.[0] ?? "");
  picker.value = "";
  try {
    if (!(await flush())) return;
    const { changes, notes } = await request("translations", form);
    let { menu } = state;
    for (const { step, field, language, value } of changes ?? [])
      if (get(menu, pathOf(step, field))) menu = setText(menu, pathOf(step, field), language, value);
    if (menu !== state.menu) edit(menu);
    const outcome = `${counted(changes?.length ?? 0, "translation")} taken from the file`;
    if (notes) await dialog(outcome, () => notes.map((/** @type {string} */ note) => h("p", {}, note)));
    else toast(`${outcome}.`);
  } catch (error) {
    await dialog("That file cannot be used", () => [h("p", { class: "sentence" }, messageOf(error))]);
  }
}

const target = () => (state.language === languagesOf(state.menu)[0] ? languagesOf(state.menu)[1] : state.language);

function drawProgress() {
  if (state.view !== "Translations") return;
  const texts = translatable();
  fill(
    progress,
    languagesOf(state.menu)
      .slice(1)
      .map((code) => {
        const done = texts.filter(({ path }) => textIn(state.menu, get(state.menu, path), code).trim()).length;
        return button(
          [
            languageName(code),
            h("progress", { value: done, max: texts.length, "aria-hidden": "true" }),
            `${done} of ${texts.length}`,
          ],
          () => use(code),
          "",
          { "aria-pressed": String(code === target()) },
        );
      }),
    button("Add a language", addLanguage, ""),
  );
}
on(["menu"], drawProgress);

/**
 * Makes a saved walk answer a new first screen with its own language, so that it still tests the same way.
 * @type {(test: Test) => Test}
 */
function pastLanguageChoice(test) {
  const send = String(Math.max(languagesOf(state.menu).indexOf(test.language), 0) + 1);
  if (test.dial?.length) return { ...test, dial: [send, ...test.dial] };
  const [first, ...rest] = test.turns ?? [];
  return {
    ...test,
    turns: [{ ends: false }, ...(first?.send === undefined ? [{ ...first, send }] : [{ send }, first]), ...rest],
  };
}

function choiceOffer() {
  if (Object.values(state.menu.steps).some((step) => step.type === "language")) return null;
  const ask = () => {
    const [menu, id] = insertStep(state.menu, ["start"], "language");
    edit(set(set(menu, pathOf(id, "once"), true), ["tests"], menu.tests?.map(pastLanguageChoice)), id);
  };
  return h(
    "p",
    { class: "notice offer" },
    "Subscribers cannot choose a language in this menu yet.",
    button("Ask on their first dial", ask),
  );
}

/**
 * A button for each of the original's values that its translation lacks.
 * @type {(original: string, control: HTMLInputElement) => HTMLElement}
 */
function missingValues(original, control) {
  const buttons = h("div", {});
  const draw = () =>
    fill(
      buttons,
      [...new Set(valuesIn(original))]
        .filter((value) => !control.value.includes(value))
        .map((value) => button(`Insert ${asWords(value)}`, () => insert(control, value), "small quiet accent")),
    );
  control.addEventListener("input", draw);
  draw();
  return buttons;
}

export function translationsView() {
  const first = languagesOf(state.menu)[0];
  const language = target();
  if (!language) {
    return h(
      "div",
      { class: "empty" },
      h("h2", {}, `This menu is in ${languageName(first)} only`),
      h("p", {}, "Add a language, then translate here or send a spreadsheet to a translator."),
      button("Add a language", addLanguage, "primary"),
    );
  }
  drawProgress();
  const texts = translatable().filter(
    ({ path }) => !onlyMissing || !textIn(state.menu, get(state.menu, path), language).trim(),
  );
  const rows = texts.slice(0, shown).flatMap(({ step, path }, i) => {
    const original = textIn(state.menu, get(state.menu, path));
    const focus = () => {
      Object.assign(state, { language, step: step || state.step });
      announce("step", "language");
    };
    const control = words(path, { "aria-label": `${asWords(original)} in ${languageName(language)}`, focus }, language);
    control.placeholder = "";
    return [
      step !== texts[i - 1]?.step &&
        h("tr", {}, h("th", { colspan: 2, scope: "rowgroup" }, step ? nameOf(state.menu, step) : "Built-in words")),
      h(
        "tr",
        {},
        h("td", { dir: "auto", lang: first }, asRead(original)),
        h("td", {}, control, reading(control), missingValues(original, control)),
      ),
    ];
  });
  const picker = h("input", {
    type: "file",
    accept: ".xlsx,.csv,.tsv,.txt",
    class: "visually-hidden",
    change: () => upload(picker),
  });
  const download = (/** @type {string} */ format) =>
    h(
      "a",
      {
        class: "button small",
        href: address(`translations?format=${format}`),
        download: true,
        "data-after-saving": true,
      },
      `Download ${format.toUpperCase()}`,
    );
  return h(
    "div",
    { class: "stack" },
    progress,
    choiceOffer(),
    h(
      "div",
      { class: "row spread" },
      checkbox("Only what is missing", "", onlyMissing, (on) => {
        onlyMissing = on;
        announce("shape");
      }),
      h(
        "div",
        { class: "row" },
        download("xlsx"),
        download("csv"),
        h("label", { class: "button small" }, picker, "Upload translations"),
      ),
    ),
    h(
      "table",
      { class: "grid texts" },
      h("thead", {}, h("tr", {}, h("th", {}, languageName(first)), h("th", {}, languageName(language)))),
      h("tbody", {}, rows),
    ),
    texts.length > shown &&
      button(
        `Show more of the ${texts.length}`,
        () => {
          shown += pageSize;
          announce("shape");
        },
        "",
      ),
  );
}
