/* How the last command went, and the lines that do the same from a shell. */

import { button } from "./controls.js";
import { html, setText } from "./dom.js";

/** @import {Result} from "./types.js" */

const COPIED_MS = 1500;
const EXPLANATIONS = {
  done: "",
  superseded: "Newer content replaced it before it was sent.",
  pending: "Kept, but not on the glass now.",
  error: "",
};

/**
 * Plain HTTP to another machine has no clipboard API, but can copy the selection.
 * @param {HTMLElement} code
 */
async function copy(code) {
  getSelection()?.selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

/**
 * @param {string} program
 * @param {string} line
 */
function createLine(program, line) {
  const code = html("code", { "data-program": program }, line);
  const copier = button("Copy", async () => {
    if (!(await copy(code))) return;
    setText(copier, "Copied");
    setTimeout(() => setText(copier, "Copy"), COPIED_MS);
  }, { "class": "quiet", "aria-label": `Copy the ${program} line` });
  return html("div", { class: "shell" }, code, copier);
}

export class Receipt {
  #status = html("b");
  #details = html("span");
  #lines = html("div");
  /** @type {Promise<Result> | null} */
  #latest = null;
  element = html("footer", { class: "receipt" },
    html("p", { role: "status" }, this.#status, " ", this.#details), this.#lines);

  constructor() {
    this.#show("", "Whatever you do here appears below as a line to paste.");
  }

  /**
   * @param {Promise<Result>} request
   * @param {Record<string, string>} lines by program
   */
  async follow(request, lines) {
    this.#latest = request;
    this.#lines.replaceChildren(...Object.entries(lines).map((entry) => createLine(...entry)));
    this.#show("sending", "");
    const result = await request;
    const { status = "done", error, warnings = [] } = result;
    const details = [error?.message ?? EXPLANATIONS[status], ...warnings].filter(Boolean);
    if (request === this.#latest) this.#show(status, details.join("\n"));
    return result;
  }

  /**
   * @param {string} status
   * @param {string} details
   */
  #show(status, details) {
    this.#status.dataset.status = status;
    setText(this.#status, status);
    setText(this.#details, details);
  }
}
