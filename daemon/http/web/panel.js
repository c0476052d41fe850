/* The controls of the chosen display. */

import { post } from "./api.js";
import { createComposer } from "./composer.js";
import { html } from "./dom.js";
import { createEmulator } from "./emulator.js";
import { createKeys } from "./keys.js";
import { Receipt } from "./receipt.js";
import { createScreens } from "./screens.js";
import { createSensors } from "./sensors.js";
import { createSettings } from "./settings.js";
import { curlLine, mosquittoLine } from "./shell.js";

/** @import {Display} from "./display.js" */
/** @import {Daemon, Result} from "./types.js" */

/**
 * @typedef {{element: HTMLElement, update: () => void}} View
 *
 * @typedef {object} Actions
 * @property {(command: object) => Promise<Result>} send
 * @property {(poke: object) => Promise<Result>} poke the display's emulator
 * @property {() => void} repaint the glass
 */

/**
 * @param {Display} display
 * @param {() => Daemon} daemon
 * @param {() => void} repaint
 * @returns {View}
 */
export function createPanel(display, daemon, repaint) {
  const receipt = new Receipt();
  const emulatorPath = `${display.path}/emulator`;
  /** @type {Actions} */
  const actions = {
    send: (command) => receipt.follow(post(display.path, command), {
      curl: curlLine(display.path, command),
      mosquitto_pub: mosquittoLine(daemon().mqtt, display.name, command),
    }),
    poke: (poke) => receipt.follow(post(emulatorPath, poke), {
      curl: curlLine(emulatorPath, poke),
    }),
    repaint,
  };
  const { manufacturer, model } = display.capabilities;
  const views = [
    createComposer, createScreens, createSettings, createKeys, createSensors, createEmulator,
  ].flatMap((create) => create(display, actions) ?? []);
  const element = html("aside", { "class": "panel", "aria-label": `Controls of ${display.name}` },
    html("div", { class: "sections" },
      html("header", {},
        html("strong", {}, display.name),
        html("span", {}, `${manufacturer} ${model}`)),
      ...views.map((view) => view.element)),
    receipt.element);
  return { element, update: () => views.forEach((view) => view.update()) };
}
