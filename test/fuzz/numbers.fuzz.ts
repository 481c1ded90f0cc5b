import { deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { parse, stringify } from "pulljson";
import { fuzz } from "./budget.js";

/** A thousand numbers from one seed, since fast-check makes them more slowly than they are checked. */
const thousand = (make) =>
  fc.noBias(fc.integer({ min: 1 })).map((seed) => {
    let state = seed;
    const below = (limit) => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return (state >>> 0) % limit;
    };
    return Array.from({ length: 1000 }, () => make(below));
  });

const bits = new DataView(new ArrayBuffer(8));

/** Random bits; three times in four, of a size that prints with no exponent. */
function anyDouble(below) {
  const exponent = below(4) ? 1000 + below(90) : below(2047);
  bits.setUint32(0, (below(2) << 31) | (exponent << 20) | below(1 << 20));
  bits.setUint32(4, below(4) ? below(2 ** 32) : below(4) << below(31));
  return bits.getFloat64(0) || 1;
}

/** The first digits of the exact midpoint between a double and the next, which is the hard case. */
function nearTie(below) {
  const significand =
    2n ** 53n + 2n * (BigInt(below(2 ** 20)) * 2n ** 32n + BigInt(below(2 ** 32))) + 1n;
  const power = below(120) - 90;
  const digits = String(
    power < 0 ? significand * 5n ** BigInt(-power) : significand << BigInt(power),
  );
  const length = Math.min(digits.length, 16 + below(10));
  return `${BigInt(digits.slice(0, length)) + BigInt(below(3) - 1)}e${Math.min(power, 0) + digits.length - length}`;
}

const anyText = (below) =>
  below(3) ? anyDouble(below).toPrecision(1 + below(26)) : nearTie(below);

fuzz("1,000 texts against Number", [thousand(anyText)], (texts) => {
  same(parse(`[${texts}]`, { numbers: "number" }), texts.map(Number));
});

const printable = (below) =>
  below(2) ? anyDouble(below) : Number(anyDouble(below).toPrecision(2 + below(16))) % 1e308;

fuzz("1,000 doubles against String", [thousand(printable)], (values) => {
  const finite = values.filter((value) => value && Number.isFinite(value));
  same(stringify(finite), `[${finite}]`);
});
