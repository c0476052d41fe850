/*
 * The page's font for 14, 16 and 17 segments. A glyph is strokes through these nine points:
 *
 *     1 2 3
 *     4 5 6
 *     7 8 9
 *
 * and a segment is named by its two ends, the lower number first. Small letters look like capitals.
 */

/** @type {Record<string, string>} */
const GLYPHS = {
  0: "13971 37", 1: "539", 2: "136479", 3: "1397 56", 4: "146 39",
  5: "314697", 6: "317964", 7: "139", 8: "13971 46", 9: "641397",
  A: "7139 46", B: "1397 28 56", C: "3179", D: "1397 28", E: "3179 45", F: "317 45",
  G: "317965", H: "17 39 46", I: "13 28 79", J: "3974", K: "17 45 359", L: "179",
  M: "71539", N: "7193", O: "13971", P: "71364", Q: "13971 59", R: "71364 59",
  S: "314697", T: "13 28", U: "1793", V: "173", W: "17593", X: "19 37", Y: "153 58", Z: "1379",
  "!": "36", '"': "14 25", "#": "28 39 46 79", $: "314697 28", "%": "14 37 69",
  "&": "91254 479", "'": "25", "(": "359", ")": "157", "*": "19 37 28 46", "+": "28 46",
  ",": "57", "-": "46", "/": "37", ":": "28", ";": "257", "<": "359", "=": "46 79", ">": "157",
  "?": "13658", "@": "563179", "[": "3289", "\\": "19", "]": "1287", "^": "759", _: "79",
  "`": "15", "{": "3289 45", "|": "28", "}": "1287 56", "~": "4156", "°": "12541",
};

/**
 * Where the top and the bottom are one segment each.
 * @type {Record<string, string>}
 */
const GLYPHS_14 = { "[": "3179", "]": "1397", "{": "359 45", "}": "157 56", "°": "13641" };

/**
 * The segments between two points of one row, column or diagonal.
 * @param {number} from
 * @param {number} to
 */
function segmentsBetween(from, to) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const passesMiddle = ["13", "46", "79", "17", "28", "39", "19", "37"].includes(`${low}${high}`);
  const middle = (low + high) / 2;
  return passesMiddle ? [`${low}${middle}`, `${middle}${high}`] : [`${low}${high}`];
}

/**
 * The names of the segments that draw a glyph, as on 16 segments; none for an unknown glyph.
 * @param {string} glyph
 * @param {boolean} fourteen
 */
export function glyphSegments(glyph, fourteen) {
  const strokes = (fourteen && GLYPHS_14[glyph]) || GLYPHS[glyph.toUpperCase()] || "";
  return strokes.split(" ").flatMap((stroke) => {
    const points = [...stroke].map(Number);
    return points.slice(1).flatMap((point, index) => segmentsBetween(points[index], point));
  });
}
