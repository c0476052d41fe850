/* A display's lines as two pictures, one over the other: all its segments, and the lit ones. */

import { svg } from "./dom.js";
import { faceOf } from "./faces.js";
import { shapesAt } from "./shapes.js";

/** @import {Face} from "./faces.js" */
/** @import {Frame, FrameLine, Line} from "./types.js" */

/** @type {Record<string, number>} between two lines of one kind */
const NARROW_GAPS = { character: 3.75, matrix: 1 };
const LINE_GAP = 13;

/** @typedef {{line: Line, face: Face, width: number, top: number}} Row */

/**
 * @param {Line} upper
 * @param {Line} lower
 */
function gapBetween(upper, lower) {
  return (upper.kind === lower.kind && NARROW_GAPS[lower.kind]) || LINE_GAP;
}

/**
 * @param {Pick<Row, "line" | "face">} row
 * @param {number} column
 */
function cellLeft({ line, face }, column) {
  const colon = column >= (line.colon_after ?? Infinity) ? face.colon : undefined;
  return column * face.pitch + (colon?.width ?? 0);
}

/** @param {Line[]} lines */
function stackRows(lines) {
  let bottom = 0;
  return lines.map((line, index) => {
    const face = faceOf(line);
    const top = index === 0 ? 0 : bottom + gapBetween(lines[index - 1], line);
    bottom = top + face.height;
    return { line, face, width: cellLeft({ line, face }, line.columns) - face.spacing, top };
  });
}

/**
 * A bar is as wide as the glass. Any other line is centred on it.
 * @param {Row} row
 * @param {number} glassWidth
 */
function rowTransform({ line, width, top }, glassWidth) {
  return line.kind === "bar"
    ? `translate(0 ${top}) scale(${glassWidth / width} 1)`
    : `translate(${(glassWidth - width) / 2} ${top})`;
}

/**
 * @param {Row} row
 * @param {(string[] | null)[]} cells the shapes of each
 * @param {boolean} colon
 */
function cellsPath(row, cells, colon) {
  const { line, face } = row;
  const path = cells.map((shapes, column) => shapesAt(cellLeft(row, column), shapes ?? []));
  if (colon && face.colon) {
    path.push(shapesAt((line.colon_after ?? 0) * face.pitch, face.colon.shapes));
  }
  return svg("path", { d: path.join("") });
}

/**
 * The device draws its graphs from inputs of its own, so the page can only name them.
 * @param {Row} row
 * @param {NonNullable<FrameLine["graphs"]>} graphs
 */
function drawGraphs({ face, width }, graphs) {
  const pitch = (width + face.spacing) / graphs.length;
  return graphs.map((graph, index) => {
    const box = { width: pitch - face.spacing, height: face.height };
    const middle = { x: box.width / 2, y: box.height / 2 };
    return svg("g", { class: "graph", transform: `translate(${index * pitch} 0)` },
      svg("rect", box), svg("text", middle, `graph ${Object.values(graph).join(" ")}`));
  });
}

/**
 * A glyph whose dots are unknown, such as one of a device's own, is set in the browser's font.
 * @param {Row} row
 * @param {FrameLine} line
 */
function drawCells(row, { cells, colon }) {
  const { face } = row;
  const shapes = cells.map((cell) => face.light(cell));
  const letters = cells.flatMap(([glyph], column) => {
    const x = (column + 0.5) * face.pitch - face.spacing / 2;
    return shapes[column] ? [] : svg("text", { x, y: face.height / 2 }, glyph);
  });
  return [cellsPath(row, shapes, colon ?? false), ...letters];
}

export class GlassLines {
  /** @param {Line[]} lines */
  constructor(lines) {
    const rows = stackRows(lines);
    const fixedRows = rows.filter(({ line }) => line.kind !== "bar");
    this.height = Math.max(...rows.map(({ top, face }) => top + face.height));
    this.width = Math.max(...(fixedRows.length ? fixedRows : rows).map(({ width }) => width));
    this.rows = rows.map((row) => {
      const transform = rowTransform(row, this.width);
      const all = cellsPath(row, Array(row.line.columns).fill(row.face.shapes), true);
      const unlit = svg("g", { transform }, all);
      return { ...row, unlit, lit: svg("g", { transform, "data-kind": row.line.kind }), drawn: "" };
    });
    this.elements = /** @type {const} */ (["unlit", "lit"]).map((layer) =>
      svg("svg", { class: layer, viewBox: `0 0 ${this.width} ${this.height}` },
        ...this.rows.map((row) => row[layer])),
    );
  }

  /** @param {Frame | null} frame */
  draw(frame) {
    this.rows.forEach((row, index) => {
      const line = frame?.lines.at(index);
      const content = JSON.stringify(line ?? null);
      if (content === row.drawn) return;
      row.drawn = content;
      if (!line) row.lit.replaceChildren();
      else if (line.graphs) row.lit.replaceChildren(...drawGraphs(row, line.graphs));
      else row.lit.replaceChildren(...drawCells(row, line));
    });
  }
}
