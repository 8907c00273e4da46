// The form of a call step, which can try its request and keep the reply as the example.
import { set } from "./data.js";
import { button, dialog, fill, h, toast } from "./dom.js";
import * as f from "./fields.js";
import { advancedFields, at, control } from "./forms.js";
import { customise } from "./kinds.js";
import { messageOf, request } from "./server.js";
import { edit, state } from "./state.js";
import { ownVariables } from "./variables.js";

/** @import {Step} from "./data.js" */
/** @typedef {{values?: Record<string, string>, status: number, reply: any, failure: string}} Tried See web/menus/try.go. */

/** @type {(values?: Record<string, string>) => Promise<Tried>} */
const send = (values) => request("try", { document: state.menu, step: state.step, values });

/** Keeps a reply as an example, and gives it a variable if it has none. @type {(tried: Tried) => string} */
function keep({ reply, failure }) {
  const [sample, save, stem] = failure ? ["sample_error", "save_error", "refusal"] : ["sample", "save", "reply"];
  const taken = ownVariables().map(([name]) => name.split(".")[0]);
  let name = stem;
  for (let n = 2; taken.includes(name); n++) name = `${stem}${n}`;
  name = f.read(at(save)) ?? name;
  edit(set(set(state.menu, at(sample), reply), at(save), name));
  return name;
}

/** @param {Tried} tried */
function report(tried) {
  if (tried.reply == null) return toast("The service answered with nothing, so there is no example to keep.");
  toast(`The reply is now the example. Insert its fields into a text under ${keep(tried)}.`);
}

/** Asks for the values that the request reads, and stays open while the call fails. @param {Tried} first */
const tryWith = (first) =>
  dialog("Try this call", (close) => {
    const values = first.values ?? {};
    const outcome = h("div", { class: "stack tight", role: "alert" });
    /** @param {Tried} tried */
    const showFailure = (tried) =>
      fill(
        outcome,
        h("p", { class: "fault" }, tried.failure),
        tried.reply != null && h("p", { class: "mono" }, JSON.stringify(tried.reply).slice(0, 500)),
        tried.reply != null &&
          h(
            "div",
            {},
            button("Keep as the example refusal", () => close(keep(tried))),
          ),
      );
    const call = async () => {
      go.disabled = true;
      try {
        const tried = await send(values);
        if (tried.failure) showFailure(tried);
        else if (go.isConnected) close(report(tried));
      } catch (error) {
        fill(outcome, h("p", { class: "fault" }, messageOf(error)));
      }
      go.disabled = false;
    };
    const go = button("Send the request", call, "primary");
    if (first.failure) showFailure(first);
    return [
      h("p", { class: "muted" }, "This calls the real service. The reply is kept in the menu, so use a test number."),
      ...Object.keys(values).map((name) =>
        f.field(
          name,
          "",
          f.entry("input", values[name], (text) => (values[name] = text)),
        ),
      ),
      outcome,
      h("div", {}, go),
    ];
  });

async function tryCall() {
  const step = state.step;
  try {
    const first = await send();
    if (state.step !== step) return;
    if (first.values || first.failure) await tryWith(first);
    else report(first);
  } catch (error) {
    toast(`Not tried: ${messageOf(error)}`);
  }
}

const trying = () =>
  h(
    "div",
    { class: "row" },
    button("Try this call", tryCall),
    h("span", { class: "muted small" }, "Runs a GET, and keeps the reply as the example."),
  );

customise("call", {
  form: (/** @type {Step} */ step) => [
    [
      f.columns(control("service"), control("path")),
      control("query"),
      control("body"),
      control("save"),
      trying(),
      control("sample"),
      f.columns(control("next"), control("failed")),
    ],
    advancedFields(step),
  ],
});
