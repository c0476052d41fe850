/* The settings that a display supports. */

import { button, field, section, slider, toggle } from "./controls.js";
import { html } from "./dom.js";
import { chooseTint, tintOf, TINTS } from "./look.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {SwitchGroup} from "./types.js" */

const PURE_COLORS = {
  red: "#ff0000", yellow: "#ffff00", green: "#00ff00", cyan: "#00ffff", blue: "#0000ff",
  magenta: "#ff00ff", white: "#ffffff",
};

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createPower(display, { send }) {
  const power = toggle("Display", "switch", (on) => send({ power: on }));
  const backlight = toggle("Backlight", "switch", (on) => send({ backlight: on }));
  backlight.element.hidden = !display.supports("backlight");
  function update() {
    power.show(display.state.settings.power && !display.state.asleep);
    backlight.show(display.state.settings.backlight ?? false);
  }
  return { element: field("Power", power.element, backlight.element), update };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createBrightness(display, { send }) {
  const level = slider("Brightness", (brightness) => send({ brightness }));
  const auto = toggle("Auto", "chip", (on) => send({ brightness: on ? "auto" : percent() }));
  auto.element.hidden = !display.capabilities.auto_brightness;
  function percent() {
    const { brightness, effective_brightness: effective } = display.state.settings;
    return brightness === "auto" ? effective : brightness;
  }
  const element = field("Brightness", ...level.elements, auto.element);
  /* A light that is only on or off needs no slider, unless a brightness keeps it dark. */
  element.hidden = !display.capabilities.dimmable && auto.element.hidden;
  function update() {
    element.hidden &&= percent() > 0;
    level.show(percent());
    auto.show(display.state.settings.brightness === "auto");
  }
  return { element, update };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createContrast(display, { send }) {
  const level = slider("Contrast", (contrast) => send({ contrast }));
  return {
    element: field("Contrast", ...level.elements),
    update: () => level.show(display.state.settings.contrast ?? null),
  };
}

/**
 * For a backlight whose red, green and blue are each only on or off.
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createColorChoice(display, { send }) {
  const swatches = Object.entries(PURE_COLORS).map(([name, color]) => {
    const swatch = html("input", {
      "type": "radio", "name": "color", "class": "swatch", "value": color, "aria-label": name,
      "title": name,
    });
    swatch.style.setProperty("--hue", color);
    swatch.addEventListener("change", () => send({ color }));
    return swatch;
  });
  function update() {
    const { color, effective_color: effective } = display.state.settings;
    for (const swatch of swatches) swatch.checked = swatch.value === (effective ?? color);
  }
  return { element: field("Colour", ...swatches), update };
}

/**
 * It sends only the final choice, for a device may store each colour.
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createColor(display, { send }) {
  const input = html("input", { "type": "color", "aria-label": "Colour" });
  const caption = html("span", { class: "hint" });
  /** @type {string | null | undefined} */
  let shown;
  input.addEventListener("change", async () => {
    if ((await send({ color: input.value })).error) input.value = shown ?? "#ffffff";
  });
  function update() {
    const { color } = display.state.settings;
    if (color === shown) return;
    shown = color;
    input.value = color ?? "#ffffff";
    caption.textContent = color ?? "the device's own";
  }
  return { element: field("Colour", input, caption), update };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @param {SwitchGroup} group
 * @param {string} title
 * @returns {View}
 */
function createSwitches(display, { send }, group, title) {
  const stateOf = (/** @type {string} */ name) => display.state.settings[group]?.[name];
  let blink = false;
  const blinker = toggle("Blink", "switch", (on) => blinker.show((blink = on)));
  blinker.element.title = "Make the symbols that you press blink";
  const chips = display.capabilities[group].map((name) => ({
    name,
    ...toggle(name, "chip", (on) =>
      send({ [group]: { [name]: blink && stateOf(name) !== "blink" ? "blink" : on } })),
  }));
  function update() {
    for (const { name, element, show } of chips) {
      show(Boolean(stateOf(name)));
      element.classList.toggle("blinking", stateOf(name) === "blink");
    }
  }
  const controls = chips.map(({ element }) => element);
  if (group === "symbols" && display.capabilities.symbols_blink) controls.push(blinker.element);
  return { element: field(title, ...controls), update };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createLetGo(display, { send }) {
  const chips = display.capabilities.outputs.map((name) => ({
    name,
    element: button(name, () => send({ outputs: { [name]: null } }), {
      class: "chip", title: `Stop driving output ${name}`,
    }),
  }));
  function update() {
    const { outputs } = display.state.settings;
    for (const { name, element } of chips) {
      element.toggleAttribute("disabled", outputs?.[name] === null);
    }
  }
  return { element: field("Let go", ...chips.map(({ element }) => element)), update };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
function createTints(display, { repaint }) {
  const swatches = TINTS.map((tint) => {
    const swatch = html("input", {
      "type": "radio", "name": "tint", "class": "swatch", "data-tint": tint, "aria-label": tint,
      "title": `Draw it in ${tint} on this page`, "checked": tint === tintOf(display),
    });
    swatch.addEventListener("change", () => {
      chooseTint(display, tint);
      repaint();
    });
    return swatch;
  });
  const element = field("Drawn in", ...swatches);
  return { element, update: () => (element.hidden = Boolean(display.state.settings.color)) };
}

/**
 * @param {Actions} actions
 * @returns {View}
 */
function createTest({ send }) {
  const start = button("Test pattern", () => send({ test: true }), {
    title: "Check the config against the glass",
  });
  return { element: html("div", { class: "row" }, start), update() {} };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
export function createSettings(display, actions) {
  const colorLevels = display.capabilities.color_levels;
  const views = [
    createPower(display, actions),
    createBrightness(display, actions),
    display.supports("contrast") && createContrast(display, actions),
    colorLevels === 2 && createColorChoice(display, actions),
    colorLevels > 2 && createColor(display, actions),
    display.supports("leds") && createSwitches(display, actions, "leds", "LEDs"),
    display.supports("outputs") && createSwitches(display, actions, "outputs", "Outputs"),
    display.supports("outputs") && createLetGo(display, actions),
    display.supports("symbols") && createSwitches(display, actions, "symbols", "Symbols"),
    createTints(display, actions),
    createTest(actions),
  ].filter((view) => view !== false);
  return {
    element: section("Settings", ...views.map(({ element }) => element)),
    update: () => views.forEach((view) => view.update()),
  };
}
