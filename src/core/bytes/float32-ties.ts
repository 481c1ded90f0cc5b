// Rounding a decimal to a double and then to 32 bits goes wrong only where the double is a tie.

/**
 * Rounding `digits * 10^exponent` to a double made a tie that the text may not have. Nudges it back
 * toward the text, and rounds it to 32 bits.
 */
export function breakFloat32Tie(tie: number, digits: string, exponent: number): number {
  return Math.fround(tie * (1 + compareToTie(digits, exponent, Math.abs(tie)) * 1e-12));
}

/** Whether a double lies exactly halfway between two 32-bit floats. */
export function isFloat32Tie(magnitude: number): boolean {
  const below = Math.fround(magnitude * (1 - 1e-12));
  const above = Math.fround(magnitude * (1 + 1e-12));
  return below !== above && below + Math.min(above, 2 ** 128) === 2 * magnitude;
}

/** The sign of `digits * 10^exponent - tie`. */
function compareToTie(digits: string, exponent: number, tie: number): number {
  // A tie has at most 113 digits, so for the digits past the 120th it only matters that there are
  // some.
  const kept = digits.length > 120 ? `${digits.slice(0, 120)}1` : digits;
  const power = exponent + digits.length - kept.length;
  const scale = 10n ** BigInt(Math.abs(power));
  // Every tie is a whole multiple of 2^-150.
  const text = (BigInt(kept) << 150n) * (power > 0 ? scale : 1n);
  const middle = BigInt(tie * 2 ** 150) * (power < 0 ? scale : 1n);
  return text > middle ? 1 : text < middle ? -1 : 0;
}
