// Requests to the server, about the menu that is open.
import { parse } from "./data.js";
import { state } from "./state.js";

const timeout = 20_000;

/** @param {string} action */
export const address = (action) => `/menus/${encodeURIComponent(state.menu.name)}/${action}`;

/**
 * Posts a body, or gets if there is none. It throws an error for people, except that a conflict is an answer.
 * @type {(action: string, body?: object) => Promise<any>}
 */
export async function request(action, body) {
  let response, answer;
  try {
    response = await fetch(address(action), {
      method: body ? "POST" : "GET",
      headers: { Accept: "application/json" },
      body: body instanceof FormData ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(timeout),
    });
    answer = parse(await response.text());
  } catch (cause) {
    throw new Error("Starhash cannot be reached.", { cause });
  }
  if (!response.ok && response.status !== 409) throw new Error(answer.error);
  return answer;
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Makes work run one at a time. Calls that arrive meanwhile become one more run.
 * @param {() => Promise<unknown>} work
 */
export function oneAtATime(work) {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  let waiting = false;
  const run = () => {
    waiting = false;
    return work();
  };
  return () => {
    if (!waiting) last = last.then(run, run);
    waiting = true;
    return last;
  };
}

/** Runs work once calls have paused. @type {(milliseconds: number, work: () => unknown) => () => void} */
export function debounce(milliseconds, work) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}
