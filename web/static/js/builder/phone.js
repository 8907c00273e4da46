// The phone beside the editor. The server replays its walk on the draft, so it keeps only the answers.
import { equal, set } from "./data.js";
import { button, byId, fill, h, refill, select } from "./dom.js";
import { checkbox, entry, field, fold } from "./fields.js";
import { usesLuck } from "./formulas.js";
import { effectOf, usesTables } from "./kinds.js";
import { showMeter } from "./meter.js";
import { debounce, oneAtATime, messageOf, request } from "./server.js";
import { go, on, opening, state } from "./state.js";
import { saveTest } from "./tests.js";

/**
 * @typedef {{
 *   step: string,
 *   text: string,
 *   notice: boolean,
 *   over: boolean,
 *   effects: string[] | null,
 *   mistake: string,
 *   dear?: string,
 *   recorded?: object,
 *   claimed?: object,
 * }} Turn
 */
/** @typedef {{send: string, fail: string[] | null}} Move */
/**
 * @typedef {{
 *   from: string,
 *   moves: Move[],
 *   turns: Turn[],
 *   variables: Record<string, string>,
 *   meter: import("./meter.js").Meter | null,
 *   time: string,
 *   prices: Record<string, string>,
 *   tables?: Record<string, {rows: object[]}>,
 * }} View
 */
/**
 * @typedef {{
 *   msisdn: string,
 *   language: string,
 *   dial?: string[],
 *   variables?: object,
 *   replies?: object,
 *   seed?: string,
 *   from: string,
 *   moves: Move[],
 * }} Walk
 */

/** @type {Walk} */
let walk = { ...opening.walk, from: opening.phone.from, moves: opening.phone.moves };
const simulated = { gateway: "", charges: false, calls: false, tables: false };
/** @type {View | undefined} */
let view;
/** Answers that the server has yet to see; null dials again. @type {(string | null)[]} */
const typed = [];
/** Set while the editor follows the phone. Otherwise the phone shows the editor's step. */
let editorFollows = false;

const failing = () =>
  Object.keys(state.menu.steps).filter((id) => {
    const effect = effectOf(state.menu.steps[id]);
    return effect && simulated[effect];
  });

/** The seed that someone has typed. Without one, each dial is luck anew. */
let fixedSeed = "";

const nextSeed = () => (usesLuck(state.menu) ? fixedSeed || String(Math.ceil(Math.random() * 1e6)) : undefined);

/** @param {View} view */
function draw({ turns, from, variables }) {
  const turn = turns[turns.length - 1];
  fill(
    byId("screen"),
    turn.mistake
      ? "This part is not finished yet."
      : turn.text || (turn.over ? "(No screen: the session moves on.)" : ""),
  );
  byId("screen").classList.toggle("idle", Boolean(turn.mistake));
  byId("send").disabled = turn.over;
  fill(byId("send"), turn.notice ? "OK" : "Send");
  byId("answer").placeholder = turn.over ? "Session ended" : "Your answer";
  refill(
    byId("phone-notes"),
    turn.mistake &&
      h("p", { class: "fault" }, turn.mistake.replace(/^.*\b(no step|link)\b.*$/, "a step leads nowhere yet")),
    turn.dear ? h("p", { class: "fault" }, turn.dear) : "",
    from && h("p", { class: "muted" }, "Started at this step, so earlier answers are missing."),
    (turn.effects ?? []).map((effect) => h("p", { class: "muted" }, `Simulated ${effect}`)),
    Object.keys(variables).length > 0 &&
      h(
        "dl",
        { class: "facts", "aria-label": "Variables" },
        Object.entries(variables).flatMap(([name, value]) => [
          h("dt", { title: name }, name),
          h("dd", { title: value }, value),
        ]),
      ),
    !from && !turn.mistake && button("Save this walk as a test", () => view && saveTest(walk, view)),
  );
}

