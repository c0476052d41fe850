/* The box that sends text or a notification. */

import { button, toggle } from "./controls.js";
import { html } from "./dom.js";
import { createPalette } from "./icons.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {Line} from "./types.js" */

const MAX_ROWS = 3;

let showsIcons = false; /* it stays so when another display is chosen */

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

/** @param {number} largest */
function createSize(largest) {
  const sizes = Array.from({ length: largest }, (_, index) => (
    /** @type {[string, string]} */ ([`${index + 1}`, `Size ${index + 1}`])));
  const size = select("Size", [["", "Size"], ...sizes, ["auto", "Largest"]]);
  size.hidden = largest === 1;
  return size;
}

/** @param {Line[]} lines */
function createTextBox(lines) {
  /* A touch keyboard has no Shift+Enter, so there Enter starts a line. */
  const hasKeyboard = !matchMedia("(pointer: coarse)").matches;
  const text = html("textarea", {
    "name": "text", "aria-label": "Text", "spellcheck": "false",
    "placeholder": hasKeyboard ? "Type something, and press Enter" : "Type something",
    "rows": Math.min(Math.max(lines.length, 2), MAX_ROWS),
  });
  text.addEventListener("keydown", (event) => {
    if (!hasKeyboard || event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    text.form?.requestSubmit();
  });
  return { text, hasKeyboard };
}

/**
 * The palette, and the button that opens it. An icon goes into the text as its sign.
 * @param {Display} display
 * @param {ReturnType<typeof createTextBox>} box
 */
function createIcons(display, { text, hasKeyboard }) {
  const palette = createPalette(display, (sign) => {
    text.setRangeText(sign, text.selectionStart, text.selectionEnd, "end");
    if (hasKeyboard) text.focus();
  });
  const opener = toggle("Icons", "chip", (on) => show((showsIcons = on)));
  /** @param {boolean} on */
  function show(on) {
    opener.show(on);
    palette.element.hidden = !on;
  }
  opener.element.classList.add("opener");
  opener.element.hidden = palette.element.hidden = true;
  palette.count.then((count) => {
    opener.element.hidden = count === 0;
    show(showsIcons && count > 0);
  });
  return { opener: opener.element, palette };
}

/**
 * What is undefined stays out of the JSON, and so out of the lines to paste.
 * @param {string} target
 * @param {string} text
 * @param {string} choice of size
 */
function sizedText(target, text, choice) {
  const size = Number(choice) || choice || undefined;
  return size && target !== "text" ? { [target]: { text, size } } : { [target]: text, size };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
export function createComposer(display, { send }) {
  const { lines, largest_size: largestSize } = display.capabilities;
  const box = createTextBox(lines);
  const icons = createIcons(display, box);
  const target = createTarget(lines);
  const size = createSize(largestSize);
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

  const content = () => ({
    ...sizedText(target.value, box.text.value, size.value),
    align: align.value || undefined, blink: blink || undefined,
    priority: priority.value ? priority.valueAsNumber : undefined,
  });
  const isPlain = () =>
    target.value === "text" && !blink && [size, align, priority].every(({ value }) => !value);
  const notify = () => send({ notify: isPlain() ? box.text.value : content() });

  const element = html("form", { class: "composer" }, box.text,
    html("div", { class: "row" }, target, size, align, screen, priority, blinker.element),
    html("div", { class: "row" },
      html("button", { class: "primary" }, "Show"),
      button("Notify", notify),
      button("Beep", () => send({ beep: true }), { hidden: !display.supports("beep") }),
      icons.opener),
    icons.palette.element);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    send({ screen: screen.value.trim() || undefined, ...content() });
  });
  return { element, update: icons.palette.update };
}
