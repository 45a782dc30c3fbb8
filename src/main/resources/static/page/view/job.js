/** Follows one job, a solve or a simulation. */

import { get, hasEnded, poll, post } from "../api.js";
import { fill, h } from "../dom.js";
import { origins } from "../form.js";
import { count, moment, number, plural, seconds } from "../format.js";
import { colours, methodTitle } from "../methods.js";
import { ConvergencePlots, isWorthPlotting } from "../plot/convergence.js";
import { curvePlots } from "../plot/curve.js";
import { MotionPlots } from "../plot/motion.js";
import { pathPlots } from "../plot/path.js";
import { fetchJobTrace } from "../plot/traces.js";
import { snippets } from "../snippets.js";
import { isInfeasible, modelCards, variableNames } from "./model.js";
import { Header, figures, messages, pill, titleOf } from "./parts.js";
import { predictionCard } from "./predict.js";
import { fileOf, problemCard } from "./problem.js";
import { hasScenarios, targetsCard } from "./targets.js";

/** @import { Job, Result, View } from "../types.js" */

/** A request with more characters than this holds its data, and is too long to read. */
const LONGEST_SHOWN = 20_000;

/** @type {Record<string, string>} */
const EVIDENCE = {
  "duality-gap": "A feasible dual point proves this.",
  "strong-convexity": "This follows from a proven lower bound on the curvature.",
  "newton-step": "This comes from an exact Newton step.",
  local: "This holds only near the answer, because the problem need not be convex.",
  estimate: "This is estimated from the iterations, and is no proof.",
};

/**
 * @param {Result | undefined} result
 * @returns {HTMLElement | undefined}
 */
function optimality(result) {
  const { gap, evidence = "" } = result?.optimality ?? {};
  if (gap === null || gap === undefined) {
    return undefined;
  }
  const side = result?.maximised ? "below the maximum" : "above the minimum";
  return h("p", { class: "hint" }, `The objective is at most ${number(gap, 2)} ${side}. ${EVIDENCE[evidence] ?? ""}`);
}

/**
 * The request behind a job. One that this tab did not send is fetched only on demand, since it may be large.
 * @param {Job} job
 * @returns {HTMLElement}
 */
function request({ id, kind }) {
  const path = `v1/jobs/${id}`;
  const reads = [`${path}?wait=60`, `${path}/trace`];
  const sent = origins.get(id)?.sent;
  /** @type {Promise<void> | undefined} */
  let fetched;
  const code = snippets(sent ? undefined : () => (fetched ??= fetchRequest()));
  async function fetchRequest() {
    try {
      const body = await get(`${path}/request`);
      if (JSON.stringify(body).length > LONGEST_SHOWN) {
        code.explain(`The request is too long to show. GET /${path}/request returns it.`);
      } else {
        code.show({ path: kind === "simulation" ? "v1/simulations" : "v1/jobs", body }, ...reads);
      }
    } catch (error) {
      fetched = undefined;
      code.explain(error instanceof Error ? error.message : String(error));
    }
  }
  code.show(sent, ...reads);
  return code.element;
}

/**
 * @param {Job} job
 * @returns {{title: string, about: string}}
 */
