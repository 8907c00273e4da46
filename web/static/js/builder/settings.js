// The settings of the menu as a whole.
import { languageName, languagesOf, set } from "./data.js";
import { button, confirm, h, toast } from "./dom.js";
import * as f from "./fields.js";
import { usesTables } from "./kinds.js";
import { exitField } from "./links.js";
import { flush, saved } from "./saving.js";
import { address } from "./server.js";
import { state, type } from "./state.js";
import { addLanguage, pickLanguage, setLanguages } from "./translations.js";

const builtInWords = {
  back: "Back",
  more: "More",
  home: "Home",
  invalid: "Not valid. Try again.",
  empty: "Nothing to show.",
  sorry: "Sorry, something went wrong. Please try again later.",
  too_many_tries: "Too many tries. Please dial again.",
  time_up: "Time is up. Please dial again.",
  goodbye: "Thank you.",
  resume: "Continue where you left off?",
  continue: "Continue",
  restart: "Start again",
  unpaid: "We could not confirm your payment. Please check your airtime.",
};

/** Only steps that use a table say these. */
const tableWords = {
  letters: "Type the first letters.",
  more_letters: "Type more letters.",
  see_all: "See all",
  missing: "Sorry, we could not find that.",
  taken: "Sorry, this has already been taken.",
  used: "You have used this already.",
  none_left: "Sorry, there are none left.",
  capped: "Sorry, you have reached your limit.",
  blocked: "Too many wrong tries. Please try again tomorrow.",
};

/** @type {(key: string, label: string, help: string, usual: string, lengths: string) => HTMLElement} */
const duration = (key, label, help, usual, lengths) =>
  f.choice([key], label, help, [
    ["", usual],
    ...lengths
      .split(" ")
      .map((length) => [
        length,
        length.replace(
          /(\d+)(\w)/,
          (_, n, unit) => `${n} ${Reflect.get({ s: "second", m: "minute", h: "hour" }, unit)}${n === "1" ? "" : "s"}`,
        ),
      ]),
  ]);

function languages() {
  const all = languagesOf(state.menu);
  const without = (/** @type {string} */ code) => all.filter((other) => other !== code);
  const remove = async (/** @type {string} */ code) =>
    (await confirm(
      `Remove ${languageName(code)}?`,
      "Its translations go too, and so do the tests in it.",
      "Yes, remove",
    )) && setLanguages(without(code));
  const replace = async () => {
    const code = await pickLanguage();
    if (code) setLanguages([code]);
  };
  return h(
    "div",
    { class: "field", ...f.fieldAttribute(["languages"]) },
    h("h2", {}, "Languages"),
    all.map((code, i) =>
      h(
        "div",
        { class: "row" },
        languageName(code),
        i === 0
          ? h("span", { class: "badge" }, "Default")
          : [
              button("Make default", () => setLanguages([code, ...without(code)]), "small quiet accent"),
              button("Remove", () => remove(code), "small quiet danger"),
            ],
        all.length === 1 && button("It is written in another language", replace, "small quiet accent"),
      ),
    ),
    h("div", {}, button("Add a language", addLanguage)),
  );
}

async function discard() {
  if (!(await flush())) return;
  if (!saved.hasDraft) return toast("There are no changes to discard.");
  if (
    !(await confirm(
      "Discard the draft?",
      `Everyone's changes since version ${saved.version} will be lost.`,
      "Yes, discard",
    ))
  )
    return;
  const form = h(
    "form",
    { method: "post", action: address(`versions/${saved.version}/draft`) },
    h("input", { type: "hidden", name: "revision", value: saved.revision }),
  );
  document.body.appendChild(form).submit();
}

const given = () =>
  f.field(
    "Given variables",
    "What a push or another menu supplies, with commas between.",
    f.entry(
      "input",
      state.menu.given?.join(", ") ?? "",
      (names) => type(set(state.menu, ["given"], names.split(/[\s,]+/).filter(Boolean)), ["given"]),
      f.fieldAttribute(["given"]),
    ),
  );

export const settingsView = () =>
  h(
    "div",
    { class: "stack" },
    f.columns(f.line(["title"], "Name of the menu", "Subscribers never see it."), exitField(["start"], "First step")),
    languages(),
    duration(
      "resume",
      "Offer to continue a dropped session",
      "If the subscriber dials again within this time.",
      "Never",
      "2m 5m 15m 30m 1h 6h 24h",
    ),
    h(
      "div",
      { class: "row" },
      h(
        "a",
        { class: "button", href: address("export"), download: true, "data-after-saving": true },
        "Download the menu file",
      ),
      h("a", { class: "button", href: address("history#testers"), "data-after-saving": true }, "Test numbers"),
      saved.version > 0 && button("Discard the draft", discard, "danger"),
    ),
    f.fold(
      "navigation",
      "Keys for Back, More and Home",
      f.columns(
        f.line(["navigation", "back"], "Back", "0 if empty; none for off."),
        f.line(["navigation", "more"], "More", "98 if empty."),
        f.line(["navigation", "home"], "Home", "00 if empty; none for off."),
      ),
      f.flag(["navigation", "show_home"], "Show a line for Home", "Its key works either way."),
      exitField(["navigation", "home_step"], "Home leads to", "The first step"),
    ),
    f.fold(
      "words",
      "Built-in words",
      h(
        "p",
        { class: "help" },
        `What Starhash says by itself, in ${languageName(state.language)}. Leave one empty for the usual words.`,
      ),
      Object.entries({ ...builtInWords, ...(usesTables(state.menu) && tableWords) }).map(([word, usual]) =>
        f.field(usual, "", f.words(["words", word])),
      ),
    ),
    f.fold(
      "settings",
      "Advanced",
      f.columns(
        duration(
          "idle_timeout",
          "Time for one screen",
          "Then the session ends.",
          "The gateway's",
          "20s 30s 45s 1m 2m 5m 10m",
        ),
        duration("time_limit", "Time for a session", "Networks often allow less.", "3 minutes", "1m 2m 5m 10m 30m 1h"),
      ),
      given(),
    ),
  );
