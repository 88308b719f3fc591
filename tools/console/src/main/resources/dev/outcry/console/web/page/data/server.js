// Calls to the server. The key travels in a header only, and is forgotten with the tab.

const KEY = "outcry.key";
const CALL_LIMIT_MS = 20_000;
const LATE_MS = 4000;
/** The server sends a frame at least every second. */
const SILENCE_LIMIT_MS = 6000;

/** An answer other than the one asked for. Status 0 means that none came. */
export class ServerError extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function hasKey() {
  return sessionStorage.getItem(KEY) !== null;
}

/** @param {string} key empty to forget it */
export function setKey(key) {
  if (key) sessionStorage.setItem(KEY, key);
  else sessionStorage.removeItem(KEY);
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 * @param {RequestInit} options
 */
async function request(path, query, options) {
  const headers = new Headers(options.headers);
  if (hasKey()) headers.set("Authorization", `Bearer ${sessionStorage.getItem(KEY)}`);
  const response = await fetch(`api/${path}?${new URLSearchParams(query)}`, {
    ...options,
    headers,
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({ error: `HTTP status ${response.status}` }));
  throw new ServerError(response.status, body.error);
}

/** @param {unknown} error */
export function asServerError(error) {
  return error instanceof ServerError ? error : new ServerError(0, "no answer from the server");
}

/**
 * @template {keyof Answers} P
 * @param {P} path
 * @param {Record<string, string>} query
 * @param {RequestInit} options
 * @returns {Promise<Answers[P]>}
 */
export async function call(path, query = {}, options = {}) {
  try {
    const signal = AbortSignal.timeout(CALL_LIMIT_MS);
    return await (await request(path, query, { ...options, signal })).json();
  } catch (error) {
    throw asServerError(error);
  }
}

/**
 * Waits for an answer. Calls `onLate` if it is slow, so that the previous one can be marked as stale.
 * @template T
 * @param {Promise<T>} answer
 * @param {(error: Error) => void} onLate
 */
export function ifLate(answer, onLate) {
  const timer = setTimeout(() => onLate(new Error("the exchange is not answering")), LATE_MS);
  return answer.finally(() => clearTimeout(timer));
}

/**
 * Hands on frames until the stream breaks, falls silent or is stopped. It always ends by throwing.
 * @param {Record<string, string>} query
 * @param {AbortSignal} stop
 * @param {(frame: Frame) => void} onFrame
 */
export async function stream(query, stop, onFrame) {
  const end = new AbortController();
  let alarm = setTimeout(() => end.abort(), CALL_LIMIT_MS);
  try {
    const { body } = await request("stream", query, {
      signal: AbortSignal.any([stop, end.signal]),
    });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      clearTimeout(alarm);
      alarm = setTimeout(() => end.abort(), SILENCE_LIMIT_MS);
      const lines = (rest + part.value).split("\n");
      rest = lines.pop() ?? "";
      for (const frame of lines.map((line) => JSON.parse(line))) {
        if (frame.error) throw new ServerError(frame.code, frame.error);
        stop.throwIfAborted();
        onFrame(frame);
      }
    }
    throw new ServerError(0, "the server ended the stream");
  } finally {
    clearTimeout(alarm);
    end.abort();
  }
}

/** @param {number} ms */
export function pause(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
