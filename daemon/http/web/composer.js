/* The box that sends text or a notification. */

import { button, toggle } from "./controls.js";
import { html } from "./dom.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {Line} from "./types.js" */

const MAX_ROWS = 3;

/**
 * @param {string} name
 * @param {[value: string, text: string][]} options
 */
function select(name, options) {
  return html("select", { name, "aria-label": name },
    ...options.map(([value, text]) => html("option", { value }, text)));
}

/** @param {Line[]} lines */
function createTarget(lines) {
  const target = select("Line", [
    ["text", "All lines"],
    ...lines.map(({ kind }, index) => /** @type {[string, string]} */ (
      [`line${index + 1}`, `Line ${index + 1}${kind === "bar" ? " (%)" : ""}`])),
  ]);
  target.hidden = lines.length === 1;
  return target;
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
export function createComposer(display, { send }) {
  const { lines } = display.capabilities;
  const text = html("textarea", {
    "name": "text", "aria-label": "Text", "placeholder": "Type something, and press Enter",
    "rows": Math.min(Math.max(lines.length, 2), MAX_ROWS), "spellcheck": "false",
  });
  const target = createTarget(lines);
  const align = select("Alignment", [
    ["", "Align"], ["left", "Left"], ["center", "Centre"], ["right", "Right"],
  ]);
  const screen = html("input", {
    "name": "screen", "aria-label": "Screen", "placeholder": "Screen",
    "autocapitalize": "off",
  });
  const priority = html("input", {
    "type": "number", "name": "priority", "aria-label": "Priority", "placeholder": "Priority",
    "title": "Of the screen or the notification: a higher one goes first",
  });
  let blink = false;
  const blinker = toggle("Blink", "chip", (on) => blinker.show((blink = on)));

  /* What is undefined stays out of the JSON, and so out of the lines to paste. */
  const content = () => ({
    [target.value]: text.value, align: align.value || undefined, blink: blink || undefined,
    priority: priority.value ? priority.valueAsNumber : undefined,
  });
  const isPlain = () => target.value === "text" && !align.value && !blink && !priority.value;
  const notify = () => send({ notify: isPlain() ? text.value : content() });

  const element = html("form", { class: "composer" }, text,
    html("div", { class: "row" }, target, align, screen, blinker.element),
    html("div", { class: "row" },
      html("button", { class: "primary" }, "Show"),
      button("Notify", notify),
      button("Beep", () => send({ beep: true }), { hidden: !display.supports("beep") }),
      priority));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    send({ screen: screen.value.trim() || undefined, ...content() });
  });
  /* A touch keyboard has no Shift+Enter, so there Enter starts a line. */
  const hasKeyboard = !matchMedia("(pointer: coarse)").matches;
  if (!hasKeyboard) text.placeholder = "Type something";
  text.addEventListener("keydown", (event) => {
    if (!hasKeyboard || event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    element.requestSubmit();
  });
  return { element, update() {} };
}
