/* One display on the wall: its name, its glass, why it is offline, and its panel when chosen. */

import { html, setText } from "./dom.js";
import { Glass } from "./glass.js";
import { createPanel } from "./panel.js";

/** @import {Display} from "./display.js" */
/** @import {View} from "./panel.js" */
/** @import {Capabilities, Daemon, KeyEvent, State} from "./types.js" */

const KEY_FLASH_MS = 1500;
const LONG_GLASS = 480; /* a wider one takes two columns of the wall */

/** @param {State} state */
function statusOf({ online, settings, asleep }) {
  if (!online) return "offline";
  if (!settings.power) return "off";
  return asleep ? "asleep" : "online";
}

export class Tile {
  /** @type {Capabilities | null} those that the glass and the panel were built for */
  #built = null;
  /** @type {Glass | null} */
  #glass = null;
  /** @type {View | null} */
  #panel = null;
  /** @type {KeyEvent | undefined} */
  #flashed;
  #protocol = html("span", { class: "protocol" });
  #key = html("kbd", { "class": "flash", "aria-hidden": "true" });
  #status = html("span", { class: "status" });
  #stage = html("div", { class: "stage" });
  #reason = html("p", { class: "reason" });
  #button;
  #display;
  #daemon;

  /**
   * @param {Display} display
   * @param {() => Daemon} daemon
   * @param {() => void} choose
   */
  constructor(display, daemon, choose) {
    this.#display = display;
    this.#daemon = daemon;
    this.#button = html("button", { type: "button" },
      html("span", { class: "name" }, display.name), " ", this.#protocol, " ",
      this.#key, this.#status);
    this.element = html("article", { "class": "tile", "data-name": display.name },
      html("h2", {}, this.#button), this.#stage, this.#reason);
    this.#button.addEventListener("click", choose);
    this.#stage.addEventListener("click", choose);
  }

  /** @param {boolean} chosen */
  update(chosen) {
    const { state, capabilities } = this.#display;
    if (capabilities !== this.#built) this.#build();
    this.#button.setAttribute("aria-expanded", String(chosen));
    this.element.classList.toggle("chosen", chosen);
    this.element.classList.toggle("offline", !state.online);
    setText(this.#status, statusOf(state));
    this.#status.dataset.status = this.#status.textContent ?? "";
    setText(this.#reason, state.online ? "" : (state.error ?? ""));
    this.repaint();
    this.#flashKey();
    if (chosen) this.#openPanel().update();
    else this.#closePanel();
  }

  /** All that a new frame needs. */
  repaint() {
    this.#glass?.update();
  }

  #build() {
    this.#built = this.#display.capabilities;
    this.#glass = new Glass(this.#display);
    this.#closePanel();
    this.#stage.replaceChildren(this.#glass.element);
    this.element.classList.toggle("long", this.#glass.picture.width > LONG_GLASS);
    const { name, protocol } = this.#display.state;
    setText(this.#protocol, protocol === name ? "" : protocol);
  }

  #openPanel() {
    if (!this.#panel) {
      this.#panel = createPanel(this.#display, this.#daemon, () => this.update(true));
      this.element.append(this.#panel.element);
    }
    return this.#panel;
  }

  #closePanel() {
    this.#panel?.element.remove();
    this.#panel = null;
  }

  #flashKey() {
    const event = this.#display.keyEvents.at(0);
    if (!event || event === this.#flashed) return;
    this.#flashed = event;
    setText(this.#key, event.key);
    this.#key.animate({ opacity: [1, 1, 0] }, KEY_FLASH_MS);
  }
}
