/** Fits a model to a file, with one method or several. */

import { fill, h, heading, setText } from "../dom.js";
import { checkbox, choice, field, kept, readSweep, readValue, requestForm, select, textInput } from "../form.js";
import { METHODS, SETTINGS } from "../methods.js";
import { datasetChooser } from "./upload.js";

/** @import { Dataset, View } from "../types.js" */

/** The most columns for which the path is recorded. A problem of two variables then gets its contour plot. */
const PATH_COLUMNS = 3;

function modelChooser() {
  const type = select([
    ["least-squares", "Least squares"],
    ["logistic", "Logistic regression"],
    ["nnls", "Non-negative least squares"],
    ["quadratic", "Quadratic, with the file as Q"],
  ]);
  const [l2, l1] = [textInput("", "0"), textInput("", "0")];
  const positiveLabel = textInput("", "the later in sort order");
  const linear = textInput("-1");
  const intercept = checkbox(true);
  const labelField = field("Positive label", "problem.positiveLabel", positiveLabel);
  const linearField = field("Linear term c", "problem.linear", linear, "One number for all, or one for each variable.");
  const interceptChoice = choice(intercept, "Fit an intercept");
  const element = h(
    "section",
    { class: "card" },
    h("h2", {}, "2. Model"),
    h(
      "div",
      { class: "fields" },
      field("Model", "problem.type", type, "Logistic needs a target with two values."),
      field("L2 penalty", "problem.l2", l2, "Ridge: adds l2/2 ‖x‖²."),
      field("L1 penalty", "problem.l1", l1, "Lasso: adds l1 ‖x‖₁, and zeroes coefficients."),
      labelField,
      linearField,
    ),
    interceptChoice,
  );
  return {
    element,
    type,
    refresh() {
      labelField.hidden = type.value !== "logistic";
      linearField.hidden = type.value !== "quadratic";
      interceptChoice.hidden = type.value === "quadratic";
    },
    read: () => ({
      intercept: (!interceptChoice.hidden && intercept.checked) || undefined,
      l2: readValue(l2.value),
      l1: readValue(l1.value),
      positiveLabel: labelField.hidden ? undefined : readValue(positiveLabel.value),
      linear: linearField.hidden ? undefined : readSweep(linear.value),
    }),
  };
}

function methodChooser() {
  const rows = METHODS.map(({ name, title, about, settings }, index) => {
    const box = checkbox(index === 0);
    const inputs = settings.map((setting) => {
      const input = textInput("", "default");
      return { setting, input, element: field(SETTINGS[setting].label, "", input, SETTINGS[setting].hint) };
    });
    const more = h(
      "details",
      { hidden: !box.checked },
      h("summary", {}, "Settings", h("span", { class: "unseen" }, ` of ${title}`)),
      h(
        "div",
        { class: "fields" },
        inputs.map(({ element }) => element),
      ),
    );
    box.addEventListener("input", () => (more.hidden = !box.checked));
    const label = choice(box, h("strong", {}, title), " ", h("span", { class: "hint" }, about));
    return { name, box, inputs, element: h("div", { class: "method" }, label, more) };
  });
  const [tolerance, maxIterations, maxSeconds] = ["1e-8", "10000", "300"].map((usual) => textInput("", usual));
  const element = h(
    "section",
    { class: "card" },
    h("h2", {}, "3. Methods"),
    h(
      "fieldset",
      { "data-path": "methods", "data-label": "The list of methods" },
      h("legend", { class: "hint" }, "Tick several to compare them. Values separated by commas sweep a setting."),
      rows.map((row) => row.element),
    ),
    h(
      "details",
      {},
      h("summary", {}, "When to stop"),
      h(
        "div",
        { class: "fields" },
        field("Tolerance", "stop.tolerance", tolerance, "Relative, whatever the units."),
        field("Most iterations", "stop.maxIterations", maxIterations),
        field("Most seconds", "stop.maxSeconds", maxSeconds),
      ),
    ),
  );

  /** One method with one value for each setting is a job. Anything more is a study. */
  function read() {
    const ticked = rows.filter(({ box }) => box.checked);
    const methods = ticked.map(({ name, inputs }) => ({
      name,
      ...Object.fromEntries(inputs.map(({ setting, input }) => [setting, readSweep(input.value)])),
    }));
    const isJob = methods.length === 1 && !Object.values(methods[0]).some(Array.isArray);
    ticked.forEach(({ inputs }, index) => {
      for (const { setting, element: wrapper } of inputs) {
        wrapper.dataset.path = `${isJob ? "method" : `methods[${index}]`}.${setting}`;
      }
    });
    const given = Object.entries({ tolerance, maxIterations, maxSeconds }).filter(([, input]) => input.value.trim());
    const stop =
      given.length > 0 ? Object.fromEntries(given.map(([name, input]) => [name, readValue(input.value)])) : undefined;
    return isJob ? { method: methods[0], stop } : { methods, stop };
  }
  return { element, read };
}

function fitForm() {
  /** @type {Dataset | undefined} */
  let dataset;
  let typeIsChosen = false;
  const model = modelChooser();
  const methods = methodChooser();
  const data = datasetChooser("problem.", (chosen) => {
    dataset = chosen;
    if (!typeIsChosen && chosen) {
      const isMatrix = chosen.format === "matrix-market" && chosen.rows === chosen.columns;
      model.type.value = isMatrix ? "quadratic" : data.columns()?.looksBinary() ? "logistic" : "least-squares";
    }
    refresh();
  });

  /** @returns {import("../form.js").Submission} */
  function read() {
    const { dataset: id, ...columns } = data.read() ?? { dataset: "", ignore: undefined };
    const how = methods.read();
    const isSmall = (dataset?.columns ?? 0) - (columns.ignore?.length ?? 0) <= PATH_COLUMNS;
    const problem = { type: model.type.value, matrix: { dataset: id }, ...columns, ...model.read() };
    const makes = "method" in how ? "jobs" : "studies";
    const body = { problem, ...how, trace: isSmall ? { iterates: true } : undefined };
    return { path: `v1/${makes}`, body, makes, before: data.curl() };
  }

  const form = requestForm("Solve", read, h("section", { class: "card" }, h("h2", {}, "1. Data"), data.element), [
    model.element,
    methods.element,
  ]);
  const button = /** @type {HTMLButtonElement} */ (form.querySelector("button.primary"));

  function refresh() {
    model.refresh();
    data.columns()?.setHasTarget(model.type.value !== "quadratic");
    [...form.children].slice(1).forEach((part) => part.toggleAttribute("hidden", !dataset));
    button.disabled = !dataset;
    setText(button, "method" in methods.read() ? "Solve" : "Compare");
  }
  model.type.addEventListener("input", () => (typeIsChosen = true));
  form.addEventListener("input", refresh);
  refresh();
  return form;
}

/** @type {View} */
export async function fitView(root) {
  fill(
    root,
    h(
      "div",
      {},
      heading("Fit your data"),
      h(
        "p",
        { class: "lead" },
        "Send a table as you have it, and choose the column to predict. Text becomes indicator variables, and " +
          "nothing needs scaling.",
      ),
    ),
    kept("fit", fitForm),
  );
}
