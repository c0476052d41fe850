/* A picture of a display, showing what the device has confirmed. */

import { html } from "./dom.js";
import { GlassLines } from "./glass_lines.js";
import { GlassPixels } from "./glass_pixels.js";
import { dress } from "./look.js";

/** @import {Display} from "./display.js" */
/** @import {SwitchGroup} from "./types.js" */

/** The eye sees a dimmed light as brighter than it is. */
const GAMMA = 0.6;

/** Pixels to a unit where there is room. A small glass is enlarged, up to a side of SMALL_SIDE. */
const SCALE = 1.45;
const SMALL_SIDE = 130;

/**
 * @param {Display} display
 * @param {SwitchGroup} group
 */
function createLamps(display, group) {
  const lamps = display.capabilities[group].map((name) => ({
    group, name, element: html("span", { "class": "lamp", "data-name": name }, name),
  }));
  const row = html("div", { class: `lamps ${group}`, hidden: lamps.length === 0 });
  row.append(...lamps.map(({ element }) => element));
  return { lamps, row };
}

export class Glass {
  /** @param {Display} display */
  constructor(display) {
    const { lines, pixels } = display.capabilities;
    const symbols = createLamps(display, "symbols");
    const leds = createLamps(display, "leds");
    const outputs = createLamps(display, "outputs");
    this.display = display;
    this.picture = pixels ? new GlassPixels(pixels) : new GlassLines(lines);
    this.lamps = [...symbols.lamps, ...leds.lamps, ...outputs.lamps];
    this.element = html("div", { class: "device", role: "img" },
      html("div", { class: "glass" },
        symbols.row, html("div", { class: "lines" }, ...this.picture.elements)),
      leds.row, outputs.row);
    const { width, height } = this.picture;
    const scale = Math.max(SCALE, SMALL_SIDE / Math.max(width, height));
    this.element.style.setProperty("--width", `${width * scale}px`);
  }

  update() {
    const { display, element } = this;
    const frame = display.confirmed;
    const text = frame?.lines.map((line) => line.text.trim()).filter(Boolean).join("\n");
    this.picture.draw(frame);
    element.setAttribute("aria-label", text || "Blank");
    dress(element, display);
    element.style.setProperty("--light", (((frame?.brightness ?? 0) / 100) ** GAMMA).toFixed(3));
    element.classList.toggle("blink", frame?.blink ?? false);
    for (const lamp of this.lamps) {
      const state = frame?.[lamp.group]?.[lamp.name];
      lamp.element.classList.toggle("on", Boolean(state));
      lamp.element.classList.toggle("blinking", state === "blink");
    }
  }
}
