/* A picture of a display, showing what the device has confirmed. */

import { html } from "./dom.js";
import { GlassLines } from "./glass_lines.js";
import { technologyOf, tintOf } from "./look.js";

/** @import {Display} from "./display.js" */
/** @import {FrameLine, SwitchGroup} from "./types.js" */

/** The eye sees a dimmed light as brighter than it is. */
const GAMMA = 0.6;

/** @param {FrameLine} line */
function lineText({ cells }) {
  return cells.map(([glyph, , point]) => glyph + (point ? "." : "")).join("").trim();
}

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
    const symbols = createLamps(display, "symbols");
    const leds = createLamps(display, "leds");
    const outputs = createLamps(display, "outputs");
    this.display = display;
    this.lines = new GlassLines(display.capabilities.lines);
    this.lamps = [...symbols.lamps, ...leds.lamps, ...outputs.lamps];
    this.element = html("div", { class: `device ${technologyOf(display)}`, role: "img" },
      html("div", { class: "glass" },
        symbols.row, html("div", { class: "lines" }, ...this.lines.elements)),
      leds.row, outputs.row);
    this.element.style.setProperty("--width", `${this.lines.width}px`);
  }

  update() {
    const { display, element } = this;
    const frame = display.state.online ? display.frame : null;
    const text = frame?.lines.map(lineText).filter(Boolean).join("\n");
    this.lines.draw(frame?.lines ?? []);
    element.setAttribute("aria-label", text || "Blank");
    element.dataset.tint = frame?.color ? "white" : tintOf(display);
    /* The white that is mixed in keeps dark text readable on deep blue. */
    element.style.setProperty("--backlight",
      frame?.color ? `color-mix(in srgb, ${frame.color} 78%, #fff)` : null);
    element.style.setProperty("--light", (((frame?.brightness ?? 0) / 100) ** GAMMA).toFixed(3));
    element.classList.toggle("blink", frame?.blink ?? false);
    for (const lamp of this.lamps) {
      const state = frame?.[lamp.group]?.[lamp.name];
      lamp.element.classList.toggle("on", Boolean(state));
      lamp.element.classList.toggle("blinking", state === "blink");
    }
  }
}
