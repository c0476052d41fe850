/* A display's keys and their latest events. Those of an emulator can be pressed. */

import { button, section } from "./controls.js";
import { html } from "./dom.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {KeyEvent} from "./types.js" */

const HOLD_FROM_MS = 300;
const DIRECTIONS = ["up", "left", "right", "down"];
const MIDDLES = ["select", "enter"];

/**
 * A click taps the key, which the emulator makes long enough for the daemon's polls to see.
 * A pointer that stays down holds it.
 * @param {string} key
 * @param {Actions["poke"]} poke
 */
function createKeyButton(key, poke) {
  let timer = 0;
  /** @type {Promise<unknown> | null} */
  let holding = null;
  let wasHeld = false;
  const element = button(key, () => {
    if (!wasHeld) poke({ key });
    wasHeld = false;
  }, { class: "key" });

  /** @param {PointerEvent} event */
  function letGo(event) {
    clearTimeout(timer);
    wasHeld = holding !== null && event.type === "pointerup";
    holding?.then(() => poke({ key, pressed: false }));
    holding = null;
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    timer = setTimeout(() => (holding = poke({ key, pressed: true })), HOLD_FROM_MS);
  });
  element.addEventListener("pointerup", letGo);
  element.addEventListener("pointercancel", letGo);
  element.addEventListener("keydown", () => (wasHeld = false));
  return element;
}

/**
 * Keys for all four directions stand in a cross, as they do on the device.
 * @param {string[]} keys
 * @param {HTMLElement[]} caps
 */
function arrangeCaps(keys, caps) {
  if (!DIRECTIONS.every((key) => keys.includes(key))) return caps;
  const middle = keys.find((key) => MIDDLES.includes(key));
  keys.forEach((key, index) => {
    if (DIRECTIONS.includes(key)) caps[index].style.gridArea = key;
    if (key === middle) caps[index].style.gridArea = "middle";
  });
  const pad = html("div", { class: "pad" }, ...caps.filter(({ style }) => style.gridArea));
  return [pad, ...caps.filter((cap) => !pad.contains(cap))];
}

/** @param {KeyEvent} event */
function createEntry({ key, event_type: type, time }) {
  return html("li", {},
    html("time", { datetime: time }, new Date(time).toLocaleTimeString()), " ",
    html("b", {}, key), ` ${type}`);
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View | null}
 */
export function createKeys(display, { poke }) {
  const { keys, emulated, on_press: onPress } = display.capabilities;
  if (keys.length === 0) return null;
  const caps = keys.map((key) =>
    emulated ? createKeyButton(key, poke) : html("kbd", { class: "key" }, key));
  const log = html("ol", { "aria-live": "polite", "aria-label": "Key events" });
  /** @type {KeyEvent | undefined} */
  let newest;
  function update() {
    const { keyEvents, keysDown } = display;
    const known = newest ? keyEvents.indexOf(newest) : -1;
    log.prepend(...(known < 0 ? keyEvents : keyEvents.slice(0, known)).map(createEntry));
    while (log.children.length > keyEvents.length) log.lastChild?.remove();
    newest = keyEvents.at(0);
    caps.forEach((cap, index) => cap.classList.toggle("down", keysDown.has(keys[index])));
  }
  const shortcuts = Object.entries(onPress).map((pair) => pair.join(": ")).join(", ");
  const element = section("Keys", html("div", { class: "row" }, ...arrangeCaps(keys, caps)),
    html("p", { class: "hint", hidden: !shortcuts }, shortcuts), log);
  return { element, update };
}
