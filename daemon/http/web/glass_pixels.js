/* The glass of a pixel display: one path, so that a step of a scroll costs one attribute. */

import { svg } from "./dom.js";
import { dotsPath } from "./dots.js";

/** @import {Frame, Size} from "./types.js" */

const DOT = 1.7; /* in the units of faces.js */

export class GlassPixels {
  #path = svg("path");
  #drawn = "";

  /** @param {Size} size in dots */
  constructor({ width, height }) {
    this.width = width * DOT;
    this.height = height * DOT;
    const viewBox = `0 0 ${width} ${height}`;
    this.elements = [
      svg("svg", { class: "unlit", viewBox },
        svg("g", {}, svg("path", { d: `M0 0h${width}v${height}H0z` }))),
      svg("svg", { class: "lit", viewBox }, svg("g", { "data-kind": "pixels" }, this.#path)),
    ];
  }

  /** @param {Frame | null} frame */
  draw(frame) {
    const hex = frame?.dots?.hex ?? "";
    if (hex === this.#drawn) return;
    this.#drawn = hex;
    this.#path.setAttribute("d", frame?.dots ? dotsPath(frame.dots, false) : "");
  }
}
