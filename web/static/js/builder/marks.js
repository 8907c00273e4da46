// What the outline and the map show beside a step's name. A further kind of mark belongs here.
import { h } from "./dom.js";
import { state } from "./state.js";

/** Returns the marker for one drawing. @returns {(step: string) => HTMLElement[]} */
export function marker() {
  /** @type {Map<string | undefined, string>} */
  const worst = new Map();
  for (const { step, severity } of state.problems) if (worst.get(step) !== "error") worst.set(step, severity);
  return (step) => {
    const severity = worst.get(step);
    const words = severity === "error" ? "Has a problem" : "Has a warning";
    return severity
      ? [
          h(
            "span",
            { class: `mark ${severity}`, role: "img", "aria-label": words, title: words },
            severity === "error" ? "!" : "?",
          ),
        ]
      : [];
  };
}
