/*
 * The faces of 7-, 14-, 16- and 17-segment digits. A segment is named by its two ends:
 *
 *     1 2 3
 *     4 5 6
 *     7 8 9
 */

import { circle, polygon, shapesOfBits } from "./shapes.js";

/** @import {Face} from "./faces.js" */
/** @import {Point} from "./shapes.js" */
/** @import {Line} from "./types.js" */

/**
 * @typedef {object} Digit
 * @property {number} width between the middles of its outer segments
 * @property {number} height likewise
 * @property {number} stroke
 * @property {string[]} segments by their bit in a raw pattern
 */

const SLANT = 0.09;
const GAP = 0.65;
const INNER_SEGMENTS = ["45", "56", "15", "25", "35", "57", "58", "59"];

/** @type {Digit} */
const DIGIT_7 = {
  width: 23, height: 45, stroke: 5.6, segments: ["46", "14", "47", "79", "69", "36", "13"],
};
/** @type {Digit} */
const DIGIT_14 = {
  width: 21, height: 33, stroke: 3.4,
  segments: ["13", "36", "69", "79", "47", "14", ...INNER_SEGMENTS],
};
/** @type {Digit} */
const DIGIT_16 = {
  ...DIGIT_14, segments: ["12", "23", "36", "69", "89", "78", "47", "14", ...INNER_SEGMENTS],
};

/**
 * @param {Digit} digit
 * @param {string} name 1 to 9
 * @returns {Point}
 */
function pointAt(digit, name) {
  const index = Number(name) - 1;
  return [((index % 3) * digit.width) / 2, (Math.floor(index / 3) * digit.height) / 2];
}

/**
 * A level or upright segment, pointed at both ends.
 * @param {Point} from
 * @param {Point} to
 * @param {number} stroke
 * @returns {Point[]}
 */
function straightOutline([x, y], to, stroke) {
  const length = to[0] - x + (to[1] - y);
  const half = stroke / 2;
  const [start, end] = [GAP, length - GAP];
  return [
    [start, 0], [start + half, -half], [end - half, -half],
    [end, 0], [end - half, half], [start + half, half],
  ].map(([along, across]) => (to[1] === y ? [x + along, y + across] : [x + across, y + along]));
}

/**
 * A segment that runs from corner to corner of the room between the straight ones.
 * @param {Point} from
 * @param {Point} to
 * @param {number} stroke
 * @returns {Point[]}
 */
function diagonalOutline(from, to, stroke) {
  const side = Math.sign(to[0] - from[0]);
  const inset = stroke / 2 + GAP * 0.8;
  const [x0, y0] = [from[0] + side * inset, from[1] + inset];
  const [x1, y1] = [to[0] - side * inset, to[1] - inset];
  const [wide, tall] = [side * stroke * 0.48, stroke * 1.25];
  return [[x0, y0], [x0 + wide, y0], [x1, y1 - tall], [x1, y1], [x1 - wide, y1], [x0, y0 + tall]];
}

/**
 * Leans a point to the right, and moves it into the cell.
 * @param {Digit} digit
 * @param {Point} point
 * @returns {Point}
 */
function place(digit, [x, y]) {
  return [x + (digit.height - y) * SLANT + digit.stroke / 2, y + digit.stroke / 2];
}

/**
 * @param {Digit} digit
 * @param {string} name
 */
function segmentShape(digit, name) {
  const [from, to] = [pointAt(digit, name[0]), pointAt(digit, name[1])];
  const outline = from[0] === to[0] || from[1] === to[1] ? straightOutline : diagonalOutline;
  return polygon(outline(from, to, digit.stroke).map((point) => place(digit, point)));
}

/**
 * A pattern of 14 segments for a digit that may have 16, with two halves at its top and bottom.
 * @param {Digit} digit
 * @param {number} pattern
 */
function fitPattern(digit, pattern) {
  /** @type {Record<string, string>} */
  const wholes = { 12: "13", 23: "13", 78: "79", 89: "79" };
  const lit = shapesOfBits(DIGIT_14.segments, pattern);
  return digit.segments.reduce(
    (bits, name, bit) => (lit.includes(wholes[name] ?? name) ? bits | (1 << bit) : bits), 0);
}

/**
 * Its dots stand midway between the digits, whose own room ends in a gap for the point.
 * @param {Digit} digit
 * @param {number} pitch
 * @param {number} radius
 */
function colonOf(digit, pitch, radius) {
  const width = 2 * digit.stroke;
  const x = (width - (pitch - digit.width)) / 2;
  const shapes = [0.28, 0.72].map((y) => circle(place(digit, [x, y * digit.height]), radius));
  return { width, shapes };
}

/**
 * @param {Line} line
 * @returns {Face}
 */
export function segmentFace(line) {
  const digit = line.kind === "7seg" ? DIGIT_7 : line.kind === "14seg" ? DIGIT_14 : DIGIT_16;
  const radius = digit.stroke / 2 + 0.3;
  const dot = circle(place(digit, [digit.width + 1.25 * digit.stroke + 1, digit.height]), radius);
  const segments = digit.segments.map((name) => segmentShape(digit, name));
  const pitch = digit.width + 2.5 * digit.stroke + (line.points ? 4 : 1);
  return {
    pitch,
    colon: line.colon_after ? colonOf(digit, pitch, radius) : undefined,
    spacing: 1,
    height: digit.height + digit.stroke,
    shapes: line.points ? [...segments, dot] : segments,
    light([glyph, pattern, point, drawing]) {
      const bits = drawing ? fitPattern(digit, drawing[0]) : pattern;
      const lit = shapesOfBits([...segments, dot], bits);
      return point || (glyph === "." && !bits) ? [...lit, dot] : lit;
    },
  };
}
