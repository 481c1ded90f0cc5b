// Multiplying by powers of ten with about 100 bits of precision, using pairs of doubles
// (Dekker, "A floating-point technique for extending the available precision", 1971).

export const enum Power {
  /** 10^22 is the largest power of ten that a double holds exactly. */
  MaxExact = 22,
  /** Up to here, in both directions, no partial product overflows or underflows. */
  Max = 270,
  /** There are two doubles for each exponent from `-Max` to `Max`. */
  TableSize = 2 * (2 * Max + 1),
}

/** Parsed, because `**` need not be exact. */
export const POWERS_OF_TEN: Float64Array = /* @__PURE__ */ Float64Array.from(
  { length: Power.MaxExact + 1 },
  (_, exponent) => Number(`1e${exponent}`),
);

/** For each exponent, the nearest double to that power and what it lacks. Filled on demand. */
const pairs = /* @__PURE__ */ new Float64Array(Power.TableSize);

/** The nearest double. It goes by way of text, since Hermes 0.12 misconverts a large bigint. */
function toDouble(integer: bigint): number {
  return Number(String(integer));
}

function computePair(exponent: number, index: number): void {
  const power = 10n ** BigInt(Math.abs(exponent));
  // A negative power is taken as a fixed-point integer with 120 bits or more.
  const shift = exponent < 0 ? 120 + Math.ceil(-exponent * 3.33) : 0;
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / power : power;
  const unit = toDouble(1n << BigInt(shift));
  const nearest = toDouble(scaled);
  pairs[index] = nearest / unit;
  pairs[index + 1] = toDouble(scaled - BigInt(nearest)) / unit;
}

/** The double nearest to 10^exponent. */
export function powerOfTen(exponent: number): number {
  const index = 2 * (exponent + Power.Max);
  if (pairs[index] === 0) computePair(exponent, index);
  return pairs[index];
}

/** The upper 26 bits of a double. Products of such halves are exact. */
function upperHalf(value: number): number {
  const spread = value * 0x8000001;
  return spread - (spread - value);
}

/** What `product`, which is `value * powerOfTen(exponent)`, lacks of the true product. */
export function scalingError(value: number, exponent: number, product: number): number {
  const index = 2 * (exponent + Power.Max);
  const a = upperHalf(value);
  const b = value - a;
  const c = upperHalf(pairs[index]);
  const d = pairs[index] - c;
  return a * c - product + a * d + b * c + b * d + value * pairs[index + 1];
}

/**
 * The double nearest to `(high + low) * 10^exponent`, where `low` is too small to change `high`.
 * Returns NaN if the result is out of range here, or too near a tie to be sure.
 */
export function scaleExactly(high: number, low: number, exponent: number): number {
  if (exponent < -Power.Max || exponent > Power.Max) return Number.NaN;
  const power = powerOfTen(exponent);
  const product = high * power;
  const rest = scalingError(high, exponent, product) + low * power;
  // The sum is right to about 2^-102 of itself. If the rounding is the same 2^-93 either side of
  // it, that is the rounding of the true value too.
  const doubt = product * 1e-28;
  const result = product + (rest + doubt);
  return result === product + (rest - doubt) ? result : Number.NaN;
}
