// Small tools for making elements. Strings always become text, never markup.

/** @typedef {Node | string | false | null | undefined} Leaf */
/** @typedef {Leaf | Leaf[]} Child */

/** @type {(parent: Element, ...children: Child[]) => void} */
export const fill = (parent, ...children) =>
  parent.replaceChildren(.../** @type {(Node | string)[]} */ (children.flat().filter(Boolean)));

/**
 * Is fill, but leaves alone the children that look the same, so that a click or a drag on one is not lost.
 * @type {(parent: Element, ...children: (HTMLElement | false | "" | (HTMLElement[]))[]) => void}
 */
export function refill(parent, ...children) {
  const fresh = /** @type {HTMLElement[]} */ (children.flat().filter(Boolean));
  const old = [...parent.children];
  fresh.forEach((child, i) => (old[i] ? old[i].isEqualNode(child) || old[i].replaceWith(child) : parent.append(child)));
  for (const spare of old.slice(fresh.length)) spare.remove();
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, any>} attributes A function listens for the event of that name.
 * @param {Child[]} children
 */
function make(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, ...children);
  return element;
}

/**
 * @type {<K extends keyof HTMLElementTagNameMap>(
 *   tag: K,
 *   attributes?: Record<string, any>,
 *   ...children: Child[]
 * ) => HTMLElementTagNameMap[K]}
 */
export const h = (tag, attributes = {}, ...children) => make(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Record<string, any>, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  make(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} path An outline on a grid of 24. */
export const icon = (path) =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: path }));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @type {(
 *   words: Child,
 *   click: (event: Event) => unknown,
 *   look?: string,
 *   attributes?: Record<string, any>
 * ) => HTMLButtonElement}
 */
export const button = (words, click, look = "small", attributes = {}) =>
  h("button", { type: "button", class: `button ${look}`, click, ...attributes }, words);

/** @type {(name: string, click: () => unknown) => HTMLButtonElement} */
export const removeButton = (name, click) =>
  button(icon("M6 6l12 12M18 6 6 18"), click, "small quiet", { "aria-label": name, title: name });

/**
 * @type {(
 *   choices: string[][],
 *   value: string,
 *   pick: (value: string) => unknown,
 *   attributes?: Record<string, any>
 * ) => HTMLSelectElement}
 */
export function select(choices, value, pick, attributes = {}) {
  const all = choices.some(([known]) => known === value) ? choices : [[value, value || "Choose…"], ...choices];
  const list = h(
    "select",
    { change: () => pick(list.value), ...attributes },
    all.map(([key, words]) => h("option", { value: key, selected: key === value }, words)),
  );
  return list;
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Shows a dialog until it is closed.
 * @template T
 * @param {string} title
 * @param {(close: (answer?: T) => void) => Child[]} content
 * @param {boolean} optional Whether it offers to close without an answer.
 * @returns {Promise<T | undefined>}
 */
export function dialog(title, content, optional = true) {
  return new Promise((resolve) => {
    /** @type {(answer?: T) => void} */
    const close = (answer) => {
      box.close();
      box.remove();
      resolve(answer);
    };
    const box = h(
      "dialog",
      { class: "builder-dialog stack", "aria-label": title, cancel: () => close() },
      h("h2", {}, title),
      ...content(close),
      optional && removeButton("Close", () => close()),
    );
    document.body.append(box);
    box.showModal();
  });
}

/** @type {(title: string, words: string, action: string) => Promise<boolean | undefined>} */
export const confirm = (title, words, action) =>
  dialog(title, (close) => [
    h("p", {}, words),
    h(
      "div",
      { class: "row" },
      button(action, () => close(true), "danger"),
      button("Cancel", () => close(false), ""),
    ),
  ]);

let toastTimer = 0;

/** @param {string} words */
export function toast(words) {
  fill(byId("toast"), words);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(byId("toast")), 7000);
}
