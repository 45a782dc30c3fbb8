/** Axis scales. Values are transformed before they are plotted, which copes with traces that span 300 decades. */

import { number, power } from "../format.js";

/**
 * @typedef {object} Scale
 * @property {(value: number) => number} forward not finite where the value cannot be shown
 * @property {(position: number) => string} label of a tick
 * @property {(low: number, high: number, room: number) => number[]} [ticks] at most about `room`; else uPlot's own
 * @property {number} leastSpan
 */

/**
 * @param {number} low
 * @param {number} high
 * @param {number} room
 * @returns {number[]} evenly spaced whole numbers
 */
function wholeTicks(low, high, room) {
  const step = [1, 2, 3, 4, 5, 10, 20, 50].find((size) => (high - low) / size <= room) ?? 100;
  const ticks = [];
  for (let tick = Math.ceil(low / step) * step; tick <= high; tick += step) {
    ticks.push(tick + 0);
  }
  return ticks;
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} room
 * @returns {number[]} at powers of ten, and also at twice and five times those if there would be only one
 */
function logTicks(low, high, room) {
  const decades = wholeTicks(low, high, room);
  if (decades.length > 1 || high - low > 2) {
    return decades;
  }
  return wholeTicks(Math.floor(low), high, Infinity)
    .flatMap((decade) => [1, 2, 5].map((factor) => decade + Math.log10(factor)))
    .filter((tick) => low <= tick && tick <= high);
}

/** @type {Scale} */
export const LINEAR = { forward: (value) => value, label: (position) => number(position, 6), leastSpan: 0 };

/**
 * For what is counted, such as iterations.
 * @type {Scale}
 */
export const COUNT = { ...LINEAR, label: (position) => (Number.isInteger(position) ? LINEAR.label(position) : "") };

/** @type {Scale} */
export const LOG = {
  forward: Math.log10,
  label: (position) => (Number.isInteger(position) ? power(position) : number(10 ** position, 1)),
  ticks: logTicks,
  leastSpan: 1.1,
};

/**
 * Linear from −1 to 1, and logarithmic beyond.
 * @type {Scale}
 */
export const SIGNED_LOG = {
  forward: (value) => (Math.abs(value) <= 1 ? value : Math.sign(value) * (1 + Math.log10(Math.abs(value)))),
  label: (position) => (position === 0 ? "0" : (position < 0 ? "−" : "") + power(Math.abs(position) - 1)),
  ticks: wholeTicks,
  leastSpan: 1.1,
};

/**
 * @param {string} name of a CSS variable, without its dashes
 * @returns {string} its value in the current colour scheme
 */
export function themed(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * @param {Scale} scale
 * @param {"x" | "y"} side
 * @param {string} [label]
 * @returns {uPlot.Axis}
 */
export function axis(scale, side, label) {
  const { ticks } = scale;
  const space = side === "x" ? 64 : 34;
  const font = `12px ${themed("font")}`;
  return {
    label,
    font,
    labelFont: font,
    labelSize: 18,
    space,
    size: side === "x" ? 28 : (_plot, labels) => Math.max(54, ...(labels ?? []).map((text) => 8 * text.length + 6)),
    stroke: () => themed("muted"),
    grid: { stroke: () => themed("grid"), width: 1 },
    ticks: { show: false },
    values: (_plot, positions) => positions.map(scale.label),
    ...(ticks && {
      splits: (plot, _axis, low, high) => ticks(low, high, (side === "x" ? plot.width - 70 : plot.height - 55) / space),
    }),
  };
}
