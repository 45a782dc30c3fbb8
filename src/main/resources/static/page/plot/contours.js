/** Paths of two variables over the objective's contours. */

import { ApiError, get } from "../api.js";
import { BUSY, Frame } from "./chart.js";
import { LINEAR, axis, themed } from "./scales.js";

/** @import { Landscape } from "../types.js" */
/** @typedef {{colour: string, points: number[][], wild: boolean}} Path */
/** @typedef {[[number, number], [number, number]]} Box the range of each variable */

/** The share of the grid that lies below each contour. Most lie low, where the paths are. */
const LEVELS = [0.004, 0.015, 0.04, 0.09, 0.16, 0.25, 0.36, 0.5, 0.64, 0.78, 0.9];

/**
 * A box around the paths, which leaves out excursions that would dwarf the rest.
 * @param {Path[]} paths
 * @returns {Box}
 */
function enclose(paths) {
  const [first, second] = [0, 1].map((j) => {
    const kept = paths.flatMap(({ points, wild }) => {
      const values = points.map((point) => point[j]);
      const sorted = values.toSorted((a, b) => a - b);
      const cut = Math.floor(sorted.length / 12);
      const core = [values[0], values[values.length - 1], sorted[cut], sorted[sorted.length - 1 - cut]];
      const ends = [sorted[0], sorted[sorted.length - 1]];
      const isCompact = ends[1] - ends[0] <= 4 * (Math.max(...core) - Math.min(...core));
      return wild ? [values[0]] : isCompact ? ends : core;
    });
    const [low, high] = [Math.min(...kept), Math.max(...kept)];
    const margin = 0.15 * (high - low > 1e-6 * Math.abs(high) ? high - low : Math.abs(high) || 1);
    return /** @type {[number, number]} */ ([low - margin, high + margin]);
  });
  return [first, second];
}

/**
 * Adds one contour to the canvas's path, by marching squares.
 * @param {CanvasRenderingContext2D} ctx
 * @param {number[][]} grid
 * @param {number} level
 * @param {(column: number, row: number) => [number, number]} toPixel
 */
function addContour(ctx, grid, level, toPixel) {
  for (let i = 0; i + 1 < grid.length; i++) {
    for (let j = 0; j + 1 < grid[i].length; j++) {
      const corners = [
        [j, i],
        [j + 1, i],
        [j + 1, i + 1],
        [j, i + 1],
      ];
      let crossings = 0;
      corners.forEach(([column, row], k) => {
        const [nextColumn, nextRow] = corners[(k + 1) % 4];
        const [from, to] = [grid[row][column], grid[nextRow][nextColumn]];
        if (from < level !== to < level) {
          const share = (level - from) / (to - from);
          const pixel = toPixel(column + share * (nextColumn - column), row + share * (nextRow - row));
          ctx[crossings++ % 2 === 0 ? "moveTo" : "lineTo"](...pixel);
        }
      });
    }
  }
}

/**
 * @param {uPlot} plot
 * @param {Landscape} landscape
 */
function drawLandscape(plot, { x1, x2, objective }) {
  const grid = objective.map((row) => row.map((value) => value ?? Number.MAX_VALUE));
  const sorted = grid.flat().sort((a, b) => a - b);
  const [left, right] = [x1[0], x1[x1.length - 1]].map((value) => plot.valToPos(value, "x", true));
  const [bottom, top] = [x2[0], x2[x2.length - 1]].map((value) => plot.valToPos(value, "y", true));
  const { ctx } = plot;
  ctx.strokeStyle = themed("muted");
  ctx.lineWidth = uPlot.pxRatio;
  LEVELS.forEach((share, index) => {
    ctx.globalAlpha = 0.6 - 0.04 * index;
    ctx.beginPath();
    addContour(ctx, grid, sorted[Math.floor(share * sorted.length)], (column, row) => [
      left + ((right - left) * column) / (x1.length - 1),
      bottom + ((top - bottom) * row) / (x2.length - 1),
    ]);
    ctx.stroke();
  });
  ctx.globalAlpha = 1;
}

