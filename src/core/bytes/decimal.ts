// The exact value of a checked number, for the cases that doubles cannot decide.
import { Byte } from "./byte.js";
import { type Bytes, readAscii } from "./read-string.js";

/** The magnitude `digits * 10^exponent`. The digits neither start nor end with 0; zero has none. */
export interface Decimal {
  digits: string;
  exponent: number;
}

/** Takes time linear in the text, however large the exponent: nothing is expanded. */
export function readDecimal(source: Bytes, start: number, stop: number): Decimal {
  return parseDecimal(readAscii(source, start, stop));
}

/** The same for the number's text. */
export function parseDecimal(text: string): Decimal {
  const [mantissa, power = "0"] = text.split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  const all = (whole + fraction).replace(/^-?0*/, "");
  let length = all.length;
  while (all.charCodeAt(length - 1) === Byte.Zero) length--;
  const exponent = length === 0 ? 0 : Number(power) - fraction.length + all.length - length;
  return { digits: all.slice(0, length), exponent };
}
