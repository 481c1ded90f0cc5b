// Counting the lines and columns of well-formed UTF-8.
import { Area, Result } from "../memory-map";
import { Byte, continuations, equalTo } from "./bytes";

/**
 * Counts the line ends in the first `length` bytes of the output area, after which the next byte of
 * the input must stand. The number of characters after the last of them is left as a result.
 */
export function countLines(length: i32): i32 {
  let lineEnds = 0;
  let lastLine = 0;
  for (let done = 0; done < length; done += 16) {
    const bytes = v128.load(done, Area.Output);
    const beforeLineFeed = equalTo(v128.load(done, Area.Output + 1), Byte.LineFeed);
    const loneReturns = v128.andnot(equalTo(bytes, Byte.Return), beforeLineFeed);
    const within = (1 << min(length - done, 16)) - 1;
    const ends = i8x16.bitmask(v128.or(equalTo(bytes, Byte.LineFeed), loneReturns)) & within;
    const characters = ~i8x16.bitmask(continuations(bytes)) & within;
    lineEnds += popcnt(ends);
    lastLine = select(lastLine, 0, ends === 0) + popcnt(characters >> (32 - clz(ends)));
  }
  store<i32>(4 * Result.Characters, lastLine);
  return lineEnds;
}