const refresh = oneAtATime(async () => {
  const answers = typed.splice(0);
  for (const send of answers) {
    if (send === null) walk = { ...walk, from: "", moves: [], seed: nextSeed() };
    walk = { ...walk, moves: [...walk.moves, { send: send ?? "", fail: failing() }] };
  }
  editorFollows ||= answers.length > 0;
  walk = { ...walk, language: state.language };
  const asked = walk;
  try {
    /** @type {View} */
    const answer = await request("phone", {
      document: state.menu,
      walk,
      step: editorFollows ? "" : state.step,
      gateway: simulated.gateway,
    });
    if (walk === asked) walk = { ...walk, from: answer.from, moves: answer.moves };
    view = answer;
    draw(view);
    const step = view.turns.at(-1)?.step;
    if (answers.length && editorFollows && step && step !== state.step) {
      followed = step;
      go(step);
    }
    meter();
  } catch (error) {
    fill(byId("phone-notes"), h("p", { class: "fault" }, messageOf(error)));
    if (error instanceof Error && error.cause) retry();
  }
});
/** Catches up with what was edited while the server could not be reached. */
const retry = debounce(3000, refresh);
let followed = "";

const meter = () => showMeter(view?.turns.at(-1)?.step === state.step ? view.meter : null);

/** @param {string | null} answer */
function send(answer) {
  typed.push(answer);
  byId("answer").value = "";
  refresh();
}

/** @type {(path: string[], value: any) => void} */
function adjust(path, value) {
  walk = set(walk, path, value);
  refresh();
}

function settings() {
  const fails = (/** @type {"charges" | "calls" | "tables"} */ what) =>
    checkbox(`Make ${what} fail`, "", simulated[what], (on) => (simulated[what] = on));
  const gateways = [["", "Standard, 160 characters"], ...opening.gateways.map((name) => [name, name])];
  const pick = (/** @type {string} */ gateway) => {
    simulated.gateway = gateway;
    refresh();
  };
  fill(
    byId("phone-settings"),
    fold(
      "phone",
      "Try it another way",
      h("div", { class: "stack tight" }, fails("charges"), fails("calls"), usesTables(state.menu) && fails("tables")),
      field("Gateway", "Each has its own room on a screen.", select(gateways, simulated.gateway, pick)),
      field(
        "Subscriber's number",
        "With its country code.",
        entry("input", walk.msisdn, (number) => adjust(["msisdn"], number.replace(/\D/g, ""))),
      ),
      field(
        "Long dial",
        "What follows the code, such as 1*2.",
        entry("input", walk.dial?.join("*") ?? "", (parts) => {
          walk = { ...walk, dial: parts.split(/[*#]/).filter(Boolean) };
          send(null);
        }),
      ),
      usesLuck(state.menu) &&
        field(
          "Luck",
          "Any number, to get the same luck on each dial.",
          entry("input", fixedSeed, (seed) => {
            fixedSeed = seed.trim();
            adjust(["seed"], nextSeed());
          }),
        ),
      (state.menu.given ?? []).map((/** @type {string} */ name) =>
        field(
          name,
          "As a push would give it.",
          entry("input", Reflect.get(walk.variables ?? {}, name) ?? "", (value) => adjust(["variables", name], value)),
        ),
      ),
    ),
    h(
      "p",
      { class: "help" },
      "This phone never charges or calls anything.",
      usesTables(state.menu) && " It reads the real rows of tables, and writes none.",
    ),
  );
}

export function startPhone() {
  byId("handset").addEventListener("submit", (event) => {
    event.preventDefault();
    send(byId("answer").value);
  });
  byId("redial").addEventListener("click", () => {
    send(null);
    byId("answer").focus();
  });
  const needs = () => [state.menu.given, usesTables(state.menu), usesLuck(state.menu)];
  let drawnFor = needs();
  on(["menu", "language"], () => {
    editorFollows = false;
    if (!equal(drawnFor, needs())) settings();
    drawnFor = needs();
    refresh();
  });
  on(["step"], () => {
    if (followed !== state.step) {
      editorFollows = false;
      refresh();
    }
    followed = "";
  });
  on(["tables"], refresh);
  on(["shape"], meter);
  settings();
  view = opening.phone;
  draw(view);
  meter();
}
