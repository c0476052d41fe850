/*
 * Follows the daemon's events for as long as the page is visible, and reconnects by itself.
 * A hidden page hangs up: the daemon then writes no frames for it, and it does not use up one of
 * the six connections that a browser allows to a server.
 */

import { get, Refusal } from "./api.js";
import { readEvents } from "./event_stream.js";

/** @import {Daemon, DaemonEvent, State} from "./types.js" */

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
const SILENCE_MS = 60_000; /* the daemon sends a heartbeat every 25 s */
const UNAUTHORIZED = 401;

/**
 * @typedef {object} Listener
 * @property {(daemon: Daemon, states: State[]) => void} opened
 * @property {(event: DaemonEvent) => void} received
 * @property {(reason: string) => void} lost it will try again
 * @property {() => void} locked it needs another token, and then `restart`
 */

export class Connection {
  #attempt = new AbortController();
  #timer = 0;
  #retryMs = FIRST_RETRY_MS;
  #listener;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    document.addEventListener("visibilitychange", () => this.restart());
  }

  async restart() {
    clearTimeout(this.#timer);
    this.#attempt.abort();
    if (document.hidden) return;
    this.#attempt = new AbortController();
    const { signal } = this.#attempt;
    const failure = await this.#follow(signal).catch((/** @type {unknown} */ error) => error);
    if (!signal.aborted) this.#fail(failure);
  }

  /** @param {AbortSignal} signal */
  async #follow(signal) {
    this.#expectNews();
    /* The stream comes first, so that nothing can happen between the list and the events. */
    const stream = await get("events?frames=true", signal);
    const [daemon, { displays }] = await Promise.all(
      ["daemon", "displays"].map(async (path) => (await get(path, signal)).json()),
    );
    this.#retryMs = FIRST_RETRY_MS;
    this.#listener.opened(daemon, displays);
    for await (const events of readEvents(stream)) {
      signal.throwIfAborted();
      this.#expectNews();
      for (const event of events) this.#listener.received(event);
    }
  }

  #expectNews() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fail(null), SILENCE_MS);
  }

  /** @param {unknown} failure */
  #fail(failure) {
    clearTimeout(this.#timer);
    this.#attempt.abort();
    if (failure instanceof Refusal && failure.status === UNAUTHORIZED) {
      this.#listener.locked();
      return;
    }
    this.#listener.lost(failure instanceof Refusal ? failure.message : "displayd does not answer");
    this.#timer = setTimeout(() => this.restart(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
  }
}
