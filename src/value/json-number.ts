// How a number that is kept as text passes through `JSON.stringify`.
import { describe } from "../core/arguments.js";

/** The significant digits of a number's text and their exponent, the same for equal magnitudes. */
function magnitude(text: string): string {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return "0";
  let stop = digits.length;
  while (digits[stop - 1] === "0") stop--;
  return `${digits.slice(start, stop)}e${Number(exponent) + whole.length - start}`;
}

/** The `number` that `JSON.stringify` writes with the decimal value of `text`, if there is one. */
export function faithfulNumber(text: string): number | undefined {
  const value = Number(text);
  if (!Number.isFinite(value)) return undefined;
  const written = String(value);
  return written === text || magnitude(written) === magnitude(text) ? value : undefined;
}

/**
 * What a `toJSON` method returns for a number's text.
 * @throws {RangeError} if the host has no `JSON.rawJSON` and a `number` would change the value.
 */
export function numberToJson(text: string): unknown {
  const json = (JSON as { rawJSON?(text: string): object }).rawJSON?.(text) ?? faithfulNumber(text);
  if (json !== undefined) return json;
  throw new RangeError(
    `JSON.stringify cannot write ${describe(text)} exactly on this host; use pulljson's stringify`,
  );
}
