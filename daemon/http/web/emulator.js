/* The mains and the surroundings of an emulated device. */

import { get } from "./api.js";
import { button, field, section, toggle } from "./controls.js";
import { html } from "./dom.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {Result} from "./types.js" */

/**
 * @param {string[]} sensors
 * @param {Actions["poke"]} poke
 */
function createSensorForm(sensors, poke) {
  const sensor = html("select", { "aria-label": "Sensor" },
    ...sensors.map((name) => html("option", {}, name)));
  const value = html("input", {
    "type": "number", "step": "any", "required": true,
    "aria-label": "Value", "placeholder": "Value",
  });
  const form = html("form", { class: "row" }, sensor, value, html("button", {}, "Set"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    poke({ sensor: sensor.value, value: value.valueAsNumber });
  });
  return field("Sensor", form);
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View | null}
 */
export function createEmulator(display, { poke }) {
  const { emulated, sensors } = display.capabilities;
  if (!emulated) return null;
  const supply = toggle("Plugged in", "switch", (power) => poke({ power }).then(showSupply));
  /** @type {boolean | undefined} */
  let wasOnline;

  /** @param {Result} result */
  function showSupply({ powered }) {
    if (powered !== undefined) supply.show(powered);
  }

  /* No event tells of the supply, but it is the likely reason for coming and going. */
  function update() {
    if (display.state.online === wasOnline) return;
    wasOnline = display.state.online;
    get(`${display.path}/emulator`).then((response) => response.json()).then(showSupply, () => {});
  }

  const element = section("Emulator",
    field("Supply", supply.element, button("Power cycle", () => poke({ power: "cycle" }))),
    ...(sensors.length ? [createSensorForm(sensors, poke)] : []));
  return { element, update };
}
