// Conditions made of field, comparison and value: read from an expression, written as one, and told in words.
import { isNumber } from "./data.js";

/**
 * Source is the value as the expression has it.
 * @typedef {{
 *   name: string,
 *   test: string,
 *   value: string,
 *   source?: string,
 * }} Clause
 */

/** The values that are always there: each one's name, its words in a list, and its words in a sentence. */
export const builtIn = [
  ["msisdn", "Subscriber's number", "the subscriber's number"],
  ["language", "Language", "the language"],
  ["today", "Today's date", "today's date"],
  ["now.time", "Time of day", "the time of day"],
  ["now.hour", "Hour (0 to 23)", "the hour"],
  ["now.weekday", "Weekday (mon to sun)", "the weekday"],
  ["now.day", "Day of the month", "the day of the month"],
  ["now.month", "Month", "the month"],
  ["now.year", "Year", "the year"],
  ["service_code", "Service code", "the service code"],
  ["session_id", "Session's reference", "the session's reference"],
  ["imsi", "SIM (IMSI)", "the SIM"],
  ["hlr", "Home network (HLR)", "the home network"],
  ["vlr", "Visited network (VLR)", "the visited network"],
];

export const comparisons = [
  ["==", "is"],
  ["!=", "is not"],
  [">", "is more than"],
  [">=", "is at least"],
  ["<", "is less than"],
  ["<=", "is at most"],
  ["contains", "contains"],
  ["startsWith", "starts with"],
  ["endsWith", "ends with"],
  ["yes", "has a value"],
  ["no", "has no value"],
];
const clause =
  /^(not )?(random\(\d+\)(?= == 1(?: |$))|[A-Za-z][\p{L}\p{Nd}_.]*)(?: (==|!=|>=|<=|>|<|contains|startsWith|endsWith) ("(?:[^"\\]|\\["\\])*"|-?[\d.]+|price\("[\w.-]+"\)|[A-Za-z][\p{L}\p{Nd}_.]*))?(?: (and|or) |$)/u;

/** A comparison that holds one time in so many. @type {(odds: number | string) => Clause} */
export const chance = (odds) => ({ name: `random(${odds})`, test: "==", value: "1" });

/** The odds of such a comparison, if it is one. @param {{name: string}} clause */
export const oddsOf = ({ name }) => /^random\((\d+)\)$/.exec(name)?.[1];

/** Gives null for what rows cannot express. @param {string} source */
export function readClauses(source) {
  /** @type {Clause[]} */
  const clauses = [];
  let joint = "";
  for (let rest = source.trim(); rest;) {
    const [all, not, name, test, value, then] = clause.exec(rest) ?? [];
    if (!all || (not && test) || (then && joint && then !== joint)) return null;
    const shown =
      !value || isNumber(value)
        ? value
        : value.startsWith('"')
          ? value.slice(1, -1).replace(/\\(.)/g, "$1")
          : `{{ ${value} }}`;
    clauses.push({ name, test: test ?? (not ? "no" : "yes"), value: shown ?? "", source: value });
    joint = then ?? joint;
    rest = rest.slice(all.length);
  }
  return { clauses, joint: joint || "and" };
}

/** @param {Clause} clause */
export function write({ name, test, value }) {
  if (test === "yes" || test === "no") return test === "no" ? `not ${name}` : name;
  // A price is inserted with its currency, which has no place in a comparison.
  const inner = /^(?:\{\{ currency\(.*?\) \}\} )?\{\{\s*([^{}]+?)\s*\}\}$/.exec(value.trim())?.[1];
  return `${name} ${test} ${inner ?? (isNumber(value.trim()) && !/^[a-z]/.test(test) ? value.trim() : JSON.stringify(value))}`;
}

/** @param {string} name */
const spoken = (name) =>
  builtIn.find(([known]) => known === name)?.[2] ?? name.replace(/^price\("(.*)"\)$/, "the price of $1");

/**
 * Such as "balance is less than 10". An advanced expression stays as it is. Go's package diff does the same.
 * @param {string} expression
 */
export function conditionInWords(expression) {
  const form = readClauses(expression);
  return (
    form?.clauses
      .map(({ name, test, value, source = "" }) =>
        oddsOf({ name })
          ? `lucky, 1 time in ${oddsOf({ name })}`
          : [
              spoken(name),
              comparisons.find(([known]) => known === test)?.[1],
              source.startsWith('"') ? `“${value}”` : spoken(source),
            ]
              .join(" ")
              .trim(),
      )
      .join(` ${form.joint} `) ?? expression
  );
}
