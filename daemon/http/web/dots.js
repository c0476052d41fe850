/* The daemon's pictures of single dots, as SVG paths with one unit to a dot. */

import { circle } from "./shapes.js";

/** @import {Dots} from "./types.js" */

const ROUND_RADIUS = 0.45;

/**
 * Calls `visit` for each level run of lit dots.
 * @param {Dots} dots
 * @param {(x: number, y: number, length: number) => void} visit
 */
function forEachRun({ width, height, hex }, visit) {
  const stride = hex.length / height;
  for (let y = 0; y < height; y++) {
    let run = 0;
    let digit = 0;
    for (let x = 0; x <= width; x++) {
      if (x % 4 === 0) digit = parseInt(hex[y * stride + x / 4], 16);
      const lit = x < width && digit & (8 >> x % 4);
      if (!lit && run > 0) visit(x - run, y, run);
      run = lit ? run + 1 : 0;
    }
  }
}

/**
 * @param {Dots} dots
 * @param {boolean} round as LEDs are; else they are squares that touch
 */
export function dotsPath(dots, round) {
  let path = "";
  forEachRun(dots, (left, y, length) => {
    if (!round) path += `M${left} ${y}h${length}v1h${-length}z`;
    for (let x = left; round && x < left + length; x++) {
      path += `M${x} ${y}${circle([0.5, 0.5], ROUND_RADIUS)}`;
    }
  });
  return path;
}
