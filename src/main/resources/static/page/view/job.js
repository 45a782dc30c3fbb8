/** Follows one job, a solve or a simulation. */

import { get, hasEnded, poll, post } from "../api.js";
import { curlBox, curlGet } from "../curl.js";
import { fill, h } from "../dom.js";
import { origins } from "../form.js";
import { count, moment, number, plural, seconds } from "../format.js";
import { colours, methodTitle } from "../methods.js";
import { ConvergencePlots } from "../plot/convergence.js";
import { MotionPlots } from "../plot/motion.js";
import { fetchJobTrace } from "../plot/traces.js";
import { modelCards, variableNames } from "./model.js";
import { Header, figures, messages, pill, titleOf } from "./parts.js";

/** @import { Job, View } from "../types.js" */

/**
 * @param {Job} job
 * @returns {{title: string, about: string}}
 */
export function describeJob({ kind, summary: { type, rows, variables, method }, result }) {
  const size = [rows && type !== "quadratic" && plural(rows, "row"), plural(variables, "variable")]
    .filter(Boolean)
    .join(", ");
  return kind === "simulation"
    ? {
        title: `Simulation${result?.equation ? `: ${titleOf(result.equation)}` : ""}`,
        about: `${titleOf(type)} · ${size}`,
      }
    : { title: titleOf(type), about: `${methodTitle(method?.name ?? "")} · ${size}` };
}

/**
 * @param {Job} job
 * @returns {HTMLElement}
 */
function standing({ kind, status, progress, result }) {
  const latest = result ?? progress;
  if (!latest) {
    const reason = hasEnded(status) ? "It ended without a result." : "Waiting for a worker…";
    return h("p", { class: "hint" }, status === "running" ? "Starting…" : reason);
  }
  const isSolve = kind !== "simulation";
  return figures([
    ["Time t", number(latest.time)],
    ["Objective", number(latest.objective, isSolve ? 8 : 4)],
    ["Gradient norm", number(latest.gradientNorm, 3)],
    ["Energy", number(result?.energy)],
    ["Energy law's error", number(result?.balanceError, 2)],
    [isSolve ? "Iterations" : "Steps", count(result?.iterations ?? (isSolve ? progress?.iteration : undefined))],
    ["Gradients", count(latest.gradientEvaluations)],
    ["Solve time", seconds(result?.solveSeconds ?? progress?.seconds)],
  ]);
}

/** @type {View} */
export async function jobView(root, id, signal) {
  const path = `v1/jobs/${id}`;
  /** @type {Job} */
  const first = await get(`${path}?wait=0.3`, signal);
  const { kind, summary } = first;
  const { title, about } = describeJob(first);
  const header = new Header(title, `${about} · ${moment(first.createdAt)}`);
  header.wayBack(id);
  const cancel = header.button("Cancel", () => post(`${path}/cancel`));
  const simulate = header.button("Simulate its mass", () => (location.hash = `#/simulate/${id}`));
  const saveCoefficients = header.download("Coefficients", `${path}/coefficients`, `coefficients-${id}.csv`);
  header.download("Trace", `${path}/trace`, `trace-${id}.csv`);
  header.download("JSON", path, `job-${id}.json`);
  header.deletion(path, "Delete this job, with its result and its trace?");
  simulate.hidden = saveCoefficients.hidden = true;

  const card = h("section", { class: "card", "aria-label": "Result" });
  const plots = kind === "simulation" ? new MotionPlots(signal) : new ConvergencePlots(signal);
  const curl = curlBox();
  curl.show(...(origins.get(id)?.commands ?? []), curlGet(`${path}?wait=60`), curlGet(`${path}/trace`));
  fill(root, header.element, card, plots.element, curl.element);
  const name = summary.method?.name ?? "";

  await poll(async () => {
    /** @type {Job} */
    const job = card.childElementCount === 0 ? first : await get(path, signal);
    const { result } = job;
    const ended = hasEnded(job.status);
    pill(job, header.state);
    cancel.hidden = ended;
    fill(card, standing(job), messages(job));
    const trace = await fetchJobTrace(id, { kind, variables: summary.variables, ended }, signal);
    if (result) {
      saveCoefficients.hidden = kind === "simulation";
      simulate.hidden = !["aa", "eg-aa-paper"].includes(name) || summary.type === "nnls" || result.iterations < 2;
      // For a fit the model is the answer, and the plots are how it came about.
      (result.fit ? card : plots.element).after(modelCards(result));
    }
    const diverged = result?.termination === "diverged";
    const run = { label: methodTitle(name), colour: colours([name])[0], trace, job: id, diverged };
    await plots.show([run], result && variableNames(result));
    return ended;
  }, signal);
}
