// Exact numbers. The API counts in an instrument's smallest unit, up to 64 bits, which is more than
// a JavaScript number holds. Floating point is used only to place pixels.

/** @typedef {{units: bigint, scale: number}} Decimal */

/**
 * Writes a count of 10^-scale as a plain decimal.
 * @param {bigint | string} count
 * @param {number} scale
 */
export function plain(count, scale) {
  const units = BigInt(count);
  const digits = abs(units)
    .toString()
    .padStart(scale + 1, "0");
  const point = digits.length - scale;
  return (
    (units < 0n ? "-" : "") + digits.slice(0, point) + (scale ? `.${digits.slice(point)}` : "")
  );
}

/**
 * As `plain`, with commas between the thousands.
 * @param {bigint | string} count
 * @param {number} scale
 */
export function grouped(count, scale) {
  return plain(count, scale).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/**
 * Reads one of the API's decimal strings, where empty means zero.
 * @param {string} text
 * @returns {Decimal}
 */
export function decimal(text) {
  const [whole = "", fraction = ""] = text.split(".");
  return { units: BigInt(whole + fraction), scale: fraction.length };
}

/**
 * Counts a decimal in units of 10^-scale, rounding half away from zero.
 * @param {Decimal} value
 * @param {number} scale
 */
export function rescale(value, scale) {
  if (scale >= value.scale) return value.units * 10n ** BigInt(scale - value.scale);
  const divisor = 10n ** BigInt(value.scale - scale);
  return (value.units + (value.units < 0n ? -divisor : divisor) / 2n) / divisor;
}

/**
 * @param {Decimal} a
 * @param {Decimal} b
 * @returns {Decimal}
 */
export function add(a, b) {
  const scale = Math.max(a.scale, b.scale);
  return { units: rescale(a, scale) + rescale(b, scale), scale };
}

/**
 * Writes a decimal to so many places.
 * @param {Decimal} value
 * @param {number} places
 */
export function rounded(value, places) {
  return grouped(rescale(value, places), places);
}

/**
 * Writes one of the API's amounts of money with every digit. A fraction gets at least two places,
 * as cents do.
 * @param {string} text
 */
export function amount(text) {
  const value = decimal(text);
  return rounded(value, value.scale === 1 ? 2 : value.scale);
}

/**
 * Reads what a person typed. It is refused, never rounded, and a comma is refused since it could
 * mark either thousands or decimals.
 * @param {string} name of the field, for the message
 * @param {string} typed
 * @param {number} scale
 */
export function parse(name, typed, scale) {
  const text = typed.trim();
  if (!/^-?(\d+\.?\d*|\.\d+)$/.test(text)) {
    throw new RangeError(text ? `${name} is not a plain decimal: ${text}` : `${name} is missing`);
  }
  const value = decimal(text);
  const units = rescale(value, scale);
  if (add(value, { units: -units, scale }).units !== 0n) {
    throw new RangeError(`${name} has more than ${scale} decimal places`);
  }
  if (BigInt.asIntN(64, units) !== units) throw new RangeError(`${name} is too large`);
  return units;
}

/** @param {bigint} value */
export function abs(value) {
  return value < 0n ? -value : value;
}

/** @param {bigint[]} values at least one */
export function largest(values) {
  return values.reduce((a, b) => (b > a ? b : a));
}

/** @param {bigint[]} values at least one */
export function smallest(values) {
  return values.reduce((a, b) => (b < a ? b : a));
}

/**
 * Returns the least of 1, 2, 5, 10, 20... that is not below a value.
 * @param {bigint} value
 */
export function roundStep(value) {
  for (let power = 1n; ; power *= 10n) {
    const step = [power, 2n * power, 5n * power].find((candidate) => candidate >= value);
    if (step) return step;
  }
}

/**
 * Orders two of the API's whole numbers.
 * @param {string} a
 * @param {string} b
 */
export function compare(a, b) {
  return Number(BigInt(a) - BigInt(b));
}
