/** A data set's first rows, with the choice of target, of columns to use, and of what to do about missing cells. */

import { h, table } from "../dom.js";
import { checkbox, choice, field, select, textInput, readValue } from "../form.js";
import { count, number, plural } from "../format.js";

/** @import { Cell, Dataset } from "../types.js" */

/** Kinds that a job refuses unless they are ignored, and that hold nothing worth mending. */
const IGNORED_KINDS = ["identifier", "date", "empty"];

const TARGET_NAMES = /^(target|label|class|outcome|response|y)$/i;

/** Beyond this many columns without names, a position is typed rather than picked. */
const MOST_LISTED = 2000;

/**
 * @param {Cell} value
 * @returns {HTMLElement}
 */
function cell(value) {
  const text = typeof value === "number" ? number(value, 7) : String(value ?? "missing");
  return h("td", { class: value === null && "missing" }, text);
}

/**
 * @param {Dataset} dataset
 * @param {string[]} names
 * @returns {number} the index of a column named like a target, or else of the last that could be one
 */
function likelyTarget({ columnKinds, categories }, names) {
  /** @type {(name: string, j: number) => boolean} */
  const suits = (name, j) => {
    const kind = columnKinds?.[j] ?? "number";
    return kind === "text" ? categories?.[name].length === 2 : kind === "number" || kind === "boolean";
  };
  const named = names.findIndex((name, j) => TARGET_NAMES.test(name) && suits(name, j));
  const labels = names.filter((name, j) => columnKinds?.[j] === "text" && suits(name, j));
  // In a file without a header, a lone column of two labels is nearly always the class.
  const lone = labels.length === 1 && /^column\d+$/.test(labels[0]) ? names.indexOf(labels[0]) : -1;
  return [named, lone].find((j) => j >= 0) ?? names.findLastIndex(suits);
}

/**
 * @param {Dataset} dataset
 * @param {string} prefix of the request's fields
 * @param {() => void} onTarget called when the target changes
 */
export function columnChooser(dataset, prefix, onTarget) {
  const { columnNames, columnKinds, columnMissing, preview, previewLabels } = dataset;
  const listed = columnNames?.length ?? Math.min(dataset.columns, MOST_LISTED);
  const names = columnNames ?? Array.from({ length: listed }, (_, j) => `Column ${j + 1}`);
  const target =
    listed < dataset.columns
      ? textInput(String(dataset.columns))
      : select(names.map((name, j) => [String(j + 1), name]));
  if (target instanceof HTMLSelectElement) {
    target.selectedIndex = Math.max(0, likelyTarget(dataset, names));
  }
  const targetField = field("Target", `${prefix}target`, target, "The column to predict.");
  const missing = select([
    ["", "Choose…"],
    ["drop-rows", "Drop rows"],
    ["fill-mean", "Fill with the mean"],
  ]);
  const missingField = field("Missing cells", `${prefix}missing`, missing, "Needed if a ticked column has any.");
  const targetIndex = () => (targetField.hidden ? -1 : Number(target.value) - 1);

  const shown = names.slice(0, columnNames ? MOST_LISTED : (preview[0]?.length ?? 0));
  const boxes = shown.map((_, j) => checkbox(![...IGNORED_KINDS, "row-label"].includes(columnKinds?.[j] ?? "")));
  const headings = shown.map((name, j) => {
    const facts = [columnKinds?.[j], columnMissing?.[j] && `${count(columnMissing[j])} missing`].filter(Boolean);
    return h("div", {}, choice(boxes[j], name), h("p", { class: "hint" }, facts.join(", ")));
  });
  const cells = preview.map((row) => shown.map((_, j) => cell(j < row.length ? row[j] : "…")));
  const rows = cells.map((row, i) =>
    h("tr", {}, previewLabels && h("td", { class: "target" }, String(previewLabels[i])), row),
  );
  const grid = table("First rows", [...(previewLabels ? ["Label"] : []), ...headings], h("tbody", {}, rows));
  grid.classList.add("preview");

  function refresh() {
    const index = targetIndex();
    boxes.forEach((box, j) => {
      box.disabled = j === index || columnKinds?.[j] === "row-label" || (targetField.hidden && !previewLabels);
      headings[j].parentElement?.classList.toggle("target", j === index);
      for (const row of cells) {
        row[j].classList.toggle("target", j === index);
        row[j].classList.toggle("unused", j !== index && !box.checked);
      }
    });
    missingField.hidden = dataset.missingCells === 0;
  }
  targetField.hidden = Boolean(previewLabels);
  refresh();
  grid.addEventListener("input", refresh);
  target.addEventListener("input", () => {
    refresh();
    onTarget();
  });

  /** @param {number} j */
  const reference = (j) => columnNames?.[j] ?? j + 1;
  const advice = `Left out: any column that you untick.${
    shown.length < dataset.columns ? ` These are the first ${plural(shown.length, "column")}.` : ""
  }`;
  return {
    element: h(
      "div",
      { class: "stack" },
      h("div", { "data-path": `${prefix}ignore`, "data-label": "Left out" }, grid, h("p", { class: "hint" }, advice)),
      h("div", { class: "fields" }, targetField, missingField),
    ),

    /** @param {boolean} wanted false where the whole table is the matrix */
    setHasTarget(wanted) {
      targetField.hidden = !wanted || Boolean(previewLabels);
      refresh();
    },

    /** Whether the target seems to have two classes, going by its kind and its first rows. */
    looksBinary() {
      const j = targetIndex();
      const values = previewLabels ?? preview.map((row) => row[j]);
      const seen = [...new Set(values)].filter((value) => value !== null).map(Number);
      const isCoded = [
        [-1, 0, 1],
        [1, 2],
      ].some((codes) => seen.every((value) => codes.includes(value)));
      // LIBSVM files mostly hold classes, under any two whole numbers.
      const isLabelled = Boolean(previewLabels) && seen.length <= 2 && seen.every(Number.isInteger);
      return ["boolean", "text"].includes(columnKinds?.[j] ?? "") || isCoded || isLabelled;
    },

    read() {
      const ignore = boxes.flatMap((box, j) => (box.checked || box.disabled ? [] : [reference(j)]));
      return {
        target: targetField.hidden ? undefined : (columnNames?.[targetIndex()] ?? readValue(target.value)),
        ignore: ignore.length > 0 ? ignore : undefined,
        missing: missing.value || undefined,
      };
    },
  };
}
