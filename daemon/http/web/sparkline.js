/* A sensor's recent values as a small graph that ends now. */

import { svg } from "./dom.js";

/** @import {Sample} from "./display.js" */

const WIDTH = 100;
const HEIGHT = 20;
const LONGEST_MS = 600_000;

/**
 * The samples of the last ten minutes. The daemon sends only changes, so a value that was
 * current at either end is repeated there.
 * @param {Sample[]} samples
 * @param {number} now
 */
function recentSamples(samples, now) {
  const start = now - LONGEST_MS;
  const before = samples.findLast(({ time }) => time < start);
  return [
    ...(before ? [{ time: start, value: before.value }] : []),
    ...samples.filter(({ time }) => time >= start),
    { time: now, value: samples[samples.length - 1].value },
  ];
}

/** @param {Sample[]} samples */
function linePath(samples) {
  const values = samples.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const start = samples[0].time;
  const span = samples[samples.length - 1].time - start;
  const points = samples.map(({ time, value }, index) => {
    const x = span > 0 ? (time - start) / span : index / (samples.length - 1);
    const y = high > low ? (high - value) / (high - low) : 0.5;
    return `${(x * WIDTH).toFixed(1)} ${(y * (HEIGHT - 2)).toFixed(1)}`;
  });
  return `M${points.join("L")}`;
}

export function createSparkline() {
  const area = svg("path", { class: "area" });
  const line = svg("path", { class: "line" });
  const element = svg("svg", {
    "viewBox": `0 0 ${WIDTH} ${HEIGHT}`, "preserveAspectRatio": "none", "aria-hidden": "true",
  }, area, line);
  /** @param {Sample[]} samples at least one */
  function show(samples) {
    const path = linePath(recentSamples(samples, Date.now()));
    line.setAttribute("d", path);
    area.setAttribute("d", `${path}V${HEIGHT}H0z`);
  }
  return { element, show };
}
