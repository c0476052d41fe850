/* What a display is made of and its colour. No device tells, so the page guesses, or is told. */

import { load, save } from "./storage.js";

/** @import {Display} from "./display.js" */

export const TINTS = ["red", "amber", "green", "blue", "white"];

/** @type {Map<string, string>} */
const chosenTints = new Map();

/** @param {Display} display */
function tintKey(display) {
  return `displayd.tint.${display.name}`;
}

/** @param {Display} display */
function technologyOf(display) {
  if (display.capabilities.pixels) return "oled";
  const hasCharacters = display.capabilities.lines.some(({ kind }) => kind === "character");
  return hasCharacters || display.supports("backlight") ? "lcd" : "led";
}

/** @param {Display} display */
function guessTint(display) {
  const { lines, pixels } = display.capabilities;
  const has = (/** @type {string} */ kind) => lines.some((line) => line.kind === kind);
  if (pixels || display.supports("color")) return "white";
  if (has("character")) return lines.length > 2 ? "blue" : "green";
  if (technologyOf(display) === "lcd") return "white";
  if (lines.every(({ kind }) => kind === "7seg" || kind === "matrix")) return "red";
  return has("matrix") ? "amber" : "green";
}

/** @param {Display} display */
export function tintOf(display) {
  const chosen = chosenTints.get(display.name) ?? load("localStorage", tintKey(display));
  return chosen && TINTS.includes(chosen) ? chosen : guessTint(display);
}

/**
 * @param {Display} display
 * @param {string} tint
 */
export function chooseTint(display, tint) {
  chosenTints.set(display.name, tint);
  save("localStorage", tintKey(display), tint);
}

/**
 * Gives an element the colours of a display's glass, as glass.css has them.
 * @param {HTMLElement} element
 * @param {Display} display
 */
export function dress(element, display) {
  const color = display.confirmed?.color;
  element.classList.add(technologyOf(display));
  element.dataset.tint = color ? "white" : tintOf(display);
  /* The pale grey of the glass keeps dark text readable on deep blue, and cyan from glaring. */
  element.style.setProperty("--backlight", color ? `color-mix(in srgb, ${color} 62%, #ccc)` : null);
}
