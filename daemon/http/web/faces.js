/* What a cell looks like, for each kind of line. A unit is about a pixel on a wide screen. */

import { segmentFace } from "./segment_faces.js";
import { circle, rectangle, shapesOfBits } from "./shapes.js";

/** @import {Cell, Line} from "./types.js" */

/**
 * @typedef {object} Face
 * @property {number} pitch from one cell to the next
 * @property {number} spacing the part of the pitch that the last cell does without
 * @property {number} height
 * @property {string[]} shapes all that a cell can light
 * @property {(cell: Cell) => string[] | null} light those that it does; null if they are unknown
 * @property {{width: number, shapes: string[]}} [colon] it stands between two cells
 */

const CHARACTER = { columns: 5, rows: 8, pitchX: 3, pitchY: 3.4, gap: 0.35 };
const MATRIX = { rows: 7, pitch: 6, radius: 2.35 };
const BAR = { pitch: 11, gap: 3, height: 15 };
const RAW = { pitch: 13, radius: 4.5 };

/**
 * @template T
 * @param {number} length
 * @param {(index: number) => T} make
 */
function times(length, make) {
  return Array.from({ length }, (_, index) => make(index));
}

/** @returns {Face} */
function characterFace() {
  const { columns, rows, pitchX, pitchY, gap } = CHARACTER;
  const dots = times(columns, (x) =>
    times(rows, (y) => rectangle([x * pitchX, y * pitchY], pitchX - gap, pitchY - gap)),
  );
  return {
    pitch: (columns + 1) * pitchX,
    spacing: pitchX + gap,
    height: rows * pitchY - gap,
    shapes: dots.flat(),
    light([glyph, , , bits]) {
      if (bits) return dots.flatMap((column, x) => shapesOfBits(column, bits[x]));
      return glyph.trim() ? null : [];
    },
  };
}

/**
 * A face with one shape for each bit of a pattern.
 * @param {Omit<Face, "light">} face
 * @returns {Face}
 */
function patternFace(face) {
  return { ...face, light: ([, pattern]) => shapesOfBits(face.shapes, pattern) };
}

/** @param {Line} line */
function matrixFace(line) {
  const { pitch, radius } = MATRIX;
  const shapes = times(line.bits || MATRIX.rows, (y) =>
    circle([pitch / 2, (y + 0.5) * pitch], radius),
  );
  return patternFace({ pitch, spacing: 0, height: shapes.length * pitch, shapes });
}

/** @param {Line} line */
function barFace(line) {
  const { pitch, gap, height } = BAR;
  const shapes = times(line.bits || 1, (x) => rectangle([x * pitch, 0], pitch - gap, height));
  return patternFace({ pitch: shapes.length * pitch, spacing: gap, height, shapes });
}

/**
 * Each cell is a column of lamps on a long line, and a row of them on a short one.
 * @param {Line} line
 */
function rawFace(line) {
  const { pitch, radius } = RAW;
  const count = line.bits || 1;
  const upright = line.columns * count > 32;
  const shapes = times(count, (index) => {
    const along = (index + 0.5) * pitch;
    return circle(upright ? [pitch / 2, along] : [along, pitch / 2], radius);
  });
  return upright
    ? patternFace({ pitch, spacing: 0, height: count * pitch, shapes })
    : patternFace({ pitch: (count + 0.5) * pitch, spacing: pitch / 2, height: pitch, shapes });
}

/** @type {Record<string, (line: Line) => Face>} */
const FACES = {
  "character": characterFace,
  "7seg": segmentFace,
  "14seg": segmentFace,
  "16seg": segmentFace,
  "17seg": segmentFace,
  "matrix": matrixFace,
  "bar": barFace,
  "raw": rawFace,
};

/** @param {Line} line */
export function faceOf(line) {
  return FACES[line.kind](line);
}
