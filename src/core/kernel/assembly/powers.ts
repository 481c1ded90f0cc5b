// The table of the first 64 bits of each power of ten, rounded down. As data it would add 2 kB to
// every bundle, and JavaScript that is not yet compiled takes a millisecond to work it out.
import { Area, Size } from "../memory-map";

/** A power is held to twice this many bits, in two words that each have room to be multiplied by 8. */
const BITS = 60;
const MASK: u64 = ((<u64>1) << BITS) - 1;

/** Fills half of the table, going from 10^0 in steps of a fraction. A factor of two changes no bits. */
function fillHalf(step: i32, numerator: u64, denominator: u64): void {
  let high: u64 = (<u64>1) << (BITS - 1);
  let low: u64 = 0;
  for (let index: i32 = Size.Powers; <u32>index < <u32>(2 * Size.Powers); index += step) {
    store<u64>(Area.Powers + 8 * index, (high << (64 - BITS)) | (low >> (2 * BITS - 64)));
    low *= numerator;
    high = high * numerator + (low >> BITS);
    low = (((high % denominator) << BITS) | (low & MASK)) / denominator;
    high /= denominator;
    const excess = <u64>(64 - BITS) - clz(high);
    low = ((high << (<u64>BITS - excess)) | (low >> excess)) & MASK;
    high >>= excess;
  }
}

export function fillPowers(): void {
  fillHalf(1, 5, 1);
  fillHalf(-1, 8, 5);
}
