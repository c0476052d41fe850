/* All the displays, one of them chosen. Drawing waits for the browser's next frame. */

import { Display } from "./display.js";
import { find, setText, ViewList } from "./dom.js";
import { Tile } from "./tile.js";

/** @import {Daemon, DaemonEvent, State} from "./types.js" */

const FILTER_FROM = 9; /* displays */
const SPARKLINE_STEP_MS = 1000;

/** As in page.css: there is room for a panel beside the wall, so one is always open. */
const wide = matchMedia("(width >= 900px)");

export class Wall {
  /** @type {Map<string, Display>} */
  #displays = new Map();
  /** @type {Set<string>} */
  #stale = new Set();
  #drawing = false;
  /** @type {Set<string>} those with a new frame, which may come with each step of a scroll */
  #unpainted = new Set();
  /** @type {Daemon} */
  #daemon = { node: "", version: "", mqtt: null };
  #chosen = "";
  #filter = find("filter", HTMLInputElement);
  #tiles = new ViewList(find("wall", HTMLElement), (name) => {
    const display = /** @type {Display} */ (this.#displays.get(name));
    return new Tile(display, () => this.#daemon, () => this.#choose(name));
  });

  constructor() {
    this.#filter.addEventListener("input", () => this.#redraw());
    wide.addEventListener("change", () => this.#redraw());
    addEventListener("hashchange", () => this.#redraw());
    setInterval(() => this.#redraw(this.#chosen), SPARKLINE_STEP_MS);
  }

  /**
   * Displays that it has already keep their sensors' history.
   * @param {Daemon} daemon
   * @param {State[]} states
   */
  reset(daemon, states) {
    this.#daemon = daemon;
    this.#displays = new Map(states.map((state) => {
      const display = this.#displays.get(state.name) ?? new Display(state);
      display.setState(state);
      display.keysDown.clear();
      return [state.name, display];
    }));
    this.#arrange();
  }

  /** @param {DaemonEvent} event */
  apply(event) {
    const display = this.#displays.get(event.display);
    if (event.event === "removed") {
      this.#displays.delete(event.display);
      this.#arrange();
    } else if (display) {
      display.apply(event);
      if (event.event === "frame") this.#repaint(display.name);
      else this.#redraw(display.name);
    } else if (event.event === "state") {
      this.#displays.set(event.name, new Display(event));
      this.#arrange();
    }
  }

  #arrange() {
    const names = [...this.#displays.keys()];
    this.#tiles.arrange(names);
    this.#redraw(...names);
  }

  /** @param {string} name */
  #choose(name) {
    const closing = name === this.#chosen && !wide.matches;
    history.replaceState(null, "", closing ? location.pathname : `#${name}`);
    this.#draw();
  }

  /** @param {string} name */
  #repaint(name) {
    if (this.#unpainted.size === 0) {
      requestAnimationFrame(() => {
        for (const each of this.#unpainted) this.#tiles.views.get(each)?.repaint();
        this.#unpainted.clear();
      });
    }
    this.#unpainted.add(name);
  }

  /** @param {string[]} names of the displays that have changed */
  #redraw(...names) {
    for (const name of names) this.#stale.add(name);
    if (this.#drawing) return;
    this.#drawing = true;
    requestAnimationFrame(() => {
      this.#drawing = false;
      this.#draw();
    });
  }

  #draw() {
    const matching = this.#applyFilter();
    const fallbacks = wide.matches || this.#displays.size === 1 ? [this.#chosen, matching[0]] : [];
    const wishes = [location.hash.slice(1), ...fallbacks];
    const chosen = wishes.find((name) => matching.includes(name)) ?? "";
    const moved = chosen !== this.#chosen;
    if (moved) this.#stale.add(chosen).add(this.#chosen);
    this.#chosen = chosen;
    for (const name of this.#stale) this.#tiles.views.get(name)?.update(name === chosen);
    this.#stale.clear();
    if (moved) this.#tiles.views.get(chosen)?.element.scrollIntoView({ block: "nearest" });
    this.#summarize(matching.length);
  }

  /** Returns the names that pass it. */
  #applyFilter() {
    this.#filter.hidden = this.#displays.size < FILTER_FROM;
    const part = this.#filter.hidden ? "" : this.#filter.value.trim().toLowerCase();
    const passes = (/** @type {string} */ name) => name.toLowerCase().includes(part);
    for (const [name, tile] of this.#tiles.views) tile.element.hidden = !passes(name);
    return [...this.#displays.keys()].filter(passes);
  }

  /** @param {number} matching */
  #summarize(matching) {
    const total = this.#displays.size;
    const online = [...this.#displays.values()].filter(({ state }) => state.online).length;
    const summary = find("summary", HTMLElement);
    const excuse = total > 0
      ? "No display has such a name."
      : "No displays yet. Add a [display NAME] section to the config, or try displayd --demo.";
    setText(summary, total > 0 ? `${online} of ${total} online` : "");
    summary.dataset.status = online === total ? "online" : "offline";
    setText(find("empty", HTMLElement), matching > 0 || !this.#daemon.version ? "" : excuse);
  }
}
