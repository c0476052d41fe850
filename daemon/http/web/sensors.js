/* The readings of a display's sensors. */

import { section } from "./controls.js";
import { html, setText, ViewList } from "./dom.js";
import { createSparkline } from "./sparkline.js";

/** @import {Display, History} from "./display.js" */
/** @import {View} from "./panel.js" */

/** @param {string} name */
function createGauge(name) {
  const reading = html("b");
  const sparkline = createSparkline();
  const element = html("li", { "data-name": name, "title": name },
    html("span", {}, name), reading, sparkline.element);
  /** @param {History} history */
  function show({ samples, unit }) {
    setText(reading, `${samples[samples.length - 1].value} ${unit}`.trim());
    sparkline.show(samples);
  }
  return { element, show };
}

/** @param {string} name */
function createPin(name) {
  const level = html("b");
  const element = html("li", { "data-name": name }, html("span", {}, name), level);
  /** @param {History} history */
  function show({ samples }) {
    const high = samples[samples.length - 1].value !== 0;
    setText(level, high ? "ON" : "OFF");
    element.classList.toggle("high", high);
  }
  return { element, show };
}

/** @param {string} name */
function isPin(name) {
  return /^pin\d+$/.test(name);
}

/**
 * @param {Display} display
 * @returns {View}
 */
export function createSensors(display) {
  const gauges = new ViewList(html("ul", { class: "gauges" }), createGauge);
  const pins = new ViewList(html("ul", { class: "pins" }), createPin);
  const element = section("Sensors", gauges.parent, pins.parent);
  function update() {
    const names = display.capabilities.sensors.filter((name) => display.histories.has(name));
    gauges.arrange(names.filter((name) => !isPin(name)));
    pins.arrange(names.filter(isPin));
    for (const [name, history] of display.histories) {
      (isPin(name) ? pins : gauges).views.get(name)?.show(history);
    }
    element.hidden = names.length === 0;
  }
  return { element, update };
}
