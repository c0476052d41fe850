/* The pieces that the panel's sections are made of. */

import { html, setText } from "./dom.js";

/** @import {Attributes} from "./dom.js" */
/** @import {Result} from "./types.js" */

/**
 * @param {string} title
 * @param {(Node | string)[]} children
 */
export function section(title, ...children) {
  return html("section", { class: title.toLowerCase() }, html("h3", {}, title), ...children);
}

/**
 * @param {string} title
 * @param {(Node | string)[]} children
 */
export function field(title, ...children) {
  return html("div", { "class": "field", "role": "group", "aria-label": title },
    html("span", { "aria-hidden": "true" }, title), html("div", {}, ...children));
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {Attributes} attributes
 */
export function button(text, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", act);
  return element;
}

/**
 * A button that is on or off. Pressing it only asks for a change; `show` makes it.
 * @param {string} text
 * @param {"switch" | "chip"} look
 * @param {(on: boolean) => void} ask
 */
export function toggle(text, look, ask) {
  const element = button(text, () => ask(element.getAttribute("aria-checked") !== "true"), {
    "class": look, "role": "switch", "aria-checked": "false",
  });
  const show = (/** @type {boolean} */ on) => element.setAttribute("aria-checked", String(on));
  return { element, show };
}

/**
 * A percentage. It has one request under way at a time, and the newest value goes next.
 * `show` moves it only after the user's value has arrived, if that failed or the daemon's changes.
 * @param {string} name
 * @param {(percent: number) => Promise<Result>} ask
 */
export function slider(name, ask) {
  const input = html("input", { "type": "range", "min": 0, "max": 100, "aria-label": name });
  const caption = html("span", { "class": "percent", "aria-hidden": "true" });
  /** @type {number | null | undefined} */
  let shown;
  let asking = false;

  /** @param {number | null} percent */
  function paint(percent) {
    input.style.setProperty("--filled", `${percent ?? 0}%`);
    setText(caption, percent === null ? "–" : `${percent}%`);
  }

  input.addEventListener("input", async () => {
    paint(input.valueAsNumber);
    if (asking) return;
    asking = true;
    for (let asked = NaN; asked !== input.valueAsNumber; ) {
      asked = input.valueAsNumber;
      if ((await ask(asked)).error) shown = undefined;
    }
    asking = false;
  });

  /** @param {number | null} percent null if the device keeps a value of its own */
  function show(percent) {
    if (asking || percent === shown || input.matches(":active")) return;
    shown = percent;
    input.value = String(percent ?? "");
    paint(percent);
  }

  return { elements: [input, caption], show };
}
