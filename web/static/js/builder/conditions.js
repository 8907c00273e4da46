// A condition as rows of field, comparison and value, or else as the expression that it is.
import { chance, comparisons, oddsOf, readClauses, write } from "./clauses.js";
import { set } from "./data.js";
import { button, fill, h, removeButton, select } from "./dom.js";
import { entry, input, inserter, read, fieldAttribute } from "./fields.js";
import { state, type } from "./state.js";
import { variables } from "./variables.js";

/** @import {Clause} from "./clauses.js" */

/** The entry for chance in the list of fields. No variable can have this name. */
const luck = "?";

/** @type {(path: string[], label: string, required?: boolean) => HTMLElement} */
export function condition(path, label, required = false) {
  const box = h("fieldset", { class: "field condition", ...fieldAttribute(path) });
  const blank = () => ({ name: "", test: "==", value: "" });
  const draw = (/** @type {ReturnType<typeof readClauses>} */ form) => {
    const legend = h("legend", {}, label);
    if (!form) {
      const help = h("p", { class: "help" }, 'Such as: amount > 100 and now.weekday in ["sat", "sun"]');
      const back = () =>
        readClauses(read(path) ?? "")
          ? draw(readClauses(read(path) ?? ""))
          : fill(help, "This expression is more than the simple form can show.");
      return fill(
        box,
        legend,
        input(path, undefined, { class: "mono", "aria-label": "Expression", "data-field": null }),
        help,
        h("div", {}, button("Use the simple form", back, "small quiet accent")),
      );
    }
    if (required && !form.clauses.length) form.clauses.push(blank());
    const store = () =>
      type(
        set(
          state.menu,
          path,
          form.clauses
            .filter((c) => c.name)
            .map(write)
            .join(` ${form.joint} `) || undefined,
        ),
        path,
      );
    const redraw = (/** @type {Partial<typeof form>} */ part) => {
      Object.assign(form, part);
      store();
      draw(form);
    };
    const rows = form.clauses.map((c, i) => {
      const update = (/** @type {Partial<Clause>} */ part) => {
        Object.assign(c, part);
        value.hidden = ["yes", "no"].includes(c.test);
        store();
      };
      const replace = (/** @type {Clause} */ other) => redraw({ clauses: form.clauses.with(i, other) });
      const odds = oddsOf(c);
      const pick = (/** @type {string} */ name) => {
        if (name === luck) replace(chance(10));
        else if (odds) replace({ ...blank(), name });
        else update({ name });
      };
      const subject = select([...variables(), [luck, "Luck, as in an instant win"]], odds ? luck : c.name, pick, {
        "aria-label": "Field",
      });
      const remove = removeButton("Remove this comparison", () => redraw({ clauses: form.clauses.toSpliced(i, 1) }));
      if (odds) {
        const typed = (/** @type {string} */ text) => {
          if (!/^[1-9]\d*$/.test(text)) return;
          Object.assign(c, chance(text));
          store();
        };
        const times = entry("input", odds, typed, { type: "number", min: 1, "aria-label": "1 time in" });
        return h("div", { class: "clause" }, subject, h("span", { class: "muted" }, "1 time in"), times, remove);
      }
      const value = entry("input", c.value, (value) => update({ value }), {
        "aria-label": "Value",
        placeholder: "Value",
        hidden: ["yes", "no"].includes(c.test),
      });
      const insert = inserter(value);
      fill(insert, "{ }");
      insert.title = insert.ariaLabel = "Compare with a variable or a price";
      return h(
        "div",
        { class: "clause" },
        subject,
        select(comparisons, c.test, (test) => update({ test }), { "aria-label": "Comparison" }),
        value,
        insert,
        remove,
      );
    });
    fill(
      box,
      legend,
      rows,
      h(
        "div",
        { class: "row" },
        rows.length > 1 &&
          select(
            [
              ["and", "All must hold"],
              ["or", "Any may hold"],
            ],
            form.joint,
            (joint) => redraw({ joint }),
            { "aria-label": "How they combine" },
          ),
        button("Add a comparison", () => redraw({ clauses: [...form.clauses, blank()] }), "small quiet accent"),
        button("Write an expression", () => draw(null), "small quiet accent"),
      ),
    );
  };
  draw(readClauses(read(path) ?? ""));
  return box;
}
