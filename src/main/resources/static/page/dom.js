/** Builds elements. Text is only ever added as text, so nothing that a user wrote can become markup. */

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes] a function becomes a listener; false, null and undefined are left out
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice("on".length), value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} E
 * @param {E} element
 * @param {(Child | Child[])[]} children
 * @returns {E}
 */
export function fill(element, ...children) {
  const present = children.flat().filter((child) => child !== false && child !== null && child !== undefined);
  element.replaceChildren(...present.map((child) => (child instanceof Node ? child : String(child))));
  return element;
}

/**
 * Changes an element's text only if it differs, so that a screen reader does not repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * A table that scrolls sideways on a narrow screen, also by keyboard.
 * @param {string} label
 * @param {(string | Node)[]} headings a text that starts with "#" heads a column of numbers
 * @param {HTMLElement} body
 * @returns {HTMLElement}
 */
export function table(label, headings, body) {
  const cells = headings.map((title) =>
    typeof title === "string" && title.startsWith("#")
      ? h("th", { scope: "col", class: "number" }, title.slice(1))
      : h("th", { scope: "col" }, title),
  );
  return h(
    "div",
    { class: "scroller", role: "region", "aria-label": label, tabindex: 0 },
    h("table", {}, h("thead", {}, h("tr", {}, cells)), body),
  );
}

/**
 * @param {string} text
 * @param {"info" | "good" | "warning" | "bad"} tone
 * @returns {HTMLElement}
 */
export function notice(text, tone) {
  return h("p", { class: `notice ${tone}` }, text);
}

/**
 * Sets the tab's title, and returns the view's heading.
 * @param {string} text
 * @returns {HTMLElement}
 */
export function heading(text) {
  document.title = `${text} · egaa`;
  return h("h1", {}, text);
}
