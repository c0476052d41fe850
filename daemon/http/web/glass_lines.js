/* A display's lines as two pictures, one over the other: all its segments, and the lit ones. */

import { svg } from "./dom.js";
import { faceOf } from "./faces.js";

/** @import {Face} from "./faces.js" */
/** @import {FrameLine, Line} from "./types.js" */

const CHARACTER_LINE_GAP = 3.75;
const LINE_GAP = 13;

/** @typedef {{line: Line, face: Face, width: number, top: number}} Row */

/** @param {Line[]} lines */
function stackRows(lines) {
  let bottom = 0;
  return lines.map((line, index) => {
    const face = faceOf(line);
    const gap = line.kind === "character" ? CHARACTER_LINE_GAP : LINE_GAP;
    const top = index === 0 ? 0 : bottom + gap;
    bottom = top + face.height;
    return { line, face, width: line.columns * face.pitch - face.spacing, top };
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
 * @param {Face} face
 * @param {(string[] | null)[]} cells the shapes of each
 */
function cellsPath(face, cells) {
  const path = cells.flatMap((shapes, column) =>
    (shapes ?? []).map((shape) => `M${(column * face.pitch).toFixed(2)} 0${shape}`),
  );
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
function drawCells({ face }, { cells }) {
  const shapes = cells.map((cell) => face.light(cell));
  const letters = cells.flatMap(([glyph], column) => {
    const x = (column + 0.5) * face.pitch - face.spacing / 2;
    return shapes[column] ? [] : svg("text", { x, y: face.height / 2 }, glyph);
  });
  return [cellsPath(face, shapes), ...letters];
}

export class GlassLines {
  /** @param {Line[]} lines */
  constructor(lines) {
    const rows = stackRows(lines);
    const fixedRows = rows.filter(({ line }) => line.kind !== "bar");
    const height = Math.max(...rows.map(({ top, face }) => top + face.height));
    this.width = Math.max(...(fixedRows.length ? fixedRows : rows).map(({ width }) => width));
    this.rows = rows.map((row) => {
      const transform = rowTransform(row, this.width);
      const all = cellsPath(row.face, Array(row.line.columns).fill(row.face.shapes));
      const unlit = svg("g", { transform }, all);
      return { ...row, unlit, lit: svg("g", { transform, "data-kind": row.line.kind }), drawn: "" };
    });
    this.elements = /** @type {const} */ (["unlit", "lit"]).map((layer) =>
      svg("svg", { class: layer, viewBox: `0 0 ${this.width} ${height}` },
        ...this.rows.map((row) => row[layer])),
    );
  }

  /** @param {FrameLine[]} lines none for a blank glass */
  draw(lines) {
    this.rows.forEach((row, index) => {
      const line = lines.at(index);
      const content = JSON.stringify(line ?? null);
      if (content === row.drawn) return;
      row.drawn = content;
      if (!line) row.lit.replaceChildren();
      else if (line.graphs) row.lit.replaceChildren(...drawGraphs(row, line.graphs));
      else row.lit.replaceChildren(...drawCells(row, line));
    });
  }
}
