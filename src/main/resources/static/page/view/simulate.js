/** Sets up a simulation, from a preset or from a job's own mass and damping. */

import { get } from "../api.js";
import { fill, h, heading, setText } from "../dom.js";
import { field, kept, readList, readValue, requestForm, select, textInput } from "../form.js";
import { describeJob } from "./job.js";

/** @import { Job, View } from "../types.js" */

/**
 * @typedef {object} Preset
 * @property {string} title
 * @property {string} about
 * @property {string} formula
 * @property {string} description
 * @property {Record<string, string>} fields the equation's, as typed
 */

/** @type {Record<string, Preset>} */
const EQUATIONS = {
  "vanishing-damping": {
    title: "Vanishing damping",
    about: "The limit of Nesterov's method",
    formula: "ẍ + c(t) ẋ + ∇f(x) = 0",
    description: "With c = 3/t, this is the path that Nesterov's iterates approach as their step shrinks.",
    fields: { damping: "3/t" },
  },
  ishd: {
    title: "Hessian-driven damping",
    about: "Friction where it is steep",
    formula: "ẍ + c(t) ẋ + β(t) ∇²f(x) ẋ + γ(t) ∇f(x) = 0",
    description: "Friction that grows with curvature calms the swings across a valley, and spares the motion along it.",
    fields: { damping: "3/t", hessianDamping: "0.2", gradientScale: "1" },
  },
  "variable-mass": {
    title: "Variable mass",
    about: "The limit of Anderson's method",
    formula: "M(t) ẍ + c(t) ẋ + ∇f(x) = 0",
    description: "Energy rises wherever the mass grows faster than twice the damping, as it does here from t = 2 to 6.",
    fields: { mass: "0:1, 2:1, 6:17, 10:1", damping: "0.3" },
  },
  "high-resolution": {
    title: "High resolution",
    about: "Variable mass, at a finite step",
    formula: "M(t) ẍ + c(t) ẋ + √h β(t) ∇²f(x) ẋ + ∇f(x) = 0",
    description: "At a step h, mixing also damps by curvature, which offsets some of what a growing mass injects.",
    fields: { mass: "0:1, 2:1, 6:17, 10:1", damping: "0.3", hessianDamping: "1", step: "0.0001" },
  },
};

/** @type {Record<string, string>} */
const LABELS = {
  mass: "Mass M",
  damping: "Damping c",
  hessianDamping: "Hessian damping β",
  gradientScale: "Gradient scale γ",
  step: "Step h",
};

/**
 * @param {string} text a number, a formula, or a table such as "0:1, 10:12"
 * @returns {unknown}
 */
function readCoefficient(text) {
  const points = text.split(",").map((point) => point.split(":"));
  return points.every((point) => point.length === 2)
    ? { times: points.map(([time]) => readValue(time)), values: points.map(([, value]) => readValue(value)) }
    : readValue(text);
}

function problemFields() {
  const type = select([
    ["rosenbrock", "Rosenbrock's valley"],
    ["quadratic", "Diagonal quadratic"],
  ]);
  const [a, diagonal, start] = [textInput("5"), textInput("1, 20"), textInput("-1.5, 1.5")];
  const aField = field("Steepness a", "problem.a", a);
  const diagonalField = field("Eigenvalues", "problem.matrix", diagonal);
  const refresh = () => {
    aField.hidden = type.value !== "rosenbrock";
    diagonalField.hidden = !aField.hidden;
  };
  type.addEventListener("input", refresh);
  refresh();
  return {
    elements: [field("Objective f", "problem.type", type), aField, diagonalField, field("Start x", "x0", start)],
    read: () => ({
      problem: aField.hidden
        ? { type: type.value, matrix: { diagonal: readList(diagonal.value) } }
        : { type: type.value, a: readValue(a.value) },
      x0: readList(start.value),
    }),
  };
}

