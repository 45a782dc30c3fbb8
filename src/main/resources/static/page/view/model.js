/** A result's coefficients by name, and how well they fit. */

import { h, table } from "../dom.js";
import { count, number, plural } from "../format.js";
import { figures } from "./parts.js";

/** @import { Result } from "../types.js" */

const MOST_SHOWN = 200;

/**
 * @param {Result} result
 * @returns {string[]} with the intercept last, as in a trace
 */
export function variableNames({ x = [], variableNames: names, intercept }) {
  const subscript = (/** @type {string} */ digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)];
  return [
    ...x.map((_, j) => names?.[j] ?? `x${j + 1}`.replace(/\d/g, subscript)),
    ...(intercept === undefined ? [] : ["intercept"]),
  ];
}

/**
 * @param {Result} result
 * @returns {HTMLElement}
 */
function coefficients(result) {
  const { x = [], intercept } = result;
  const names = variableNames(result);
  const all = x.map((value, j) => ({ name: names[j], value }));
  const isCut = all.length > MOST_SHOWN;
  const shown = isCut ? all.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, MOST_SHOWN) : all;
  const largest = Math.max(...shown.map(({ value }) => Math.abs(value))) || 1;
  /** @type {(name: string | Node, value: number, width: number) => HTMLElement} */
  const row = (name, value, width) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, name),
      h("td", { class: "number", title: value }, number(value, 6)),
      h("td", {}, h("div", { class: value < 0 ? "bar negative" : "bar", style: `width: ${width}%` })),
    );
  const body = h(
    "tbody",
    {},
    intercept !== undefined && row(h("em", {}, "intercept"), intercept, 0),
    shown.map(({ name, value }) => row(name, value, (50 * Math.abs(value)) / largest)),
  );
  const zeros = x.filter((value) => value === 0).length;
  const notes = [
    plural(x.length, "variable") + (zeros > 0 ? `, ${count(zeros)} of them exactly zero.` : "."),
    isCut && `These are the ${MOST_SHOWN} largest; the download has all.`,
    result.fit && "Sizes depend on each column's units.",
  ];
  const title = result.fit ? "Coefficients" : "Final point";
  return h(
    "section",
    { class: "card coefficients" },
    h("div", {}, h("h2", {}, title), h("p", { class: "hint" }, notes.filter(Boolean).join(" "))),
    table(title, ["Variable", "#Value", h("span", { class: "unseen" }, "Size")], body),
  );
}

/**
 * @param {Result} result
 * @returns {HTMLElement | undefined}
 */
function quality({ fit, preparation, positiveLabel }) {
  return (
    fit &&
    h(
      "section",
      { class: "card" },
      h("div", {}, h("h2", {}, "Fit"), h("p", { class: "hint" }, "On the rows that it was trained on.")),
      figures([
        ["Accuracy", fit.accuracy !== undefined && `${number(100 * fit.accuracy)}%`],
        ["Log loss", number(fit.logLoss)],
        ["R²", number(fit.r2)],
        ["RMSE", number(fit.rmse)],
        ["Positive label", positiveLabel !== undefined && String(positiveLabel)],
        ["Rows used", count(fit.rows)],
        ["Rows dropped", count(preparation?.rowsDropped || undefined)],
        ["Cells filled in", count(preparation?.cellsFilled || undefined)],
      ]),
    )
  );
}

/**
 * @param {Result} result
 * @returns {HTMLElement}
 */
export function modelCards(result) {
  const { method, baseStep } = result;
  const settings = Object.entries({ ...method, baseStep }).map(
    ([name, value]) =>
      /** @type {[string, string]} */ ([name, typeof value === "number" ? number(value) : String(value ?? "")]),
  );
  const methodCard =
    method && h("section", { class: "card" }, h("h2", {}, "Method as resolved"), figures(settings, "small"));
  return h(
    "div",
    { class: "halves" },
    coefficients(result),
    method && h("div", { class: "stack" }, quality(result), methodCard),
  );
}
