/** The answers of a job with many targets or scenarios. */

import { get } from "../api.js";
import { h, table } from "../dom.js";
import { count, number, plural, words } from "../format.js";
import { MOST_SHOWN, variableNames } from "./model.js";

/** @import { Job, Solutions } from "../types.js" */

const MOST_TARGETS = 8;

/** The service sends every answer at once, so with more coefficients than this none are fetched. */
const MOST_FETCHED = 1_000_000;

/** Whether the many problems of a job, if it has many, are scenarios. */
export const hasScenarios = (/** @type {Job["summary"]} */ { type }) => type === "quadratic" || type === "linear";

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<HTMLElement | undefined>} undefined unless the job has many targets or scenarios
 */
export async function targetsCard({ id, summary, result }, signal) {
  if (!result?.solutions || result.path || result.x || result.solutions.finished === 0) {
    return undefined;
  }
  const { finished } = result.solutions;
  const card = (/** @type {string} */ hint, /** @type {HTMLElement[]} */ ...body) =>
    h("section", { class: "card" }, h("div", {}, h("h2", {}, "Coefficients"), h("p", { class: "hint" }, hint)), body);
  if (finished * summary.variables > MOST_FETCHED) {
    return card("There are too many to show. Download them with “All solutions”.");
  }
  /** @type {Solutions} */
  const solutions = await get(`v1/jobs/${id}/solutions`, signal);
  const { x, intercept, threshold, termination, standardErrors } = solutions;
  const labels = solutions.target ?? solutions.scenario;
  const [each, title] = hasScenarios(summary) ? ["scenario", "Scenario"] : ["target", "Target"];
  const shown = x.slice(0, MOST_TARGETS);
  const names = variableNames({ ...result, x: x[0] }).slice(0, MOST_SHOWN);
  const row = (/** @type {string | Node} */ name, /** @type {(k: number) => string} */ cell) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      shown.map((_, k) => h("td", { class: "number" }, cell(k))),
    );
  const body = h(
    "tbody",
    {},
    termination.some((ending) => ending !== "converged") && row(h("em", {}, "outcome"), (k) => words(termination[k])),
    threshold && row(h("em", {}, "threshold"), (k) => number(threshold[k])),
    intercept.some((value) => value !== 0) && row(h("em", {}, "intercept"), (k) => number(intercept[k], 6)),
    names.map((name, j) =>
      row(name, (k) => number(x[k][j], 6) + (standardErrors ? ` ± ${number(standardErrors[k]?.[j], 3)}` : "")),
    ),
  );
  const headings = ["Variable", ...shown.map((_, k) => `#${labels?.[k] ?? `${title} ${k + 1}`}`)];
  const isCut = shown.length < x.length || names.length < x[0].length;
  const hint = isCut
    ? `These are the first ${count(shown.length)} of ${plural(x.length, each)}, and ${count(names.length)} of ` +
      `${plural(x[0].length, "variable")}; “All solutions” has all.`
    : `Each ${each} has a column.`;
  return card(
    hint + (standardErrors ? " After ± stands the standard error." : ""),
    table("Coefficients", headings, body),
  );
}