export function describeJob({ id, kind, summary: { type, rows, variables, constraints, method, dataset }, result }) {
  const size = [
    rows && type !== "quadratic" && plural(rows, "row"),
    plural(variables, "variable"),
    constraints && plural(constraints, "constraint"),
  ]
    .filter(Boolean)
    .join(", ");
  const isSimulation = kind === "simulation";
  const about = [fileOf(id, dataset), isSimulation ? titleOf(type) : methodTitle(method?.name ?? ""), size];
  return {
    title: isSimulation ? `Simulation${result?.equation ? `: ${titleOf(result.equation)}` : ""}` : titleOf(type),
    about: about.filter(Boolean).join(" · "),
  };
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
  const total = result?.solutions?.total ?? progress?.total;
  const done = result?.solutions?.converged ?? progress?.done;
  const path = result?.path;
  const hasPoint = !isInfeasible(result);
  return figures([
    [result ? "Fits converged" : "Fits done", total !== undefined && `${count(done)} of ${count(total)}`],
    ["Chosen penalty λ", number(path?.penalties[path.chosen], 3)],
    ["Validation loss", number(path?.validationLoss?.[path.chosen])],
    ["Time t", number(latest.time)],
    ["Objective", hasPoint && number(latest.objective, isSolve ? 8 : 4)],
    ["Gradient norm", hasPoint && number(latest.gradientNorm, 3)],
    ["Largest violation", hasPoint && number(result?.constraintViolation, 2)],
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
  if (first.study) {
    header.link("Its study", `#/studies/${first.study}`);
  }
  const cancel = header.button("Cancel", () => post(`${path}/cancel`));
  const simulate = header.button("Simulate its mass", () => (location.hash = `#/simulate/${id}`));
  const saveCoefficients = header.download("Coefficients", `${path}/coefficients`, `coefficients-${id}.csv`);
  const saveModel = header.download("Model", `${path}/model`, `model-${id}.json`);
  const saveSolutions = header.download("All solutions", `${path}/solutions`, `solutions-${id}.csv`);
  const saveDuals = header.download("Constraints", `${path}/duals`, `constraints-${id}.csv`);
  header.download("Trace", `${path}/trace`, `trace-${id}.csv`);
  header.download("JSON", path, `job-${id}.json`);
  header.deletion(path, "Delete this job, with its result and its trace?");
  simulate.hidden = saveCoefficients.hidden = saveModel.hidden = saveSolutions.hidden = saveDuals.hidden = true;

  const card = h("section", { class: "card", "aria-label": "Result" });
  const plots = kind === "simulation" ? new MotionPlots(signal) : new ConvergencePlots(signal);
  const answer = h("div", { class: "stack", hidden: true });
  const asked = summary.type !== "mps" && (await problemCard(id, id, summary, signal));
  fill(root, header.element, asked, card, plots.element, answer, request(first));
  const name = summary.method?.name ?? "";

  await poll(async () => {
    /** @type {Job} */
    const job = card.childElementCount === 0 ? first : await get(path, signal);
    const { result, progress } = job;
    const ended = hasEnded(job.status);
    pill(job, header.state);
    cancel.hidden = ended;
    fill(card, standing(job), messages(job), optimality(result));
    // The trace of a path or of many targets only counts the fits.
    const hasSteps = result ? !result.solutions && !isInfeasible(result) : progress && progress.total === undefined;
    const trace = hasSteps && (await fetchJobTrace(id, { kind, variables: summary.variables, ended }, signal));
    if (result) {
      saveCoefficients.hidden = kind === "simulation" || !result.x || isInfeasible(result);
      saveSolutions.hidden = !result.solutions;
      saveDuals.hidden = !(isInfeasible(result) ? result.certificate : result.duals)?.length;
      simulate.hidden =
        !["aa", "eg-aa-paper"].includes(name) || summary.type === "nnls" || result.iterations < 2 || !!result.solutions;
      const predicts = !isInfeasible(result) && !hasScenarios(summary) && (result.fit ?? result.solutions);
      saveModel.hidden = !predicts;
      const paths = await pathPlots(id, result, variableNames(result), signal);
      const targets = await targetsCard(job, signal);
      const curve =
        summary.type === "curve" && summary.dataset && result.fit && (await curvePlots(id, signal, result.inference));
      fill(answer, curve, paths, targets, result.x && modelCards(result), predicts && predictionCard(id)).hidden =
        false;
      // For a fit or a program the answer comes first, and the plots are how it came about.
      if (predicts || result.duals || result.variables) {
        card.after(answer);
      }
    }
    const diverged = result?.termination === "diverged";
    const runs = trace ? [{ label: methodTitle(name), colour: colours([name])[0], trace, job: id, diverged }] : [];
    await plots.show(kind === "simulation" ? runs : runs.filter(isWorthPlotting), result && variableNames(result));
    return ended;
  }, signal);
}
