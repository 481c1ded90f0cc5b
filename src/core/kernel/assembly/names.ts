// Documents repeat their names, so names are interned: each distinct spelling gets an id, and the host
// keeps one string for each id. Ids start at 1, and hold until `forgetNames`.
import { Area, Size } from "../memory-map";
import { copy } from "./bytes";

/** How many buckets are tried. A bound keeps names that collide on purpose from costing much. */
const PROBES = 8;

let count = 0;

/** The id of the name at `start`, or 0 if it gets none. `length` includes the quotes. */
export function internName(start: i32, length: i32): i32 {
  if (length > Size.Name) return 0;
  // In a name shorter than a word, the bytes that lie outside it are shifted out.
  const outside = <u64>(8 * max(8 - length, 0));
  const head = load<u64>(start) << outside;
  const tail = load<u64>(start + length - 8) >> outside;
  const middle = load<u64>(start + (max(length - 8, 0) >> 1)) << outside;
  const mixed = (head + rotl(tail, 21) + rotl(middle, 43) + length) * 0x9e3779b97f4a7c15;
  const hash = <i32>(mixed >> 48);
  for (let probe = 0; probe < PROBES; probe++) {
    const bucket = Area.NameBuckets + 2 * ((hash + probe) & (Size.NameBuckets - 1));
    const id = <i32>load<u16>(bucket);
    if (id === 0) return addName(bucket, start, length);
    if (isSame(Area.Names + id * Size.Name, start, length)) return id;
  }
  return 0;
}

/** A name ends at its closing quote, so two that agree up to there have the same length too. */
function isSame(known: i32, start: i32, length: i32): bool {
  let done = 0;
  while (true) {
    const equal = i8x16.bitmask(i8x16.eq(v128.load(known + done), v128.load(start + done)));
    if (done + ctz(~equal) >= length) break;
    if (equal !== 0xffff) return false;
    done += 16;
  }
  return true;
}

function addName(bucket: i32, start: i32, length: i32): i32 {
  if (count === Size.Names - 1) return 0;
  store<u16>(bucket, ++count);
  copy(Area.Names + count * Size.Name, start, length);
  return count;
}

/** Empties the table if it is full, and returns whether it did. */
export function forgetNames(): bool {
  if (count < Size.Names - 1) return false;
  count = 0;
  memory.fill(Area.NameBuckets, 0, 2 * Size.NameBuckets);
  return true;
}