/**
 * @param {object} body
 * @returns {import("../form.js").Submission}
 */
function submission(body) {
  return { path: "v1/simulations", body, makes: "jobs" };
}

/** @param {string} name */
function presetForm(name) {
  const { title, description, formula, fields } = EQUATIONS[name];
  const problem = problemFields();
  const inputs = Object.entries(fields).map(([key, value]) => ({ key, input: textInput(value) }));
  const endTime = textInput("20");
  const read = () => {
    const coefficients = Object.fromEntries(inputs.map(({ key, input }) => [key, readCoefficient(input.value)]));
    return submission({ ...problem.read(), equation: { name, ...coefficients }, endTime: readValue(endTime.value) });
  };
  return requestForm(
    "Simulate",
    read,
    h("div", {}, h("h2", {}, title), h("p", { class: "lead" }, description)),
    h("p", { class: "formula" }, formula),
    h(
      "div",
      { class: "fields" },
      inputs.map(({ key, input }) => field(LABELS[key], `equation.${key}`, input)),
    ),
    h(
      "p",
      { class: "hint" },
      "A coefficient is a number, a formula such as 3/t or 1 + 2/t, or time:value pairs such as 0:1, 10:12.",
    ),
    h("div", { class: "fields" }, problem.elements, field("End time", "endTime", endTime)),
  );
}

/** @param {Job} job */
function tracedForm(job) {
  const { title, about } = describeJob(job);
  const names = ["high-resolution", "variable-mass"];
  const name = select(names.map((key) => [key, EQUATIONS[key].title]));
  const formula = h("p", { class: "formula" }, EQUATIONS[name.value].formula);
  name.addEventListener("input", () => setText(formula, EQUATIONS[name.value].formula));
  const [leastMass, leastDamping, endTime] = [textInput("0.1"), textInput("0"), textInput("", "the trace's end")];
  const traced = (/** @type {HTMLInputElement} */ floor) => ({ job: job.id, atLeast: readValue(floor.value) });
  const read = () =>
    submission({
      problemOf: job.id,
      equation: { name: name.value, mass: traced(leastMass), damping: traced(leastDamping) },
      endTime: readValue(endTime.value),
    });
  return requestForm(
    "Simulate",
    read,
    h(
      "div",
      {},
      h("h2", {}, "With a run's own mass and damping"),
      h(
        "p",
        { class: "lead" },
        "From ",
        h("a", { href: `#/jobs/${job.id}` }, `${title} · ${about}`),
        ", on its problem and from its start.",
      ),
    ),
    formula,
    h(
      "div",
      { class: "fields" },
      field("Equation", "equation.name", name),
      field("Least mass", "equation.mass", leastMass, "Smaller masses are raised to this."),
      field("Least damping", "equation.damping", leastDamping, "Leave it blank to keep negative damping."),
      field("End time", "endTime", endTime, "Iteration k is at the time k√step."),
    ),
  );
}

/** @type {View} */
export async function simulateView(root, id, signal) {
  const name = id || "vanishing-damping";
  const job = Object.hasOwn(EQUATIONS, name) ? undefined : await get(`v1/jobs/${id}`, signal);
  const form = kept(`simulate/${name}`, () => (job ? tracedForm(job) : presetForm(name)));
  form.classList.add("card");
  const links = Object.entries(EQUATIONS).map(([key, { title, about }]) =>
    h(
      "a",
      { href: `#/simulate/${key}`, "aria-current": key === name && "true" },
      h("strong", {}, title),
      h("span", { class: "hint" }, about),
    ),
  );
  const lead =
    "As its step shrinks, a momentum method becomes a ball that rolls on the objective. Integrate that motion, and watch its energy.";
  fill(
    root,
    h("div", {}, heading("Simulate the dynamics"), h("p", { class: "lead" }, lead)),
    h("div", { class: "picker" }, h("nav", { "aria-label": "Equations" }, links), form),
  );
}
