/** Numbers, times and names as people read them. */

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * @param {number | null | undefined} value
 * @param {number} [digits] significant digits
 * @returns {string}
 */
export function number(value, digits = 4) {
  if (value === null || value === undefined) {
    return "–";
  }
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replaceAll("-", "−");
}

/**
 * @param {number | null | undefined} value
 * @returns {string}
 */
export function count(value) {
  return value === null || value === undefined ? "–" : value.toLocaleString("en");
}

/**
 * @param {number} amount
 * @param {string} noun
 * @returns {string} such as "1 row" or "2,000 rows"
 */
export function plural(amount, noun) {
  return `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/**
 * @param {number | null | undefined} value
 * @returns {string}
 */
export function seconds(value) {
  if (value === null || value === undefined) {
    return "–";
  }
  return value < 1 ? `${number(value * 1000, 3)} ms` : `${number(value, 3)} s`;
}

/**
 * @param {number} exponent
 * @returns {string} such as "10⁻⁶"
 */
export function power(exponent) {
  if (exponent >= 0 && exponent <= 3) {
    return count(10 ** exponent);
  }
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? "⁻" : ""}${digits.join("")}`;
}

/**
 * @param {string} instant in ISO 8601
 * @returns {string}
 */
export function moment(instant) {
  return new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/**
 * @param {string} name such as "max-iterations" or "logLoss"
 * @returns {string} such as "Max iterations" or "Log loss"
 */
export function words(name) {
  const spaced = name.replaceAll("-", " ").replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}