/**
 * @param {uPlot} plot
 * @param {Path} path
 */
function project(plot, { colour, points }) {
  const pixels = points
    .map(([x1, x2]) => [plot.valToPos(x1, "x", true), plot.valToPos(x2, "y", true)])
    .filter(([x, y]) => Math.hypot(x, y) < 1e6);
  const travel = pixels.slice(1).reduce((sum, [x, y], i) => sum + Math.hypot(x - pixels[i][0], y - pixels[i][1]), 0);
  return { colour, pixels, travel };
}

/**
 * @param {uPlot} plot
 * @param {ReturnType<typeof project>} path
 */
function drawPath({ ctx, bbox }, { colour, pixels, travel }) {
  const isBusy = travel > BUSY * bbox.width;
  ctx.strokeStyle = themed(colour);
  ctx.globalAlpha = isBusy ? 0.35 : 1;
  ctx.lineWidth = (isBusy ? 0.8 : 1.5) * uPlot.pxRatio;
  ctx.lineJoin = "round";
  ctx.beginPath();
  pixels.forEach(([x, y]) => ctx.lineTo(x, y));
  ctx.stroke();
  ctx.globalAlpha = 1;
  for (const [pixel, inside] of /** @type {const} */ ([
    [pixels[0], "surface"],
    [pixels.at(-1), colour],
  ])) {
    if (pixel) {
      ctx.fillStyle = themed(inside);
      ctx.beginPath();
      ctx.arc(pixel[0], pixel[1], 4 * uPlot.pxRatio, 0, 2 * Math.PI);
      ctx.fill();
      ctx.stroke();
    }
  }
}

export class Contours extends Frame {
  #request = "";
  #signal;

  /** @type {Promise<Landscape | undefined>} */
  #landscape = Promise.resolve(undefined);

  /** @param {AbortSignal} signal */
  constructor(signal) {
    super("Paths", "From the ring to the dot, over contours of f.", signal);
    this.#signal = signal;
  }

  /**
   * Draws the paths, or hides the plot if there are none.
   * @param {string} job whose problem gives the contours
   * @param {Path[]} paths
   * @param {string[]} names of the two variables
   */
  async draw(job, paths, names) {
    if (paths.length === 0) {
      this.#request = "";
      this.element.hidden = true;
      return;
    }
    const [first, second] = enclose(paths);
    const query = new URLSearchParams({ x1: first.join(), x2: second.join() });
    const request = `v1/jobs/${job}/landscape?${query}`;
    if (request !== this.#request) {
      this.#request = request;
      // The paths are worth showing even where the contours are refused, as when the data set has been deleted.
      this.#landscape = get(request, this.#signal).catch((error) =>
        error instanceof ApiError ? undefined : Promise.reject(error),
      );
    }
    const landscape = await this.#landscape;
    if (request !== this.#request) {
      return;
    }
    /** @param {uPlot} plot */
    const paint = (plot) => {
      const { ctx, bbox } = plot;
      ctx.save();
      ctx.beginPath();
      ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
      ctx.clip();
      if (landscape) {
        drawLandscape(plot, landscape);
      }
      paths
        .map((path) => project(plot, path))
        .sort((a, b) => b.travel - a.travel)
        .forEach((path) => drawPath(plot, path));
      ctx.restore();
    };
    this.replace(
      {
        padding: [8, 18, 0, 0],
        scales: { x: { time: false, range: first }, y: { range: second } },
        axes: [axis(LINEAR, "x", names[0]), axis(LINEAR, "y", names[1])].map((side) => ({
          ...side,
          grid: { show: false },
          border: { show: true, stroke: () => themed("line"), width: 1 },
        })),
        series: [{}, { paths: () => null, points: { show: false } }],
        cursor: { show: false },
        hooks: { draw: [paint] },
      },
      [first, second],
    );
  }
}
