/** Forms whose fields know their place in a request, so that the service's errors appear beside them. */

import { ApiError, post } from "./api.js";
import { curlBox, curlPost } from "./curl.js";
import { h } from "./dom.js";

/** @import { Child } from "./dom.js" */

let lastId = 0;

/**
 * A labelled control.
 * @param {string} label
 * @param {string} path its field in the request, such as "problem.l2"
 * @param {HTMLElement} control
 * @param {string} [hint]
 * @returns {HTMLElement}
 */
export function field(label, path, control, hint) {
  control.id = `field-${++lastId}`;
  if (hint) {
    control.setAttribute("aria-describedby", `${control.id}-hint`);
  }
  return h(
    "div",
    { class: "field", "data-path": path, "data-label": label },
    h("label", { for: control.id }, label),
    control,
    hint && h("p", { class: "hint", id: `${control.id}-hint` }, hint),
  );
}

/**
 * @param {string} [value]
 * @param {string} [placeholder]
 * @returns {HTMLInputElement}
 */
export function textInput(value = "", placeholder = "") {
  return h("input", { type: "text", value, placeholder, autocomplete: "off", spellcheck: "false" });
}

/**
 * @param {[value: string, label: string][]} choices
 * @returns {HTMLOptionElement[]}
 */
export function options(choices) {
  return choices.map(([value, label]) => h("option", { value }, label));
}

/**
 * @param {[value: string, label: string][]} choices
 * @returns {HTMLSelectElement}
 */
export function select(choices) {
  return h("select", {}, options(choices));
}

/**
 * @param {boolean} checked
 * @returns {HTMLInputElement}
 */
export function checkbox(checked) {
  return h("input", { type: "checkbox", checked });
}

/**
 * A checkbox or radio button with its label after it.
 * @param {HTMLInputElement} input
 * @param {Child[]} label
 * @returns {HTMLElement}
 */
export function choice(input, ...label) {
  return h("label", { class: "choice" }, input, h("span", {}, label));
}

/**
 * What was typed, as JSON. Anything that is not a number stays text, for the service to accept or explain.
 * @param {string} text
 * @returns {number | string | undefined} undefined if blank
 */
export function readValue(text) {
  const trimmed = text.trim().replaceAll("−", "-");
  if (trimmed === "") {
    return undefined;
  }
  return Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}

/**
 * @param {string} text values separated by commas or spaces
 * @returns {(number | string)[] | undefined} undefined if blank
 */
export function readList(text) {
  const values = text.split(/[\s,;]+/).flatMap((part) => readValue(part) ?? []);
  return values.length > 0 ? values : undefined;
}

/**
 * @param {string} text
 * @returns {number | string | (number | string)[] | undefined} one value, or an array where several were typed
 */
export function readSweep(text) {
  const values = readList(text);
  return values?.length === 1 ? values[0] : values;
}

/** @param {HTMLElement} scope */
export function clearErrors(scope) {
  scope.querySelectorAll(".error").forEach((message) => message.remove());
  scope.querySelectorAll("[aria-invalid]").forEach((control) => {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  });
}

/**
 * Puts an error beside the visible field whose path matches it best, or else after `fallback`.
 * @param {HTMLElement} scope
 * @param {unknown} error
 * @param {HTMLElement} fallback
 */
export function showError(scope, error, fallback) {
  const path = error instanceof ApiError ? error.field : "";
  const [nearest] = /** @type {HTMLElement[]} */ ([...scope.querySelectorAll("[data-path]")])
    .filter(({ dataset }) => dataset.path && [".", "["].some((next) => `${path}.`.startsWith(dataset.path + next)))
    .filter((candidate) => !candidate.closest("[hidden]"))
    .sort((a, b) => (b.dataset.path ?? "").length - (a.dataset.path ?? "").length);
  let text = error instanceof Error ? error.message : String(error);
  const label = nearest?.dataset.label;
  if (label && text.startsWith(`${path} `)) {
    text = label + text.slice(path.length);
  }
  const message = h("p", { class: "error", role: "alert", id: `error-${++lastId}` }, text);
  if (!nearest) {
    fallback.after(message);
    return;
  }
  nearest.append(message);
  nearest.closest("details")?.setAttribute("open", "");
  const control = /** @type {HTMLElement | null} */ (nearest.querySelector("input, select"));
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-errormessage", message.id);
  control?.focus();
  message.scrollIntoView({ block: "nearest" });
}

/**
 * @typedef {object} Submission
 * @property {string} path
 * @property {object} body
 * @property {"jobs" | "studies"} makes
 * @property {string} [before] a command that must run first
 */

/**
 * A form that posts a request, and opens the job or study that it makes.
 * @param {string} action the button's text
 * @param {() => Submission} read
 * @param {(Child | Child[])[]} children
 * @returns {HTMLFormElement} which follows "input" events to keep its curl command current
 */
export function requestForm(action, read, ...children) {
  const button = h("button", { class: "primary" }, action);
  const actions = h("div", { class: "actions" }, button);
  const curl = curlBox();
  const form = h("form", { novalidate: true }, ...children, actions, curl.element);
  const showCurl = () => {
    const { path, body, before } = read();
    curl.show(...(before ? [before] : []), curlPost(path, body));
  };
  form.addEventListener("input", showCurl);
  curl.element.addEventListener("toggle", showCurl);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.ariaBusy === "true") {
      return;
    }
    clearErrors(form);
    button.ariaBusy = "true";
    try {
      const { path, body, makes } = read();
      const { id } = await post(path, body);
      if (form.isConnected) {
        location.hash = `#/${makes}/${id}`;
      }
    } catch (error) {
      showError(form, error, actions);
    } finally {
      button.ariaBusy = "false";
    }
  });
  return form;
}
