// The digits of 64-bit integers and 32-bit floats, written straight to bytes. Each function needs
// `Room.Number`, and returns the offset after its text.

import { Byte } from "../../core/bytes/byte.js";
import { POWERS_OF_TEN } from "../../core/bytes/powers.js";
import { shortenFloat32 } from "../../core/bytes/shorten-float32.js";
import { putEightDigits, putFloat64, putInteger } from "../../core/bytes/write-number.js";

const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Writes an unsigned 64-bit integer, without the string that `toString` would make. */
export function putUint64(view: DataView, at: number, value: bigint): number {
  halves.setBigUint64(0, value, true);
  const low = halves.getUint32(0, true);
  const rounded = halves.getUint32(4, true) * 0x1_0000_0000 + low;
  if (rounded <= Number.MAX_SAFE_INTEGER) return putInteger(view, at, rounded);
  // The value is split into its last eight digits and the rest. `upper` comes from a rounded
  // double, so it may be off by one. The remainder fits in 32 bits, so it is exact from the low
  // half alone, and `carry` corrects both if it is outside its range.
  const upper = Math.floor(rounded / 1e8);
  const rest = (low - Math.imul(upper, 1e8)) | 0;
  const carry = rest < 0 ? -1 : rest < 1e8 ? 0 : 1;
  return putEightDigits(view, putInteger(view, at, upper + carry), (rest - carry * 1e8) | 0);
}

/** A 32-bit float times a power of ten up to this one is exact in a double. */
const MAX_DECIMALS = 12;
/** Adding this and taking it away again rounds to an integer, with ties to even. */
const ROUNDER = 0x10_0000_0000_0000;

/** Writes a finite 32-bit float as `Encoder.writeFloat` does: the shortest text that reads back. */
export function putFloat32(view: DataView, at: number, float: number): number {
  const magnitude = Math.abs(float);
  const whole = Math.floor(magnitude);
  if (magnitude > whole && magnitude > 1e-6) {
    for (let decimals = 1; decimals <= MAX_DECIMALS; decimals++) {
      const scale = POWERS_OF_TEN[decimals];
      const digits = magnitude * scale + ROUNDER - ROUNDER;
      if (Math.fround(digits / scale) !== magnitude) continue;
      view.setUint8(at, Byte.Minus);
      const point = putInteger(view, float < 0 ? at + 1 : at, whole);
      // A leading 1 keeps the zeros at the start of the fraction. The point then takes its place.
      const stop = putInteger(view, point, digits - whole * scale + scale);
      view.setUint8(point, Byte.Dot);
      return stop;
    }
  }
  return putFloat64(view, at, shortenFloat32(float));
}
