// Checking a number, RFC 8259 section 6, and converting it on the way.
import { Area, Entry, Head, Size } from "../memory-map";
import { Byte, byteAt, isDelimiter, repeated, signedBelow } from "./bytes";

/** Any integer of this many digits fits 64 bits. */
const MAX_DIGITS = 19;

const INTEGER_POWERS = memory.data<u32>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000,
]);

/** Marks those of sixteen bytes that are digits. */
function markDigits(at: i32): i32 {
  // Adding this turns the digits into the ten lowest signed bytes.
  const shifted = i8x16.add(v128.load(at), repeated(0x80 - Byte.Zero));
  return i8x16.bitmask(signedBelow(shifted, 0x80 + 10));
}

/** Appends the digits from `from` to `to` to a value, up to eight at a time. It may wrap around. */
function appendDigits(value: u64, from: i32, to: i32): u64 {
  let sum = value;
  for (let at = from; at < to; at += 8) {
    const count = min(to - at, 8);
    // Neighbours are joined into pairs, those into fours, and those into eight.
    let digits = (load<u64>(at) & 0x0f0f0f0f0f0f0f0f) << (64 - 8 * count);
    digits = ((digits * (1 + (10 << 8))) >> 8) & 0x00ff00ff00ff00ff;
    digits = ((digits * (1 + (100 << 16))) >> 16) & 0x0000ffff0000ffff;
    digits = (digits * (1 + ((<u64>10000) << 32))) >> 32;
    sum = sum * load<u32>(INTEGER_POWERS + 4 * count) + digits;
  }
  return sum;
}

/** The double nearest to `digits * 10^exponent`, or NaN if that takes more care. */
function scale(digits: u64, exponent: i32): f64 {
  if (digits === 0) return 0;
  if (<u32>(exponent + Size.Powers) >= <u32>(2 * Size.Powers)) return NaN;
  // After Eisel and Lemire: multiply the top 64 bits of each factor. What is dropped on the way adds
  // less than 3 to `product`, so if both ends of that range round alike, so does the true value.
  const zeros = clz(digits);
  const a = digits << zeros;
  const b = load<u64>(Area.Powers + 8 * (exponent + Size.Powers));
  const upper = (a >> 32) * (b >> 32);
  const middle = (((a >> 32) * <u32>b) >> 32) + (((b >> 32) * <u32>a) >> 32);
  const product = <i64>((upper + middle) >> 1);
  if (product > i64.MAX_VALUE - 3 || <f64>product !== <f64>(product + 3)) return NaN;
  // 217706 / 65536 is log2(10).
  const twos = <i64>((217706 * exponent) >> 16) + 2 - <i64>zeros;
  return <f64>product * reinterpret<f64>((twos + 1023) << 52);
}

/**
 * The length and the flags of the number at `start`, as in a head; 0 to refuse it. With `convert`,
 * its value goes to `entry`.
 */
export function scanNumber(start: i32, entry: i32, convert: bool): i32 {
  const negative = i32(byteAt(start) === Byte.Minus);
  // Both runs of digits are measured in one mask. A number that goes on beyond it has a digit where
  // a delimiter should be, and is refused.
  const others = ~(markDigits(start) | (markDigits(start + 16) << 16) | negative);
  const first = start + negative;
  const point = start + ctz(others);
  if (point === first || (byteAt(first) === Byte.Zero && point > first + 1)) return 0;
  let at = point;
  let fraction = 0;
  if (byteAt(at) === Byte.Dot) {
    at = start + ctz(others & (others - 1));
    fraction = at - point - 1;
    if (fraction <= 0) return 0;
  }
  let exponent = 0;
  if (!isDelimiter(byteAt(at))) {
    if ((byteAt(at) | Byte.CaseBit) !== Byte.LowerE) return 0;
    const sign = byteAt(++at);
    if (sign === Byte.Plus || sign === Byte.Minus) at++;
    const digits = at;
    for (; <u32>(byteAt(at) - Byte.Zero) <= 9; at++) {
      exponent = min(exponent * 10 + byteAt(at) - Byte.Zero, 99999);
    }
    if (at === digits || !isDelimiter(byteAt(at))) return 0;
    if (sign === Byte.Minus) exponent = -exponent;
  }
  if (convert) {
    let digits = appendDigits(0, first, point);
    let value = <f64>(<i64>digits);
    if (at > point || point - first >= MAX_DIGITS) {
      // The zeros that lead a small fraction are not among the digits that must fit.
      let count = point - first + fraction;
      if (count > MAX_DIGITS && byteAt(first) === Byte.Zero) {
        count--;
        for (let zero = point + 1; byteAt(zero) === Byte.Zero; zero++) count--;
      }
      digits = appendDigits(digits, point + 1, point + 1 + fraction);
      value = count > MAX_DIGITS ? NaN : scale(digits, exponent - fraction);
    }
    store<u64>(entry, reinterpret<u64>(value) | ((<u64>negative) << 63), 4 * Entry.Value);
  }
  return ((at - start) << Head.LengthShift) | select(Head.Integer, 0, at === point);
}
