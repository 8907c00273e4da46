// A menu as data. It is never changed in place, so undo keeps old ones cheaply and views compare by identity.

/** @typedef {Record<string, any>} Step */
/** @typedef {{name: string, start: string, steps: Record<string, Step>} & Record<string, any>} Menu */
/** @typedef {string[]} Path */

/** A number that keeps its spelling, such as 10.50. */
export class Exact {
  /** @param {string} source */
  constructor(source) {
    this.source = source;
  }
  toString() {
    return this.source;
  }
  toJSON() {
    return Reflect.get(JSON, "rawJSON")?.(this.source) ?? Number(this.source);
  }
}

/** @param {string} text */
export const isNumber = (text) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text);

/** @type {(key: string, value: any, context?: {source: string}) => any} */
const keepSpelling = (_, value, context) =>
  typeof value === "number" && context && context.source !== String(value) ? new Exact(context.source) : value;

/** Looking at each value is slow, and needless where every number is a small whole one. @param {string} text */
export const parse = (text) =>
  JSON.parse(text, /(?:^|[:,[])\s*(?:-0|-?\d+[.eE]|-?\d{16})/.test(text) ? keepSpelling : undefined);

/** @type {(value: any) => boolean} */
export const isGroup = (value) =>
  value?.constructor !== Exact && typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(a: any, b: any) => boolean} */
export function equal(a, b) {
  if (a === b) return true;
  if (!a || !b || typeof a !== "object" || typeof b !== "object" || Array.isArray(a) !== Array.isArray(b)) return false;
  return Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((key) => equal(a[key], b[key]));
}

/** @type {(data: any, path: Path) => any} */
export const get = (data, path) =>
  path.reduce((at, key) => (at != null && Object.hasOwn(at, key) ? at[key] : undefined), data);

/**
 * Returns a copy with one value replaced. Undefined removes it.
 * @type {(data: any, path: Path, value: any) => any}
 */
export function set(data, [key, ...rest], value) {
  if (key === undefined) return value;
  const inner = set(get(data, [key]), rest, value);
  if (Array.isArray(data)) return inner === undefined ? data.toSpliced(Number(key), 1) : data.with(Number(key), inner);
  const copy = { ...data, [key]: inner };
  if (inner === undefined) delete copy[key];
  return copy;
}

/** @type {(step: string | undefined, field: string) => Path} */
export const pathOf = (step, field) => [...(step ? ["steps", step] : []), ...(field ? field.split(".") : [])];

/** @type {(menu: Menu) => string[]} */
export const languagesOf = (menu) => (menu.languages?.length ? menu.languages : ["en"]);

const languageNames = new Intl.DisplayNames("en", { type: "language" });

/** @param {string} code */
export function languageName(code) {
  try {
    return languageNames.of(code) ?? code;
  } catch {
    return code;
  }
}

/** @type {(menu: Menu, text: any) => Record<string, string>} */
export const byLanguage = (menu, text) => (typeof text === "string" ? { [languagesOf(menu)[0]]: text } : (text ?? {}));

/** @type {(menu: Menu, text: any, language?: string) => string} */
export const textIn = (menu, text, language = languagesOf(menu)[0]) => byLanguage(menu, text)[language] ?? "";

/** @type {(menu: Menu, path: Path, language: string, words: string) => Menu} */
export function setText(menu, path, language, words) {
  const text = set(byLanguage(menu, get(menu, path)), [language], words || undefined);
  const codes = Object.keys(text);
  return set(menu, path, codes.every((code) => code === languagesOf(menu)[0]) ? text[codes[0]] : text);
}
