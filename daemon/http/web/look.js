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
export function technologyOf(display) {
  const hasCharacters = display.capabilities.lines.some(({ kind }) => kind === "character");
  return hasCharacters || display.supports("backlight") ? "lcd" : "led";
}

/** @param {Display} display */
function guessTint(display) {
  const { lines } = display.capabilities;
  const has = (/** @type {string} */ kind) => lines.some((line) => line.kind === kind);
  if (has("character")) return lines.length > 2 ? "blue" : "green";
  if (technologyOf(display) === "lcd") return "white";
  if (has("matrix")) return "amber";
  return lines.every(({ kind }) => kind === "7seg") ? "red" : "green";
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
