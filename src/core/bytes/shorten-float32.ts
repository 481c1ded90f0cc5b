import { breakFloat32Tie, isFloat32Tie } from "./float32-ties.js";
import { powerOfTen, scaleExactly, scalingError } from "./powers.js";

const MIN_NORMAL = 1.1754943508222875e-38;

/**
 * The double whose shortest text is the shortest text of a finite 32-bit float: for the float
 * 0.100000001490116…, the double 0.1. Of equally short texts it takes the nearest, then the even.
 */
export function shortenFloat32(float: number): number {
  const value = Math.abs(float);
  if (value === 0) return float;
  const whole = Math.floor(Math.log10(value)) + 1;
  // No two texts of six digits read as the same normal float, so a shorter one shows up among them.
  for (let length = value < MIN_NORMAL ? 1 : 6; ; length++) {
    const shift = length - whole;
    const scaled = value * powerOfTen(shift);
    const below = Math.floor(scaled);
    const pastHalf = scaled - below - 0.5 + scalingError(value, shift, scaled);
    const up = Math.abs(pastHalf) < 1e-20 ? below % 2 === 1 : pastHalf > 0;
    // Above a power of two the gap is wider, so the upper text may fit when the nearer does not.
    const double = (up ? 0 : readBack(below, -shift, value)) || readBack(below + 1, -shift, value);
    if (double) return float < 0 ? -double : double;
  }
}

/** `digits * 10^exponent` as a double, if that text reads as the 32-bit float `value`; or else 0. */
function readBack(digits: number, exponent: number, value: number): number {
  const double = scaleExactly(digits, 0, exponent) || Number(`${digits}e${exponent}`);
  const float = isFloat32Tie(double)
    ? breakFloat32Tie(double, String(digits), exponent)
    : Math.fround(double);
  return float === value ? double : 0;
}
