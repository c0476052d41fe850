/* A display's icons as buttons, on a piece of its own glass. */

import { get } from "./api.js";
import { button } from "./controls.js";
import { html, svg } from "./dom.js";
import { dotsPath } from "./dots.js";
import { dress } from "./look.js";

/** @import {Display} from "./display.js" */
/** @import {View} from "./panel.js" */
/** @import {Icon} from "./types.js" */

const ICON_SIDE = 24; /* the most pixels for its longer side */

/**
 * @param {Icon} icon
 * @param {boolean} round
 * @param {(sign: string) => void} pick
 */
function createButton({ name, sign, dots }, round, pick) {
  const most = ICON_SIDE / Math.max(dots.width, dots.height);
  const scale = most < 2 ? most : Math.floor(most); /* whole pixels are sharper */
  const element = button("", () => pick(sign), { "aria-label": name, "title": name });
  element.append(svg("svg", {
    viewBox: `0 0 ${dots.width} ${dots.height}`,
    width: dots.width * scale,
    height: dots.height * scale,
  }, svg("path", { d: dotsPath(dots, round) })));
  return element;
}

/**
 * The arrow keys move among the buttons, so that Tab passes them all in one step.
 * @param {HTMLElement} palette
 */
function steerWithArrows(palette) {
  palette.addEventListener("keydown", (event) => {
    const buttons = [...palette.querySelectorAll("button")];
    const across = buttons.filter(({ offsetTop }) => offsetTop === buttons[0].offsetTop).length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
    if (!step) return;
    event.preventDefault();
    buttons[buttons.findIndex((each) => each === event.target) + step]?.focus();
  });
  palette.addEventListener("focusin", ({ target }) => {
    for (const each of palette.querySelectorAll("button")) each.tabIndex = each === target ? 0 : -1;
  });
}

/**
 * @param {Display} display
 * @returns {Promise<Icon[]>} none if the daemon does not answer
 */
function loadIcons(display) {
  return get(`${display.path}/icons`)
    .then((response) => response.json())
    .then(({ icons }) => icons, () => []);
}

/**
 * @param {Display} display
 * @param {(sign: string) => void} pick
 * @returns {View & {count: Promise<number>}}
 */
export function createPalette(display, pick) {
  const element = html("div", { "class": "palette", "role": "toolbar", "aria-label": "Icons" });
  const round = display.capabilities.lines.some(({ kind }) => kind === "matrix");
  const count = loadIcons(display).then((icons) => {
    const buttons = icons.map((icon) => createButton(icon, round, pick));
    for (const later of buttons.slice(1)) later.tabIndex = -1;
    element.append(...buttons);
    return buttons.length;
  });
  steerWithArrows(element);
  return { element, count, update: () => dress(element, display) };
}
