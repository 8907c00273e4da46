// The half of the harness that runs in the page. Go calls the exported
// functions with the scope first, and calls again for as long as they throw.

/** @typedef {{x: number, y: number}} Point */

const controls =
  "a[href], button, summary, label, input[type=submit], input[type=button], [tabindex], [role=button], [role=link], " +
  "[role=tab], [role=menuitem], [role=option], [role=treeitem]";
const looksLikeSelector = /^([#.[][a-z_]|[a-z][a-z0-9-]*[#.[:][a-z_])/i;

/** @param {string | null | undefined} text */
const tidy = (text) => (text ?? "").replace(/\s+/g, " ").trim();

/** @param {Element} element */
const visible = (element) => element.checkVisibility({ visibilityProperty: true });

/** @param {Element} element */
const shownText = (element) => (element instanceof HTMLElement ? element.innerText : (element.textContent ?? ""));

/**
 * An open modal dialog is the default scope, since the rest cannot be used.
 * @param {string} scope
 * @param {string} selector
 */
function all(scope, selector) {
  const roots = [
    ...document.querySelectorAll(scope || (document.querySelector("dialog:modal") ? "dialog:modal" : ":root")),
  ];
  return [...document.querySelectorAll(selector)].filter((element) => roots.some((root) => root.contains(element)));
}

/**
 * Everything that a user might call an element.
 * @param {Element} element
 */
function names(element) {
  const found = ["aria-label", "title", "placeholder"].map((name) => element.getAttribute(name));
  const labelledBy = (element.getAttribute("aria-labelledby") ?? "").split(" ");
  found.push(labelledBy.map((id) => document.getElementById(id)?.textContent).join(" "));
  if (element.matches("input, textarea, select")) {
    const field = /** @type {HTMLInputElement} */ (element);
    // A label may wrap its field and a line of help; its first line is the name.
    for (const label of field.labels ?? []) {
      found.push(label.innerText, label.innerText.trim().split("\n")[0], label.firstChild?.textContent ?? null);
    }
    if (["submit", "button"].includes(field.type)) found.push(field.value);
  } else {
    found.push(shownText(element), element.textContent);
  }
  return found.map(tidy).filter(Boolean);
}

/**
 * @param {string} scope
 * @param {string} kinds A selector for the elements that have names.
 * @param {string} target A name, words that only one name has, or a selector.
 * @param {(element: Element) => boolean} usable
 */
function find(scope, kinds, target, usable = visible) {
  const candidates = all(scope, kinds).filter(usable);
  const innermost = (/** @type {Element[]} */ list) => list.filter((a) => !list.some((b) => a !== b && a.contains(b)));
  const named = (/** @type {(name: string) => boolean} */ test) =>
    innermost(candidates.filter((c) => names(c).some(test)));

  const exact = named((name) => name === tidy(target));
  if (exact.length > 0) return exact[0];
  // A region that merely takes focus has the words of everything in it.
  const partial = named((name) => ` ${name} `.includes(` ${tidy(target)} `)).filter(
    (c) => !c.matches(":is(main, div, section):not([role])"),
  );
  if (partial.length === 1) return partial[0];
  const selected = looksLikeSelector.test(target) && all(scope, target).find(usable);
  if (selected) return selected;
  const offered = (partial.length > 0 ? partial : candidates).map((c) =>
    JSON.stringify(names(c)[0]?.slice(0, 60) ?? c.localName),
  );
  throw new Error(
    `${partial.length > 0 ? "several match" : "nothing matches; the page offers"}: ${offered.join(", ")}`,
  );
}

/**
 * @template {Element} T
 * @param {T} element
 */
function enabled(element) {
  if (element.matches(":disabled, [aria-disabled=true]")) throw new Error("it is disabled");
  return element;
}

/**
 * Where a mouse can hit the element, once it has stopped moving.
 * @param {Element} element
 * @returns {Promise<Point>}
 */
async function pointOn(element) {
  const centre = () => {
    const box = element.getClientRects()[0] ?? new DOMRect();
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  };
  const hit = () => element.contains(document.elementFromPoint(centre().x, centre().y));
  if (!hit()) element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  const before = centre();
  await nextFrame();
  const { x, y } = centre();
  if (x !== before.x || y !== before.y) throw new Error("it is moving");
  if (!hit()) throw new Error(`it is covered by ${document.elementFromPoint(x, y)?.outerHTML.slice(0, 120)}`);
  return { x, y };
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} value
 */
function setValue(field, value) {
  field.value = value;
  for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
}

/** Fields are often hidden behind a styled label. @param {Element} field */
function labelOrSelfVisible(field) {
  const { labels } = /** @type {HTMLInputElement} */ (field);
  return [field, ...(labels ?? [])].some(visible);
}

/** @returns {Promise<void>} */
export const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** @type {(scope: string, target: string) => Promise<Point>} */
export const clickPoint = (scope, target) => pointOn(enabled(find(scope, controls, target)));

/**
 * Where to click so that a box becomes as wanted, or null if it already is.
 * @param {string} scope
 * @param {string} label
 * @param {boolean} checked
 */
export async function togglePoint(scope, label, checked) {
  const box = /** @type {HTMLInputElement} */ (find(scope, "[type=checkbox], [type=radio]", label, labelOrSelfVisible));
  if (box.checked === checked) return null;
  return pointOn(enabled(box)).catch((error) =>
    box.labels?.length && !box.disabled ? pointOn(box.labels[0]) : Promise.reject(error),
  );
}

/**
 * Selects a field's text and returns true, or sets a picker and returns false.
 * @param {string} scope
 * @param {string} label
 * @param {string} text
 */
export function prepareField(scope, label, text) {
  const field = /** @type {HTMLInputElement} */ (enabled(find(scope, "input, textarea", label)));
  if (field.readOnly) throw new Error("it is read-only");
  field.focus();
  if (["date", "datetime-local", "month", "week", "time", "color", "range"].includes(field.type)) {
    setValue(field, text);
    if (field.value !== text) throw new Error(`a ${field.type} field does not take this value`);
    return false;
  }
  field.select();
  return true;
}

/** @type {(scope: string, label: string, wanted: string) => void} */
export const choose = (scope, label, wanted) => {
  const list = /** @type {HTMLSelectElement} */ (enabled(find(scope, "select", label)));
  const options = [...list.options];
  const option = options.find((o) => tidy(o.text) === wanted) ?? options.find((o) => o.value === wanted);
  if (!option) throw new Error(`its options are: ${options.map((o) => o.text).join(", ")}`);
  list.focus();
  setValue(list, enabled(option).value);
};

/** @type {(scope: string, label: string) => Element} */
export const fileField = (scope, label) => enabled(find(scope, "input[type=file]", label, labelOrSelfVisible));

/** @type {(scope: string, label: string) => string} */
export const fieldValue = (scope, label) =>
  /** @type {HTMLInputElement} */ (find(scope, "input, textarea, select", label)).value;

/** @type {(scope: string, selector: string) => string} */
export const textOf = (scope, selector) => {
  const element = all(scope, selector).find(visible);
  if (!element) throw new Error("no visible element matches");
  return shownText(element).trim();
};

/** @type {(scope: string, text: string, wanted: boolean) => void} */
export const requireText = (scope, text, wanted) => {
  const roots = [...document.querySelectorAll(scope || "body")].filter(visible);
  if (roots.some((root) => tidy(shownText(root)).includes(tidy(text))) !== wanted) {
    throw new Error(wanted ? "it is not shown" : "it is still shown");
  }
};

export const address = () => location.href;

export const pageText = () => `${location.href}\n${document.body?.innerText.slice(0, 4000)}`;

export const pageHeight = () => Math.min(8000, Math.max(innerHeight, document.documentElement.scrollHeight));

/** Colours are only final once their transitions have run. */
export async function finishAnimations() {
  await nextFrame();
  for (const animation of document.getAnimations()) {
    if (animation instanceof CSSTransition) animation.finish();
  }
}

/** @param {string} scope */
export async function accessibilityFindings(scope) {
  /** @type {typeof import("axe-core")} */
  const axe = Reflect.get(globalThis, "axe");
  // Preloading would fetch style sheets, which the page's policy may forbid.
  const { violations } = await axe.run(scope || document, { preload: false, resultTypes: ["violations"] });
  return violations.flatMap((v) => v.nodes.map((node) => `${v.id}: ${v.help}: ${node.html}\n${node.failureSummary}`));
}
