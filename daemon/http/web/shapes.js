/* Pieces of SVG paths. Each is relative, so that a move in front of it puts it into any cell. */

/** @typedef {[x: number, y: number]} Point */

/** @param {number[]} numbers */
function format(...numbers) {
  return numbers.map((number) => Number(number.toFixed(2))).join(" ");
}

/** @param {Point[]} points */
export function polygon(points) {
  const steps = points.map(([x, y], index) => {
    const [lastX, lastY] = points[index - 1] ?? [0, 0];
    return format(x - lastX, y - lastY);
  });
  return `m${steps.join(" ")}z`;
}

/**
 * @param {Point} corner
 * @param {number} width
 * @param {number} height
 */
export function rectangle([x, y], width, height) {
  return `m${format(x, y)}h${format(width)}v${format(height)}h${format(-width)}z`;
}

/**
 * @param {Point} center
 * @param {number} radius
 */
export function circle([x, y], radius) {
  const half = (/** @type {number} */ across) => `a${format(radius, radius, 0, 0, 1, across, 0)}`;
  return `m${format(x - radius, y)}${half(2 * radius)}${half(-2 * radius)}z`;
}

/**
 * The shapes whose bits are set; bit 0 is the first.
 * @param {string[]} shapes
 * @param {number} bits
 */
export function shapesOfBits(shapes, bits) {
  return shapes.filter((_, bit) => (bits >> bit) & 1);
}

/**
 * @param {number} left
 * @param {string[]} shapes
 */
export function shapesAt(left, shapes) {
  const move = `M${format(left, 0)}`;
  return shapes.map((shape) => move + shape).join("");
}
