/* Requests to the daemon, and the token that they carry. */

import { load, save } from "./storage.js";

/** @import {Result} from "./types.js" */

const TOKEN_KEY = "displayd.token";

let token = load("sessionStorage", TOKEN_KEY) ?? load("localStorage", TOKEN_KEY);

/** The daemon answered, but not with what was asked for. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function hasToken() {
  return token !== null;
}

/**
 * @param {string | null} value
 * @param {boolean} remember beyond the life of this tab
 */
export function setToken(value, remember = false) {
  token = value;
  save("sessionStorage", TOKEN_KEY, remember ? null : value);
  save("localStorage", TOKEN_KEY, remember ? value : null);
}

/**
 * Relative to the page, which a proxy may serve under any path.
 * @param {string} path
 */
export function apiUrl(path) {
  return new URL(`api/v1/${path}`, location.origin + location.pathname).href;
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
function request(path, options) {
  /* A header holds bytes, and the daemon compares them with the UTF-8 of its config. */
  const bytes = String.fromCharCode(...new TextEncoder().encode(token ?? ""));
  const headers = hasToken() ? { Authorization: `Bearer ${bytes}` } : undefined;
  return fetch(apiUrl(path), { ...options, headers, cache: "no-store" });
}

/**
 * Rejects unless the answer is a success.
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export async function get(path, signal) {
  const response = await request(path, { signal });
  if (response.ok) return response;
  /** @type {Result} */
  const result = await response.json().catch(() => ({}));
  throw new Refusal(response.status, result.error?.message ?? `HTTP status ${response.status}`);
}

/**
 * Never rejects: a failure is a result too.
 * @param {string} path
 * @param {object} body
 * @returns {Promise<Result>}
 */
export async function post(path, body) {
  try {
    return await (await request(path, { method: "POST", body: JSON.stringify(body) })).json();
  } catch {
    return { status: "error", error: { message: "displayd did not answer" } };
  }
}
