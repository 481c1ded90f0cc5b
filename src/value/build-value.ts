// Plain values from tokens, without recursion.
//
// This reads the scanner's fields where another layer would take a Token. Making tokens triggers
// garbage collection sooner, and each collection must copy the half-built result.

import { Byte } from "../core/bytes/byte.js";
import { readName } from "../core/bytes/name-cache.js";
import { isNonFinite } from "../core/bytes/non-finite.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { readFloat64 } from "../core/bytes/read-float.js";
import { Length, readAscii, readString } from "../core/bytes/read-string.js";
import {
  type Cursor,
  errorAt,
  floatOf,
  fromBytes,
  nameOf,
  type Scanner,
  stringOf,
} from "../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../core/kind.js";
import { advice } from "../core/reason.js";
import { isPrototypeOrdinary, setMember } from "../shared/reading/set-member.js";
import type { JsonObject, JsonValue, NumberMode } from "./options.js";
import { RawNumber } from "./raw-number.js";
import { takeContainer, takeElements, takeMembers, takeNumbers } from "./tape-value.js";

type Container = JsonObject | JsonValue[];

/** The list of numbers from the last value, unless it grew longer than is worth keeping. */
let spareNumbers: number[] | undefined;
const MAX_SPARE = 0x1_0000;

/** After so many members, one look at all of `Object.prototype` costs less than one for each name. */
const MANY_MEMBERS = 512;

/**
 * Builds the one value that comes next. It stops where pushed input runs dry, and can go on later.
 *
 * Invariant: a value is put into its container when it is whole, by its name or its index. So that
 * replaces whatever {@link ValueBuilder.show} has put there.
 */
export class ValueBuilder {
  /** The containers around the innermost one, each followed by the name that it waits to set. */
  private readonly outer: (Container | string | undefined)[] = [];
  private container: Container | undefined = undefined;
  private name: string | undefined = undefined;
  // An array's leading numbers gather here, unboxed, and the array is made when they end. One of
  // nothing else then has its exact size. `run` counts them, and is -1 at all other times.
  private readonly numbers: number[] = spareNumbers ?? [0.5];
  private run = -1;

  constructor(
    private readonly cursor: Cursor,
    private readonly mode: NumberMode,
  ) {
    // Another builder may start before this one has finished.
    spareNumbers = undefined;
  }

  /** Returns the value once it is whole, or `undefined` if pushed input has run dry. */
  build(): JsonValue | undefined {
    const { cursor, mode, outer, numbers } = this;
    const { scanner } = cursor;
    let { container, name, run } = this;
    let members = 0;
    let mayAssign = false;
    for (;;) {
      if (cursor.nextEntry() !== 0 && !cursor.isAfterName()) {
        if (run >= 0) run = takeNumbers(cursor, numbers, run, mode);
        else if (name !== undefined) takeMembers(cursor, container as JsonObject, mode);
        else if (Array.isArray(container)) takeElements(cursor, container, mode);
      }
      if (!cursor.next()) break;
      const { kind, window, start, stop, content } = scanner;
      // The routines of `bytes` are quickest. The others also report a token too long for the host.
      const isLong = stop - start > Length.Safe;
      let value: JsonValue = null;
      if (kind === Kind.Name) {
        name = isLong ? nameOf(scanner) : readName(window, start, stop, content);
        continue;
      }
      if (kind === Kind.String) {
        value = isLong ? stringOf(scanner) : readString(window, start + 1, stop - 1, content);
      } else if (kind === Kind.Number) {
        let number = Infinity;
        if (mode !== "raw") number = isLong ? floatOf(scanner) : readFloat64(window, start, stop);
        if (Math.abs(number) > MAX_ORDINARY && mode !== "number") {
          value = unusualNumber(scanner, mode);
        } else if (run >= 0) {
          numbers[run++] = number;
          continue;
        } else {
          value = number;
        }
      } else if (kind === Kind.Bool) {
        value = window.view.getUint8(start) === Byte.LowerT;
      }

      if (run >= 0) container = run === 0 ? [] : numbers.slice(0, run);
      run = -1;
      if (kind & OPENERS) {
        const whole = takeContainer(cursor, mode);
        if (whole === undefined) {
          outer.push(container, name);
          name = undefined;
          if (kind === Kind.ObjectOpen) container = {};
          else run = 0;
          continue;
        }
        value = whole;
      } else if (kind & CLOSERS) {
        value = container as JsonValue;
        name = outer.pop() as string | undefined;
        container = outer.pop() as typeof container;
      }
      if (container === undefined) {
        if (numbers.length <= MAX_SPARE) spareNumbers = numbers;
        return value;
      }
      if (name === undefined) {
        (container as JsonValue[])[scanner.key as number] = value;
      } else if (mayAssign && name !== "__proto__") {
        (container as JsonObject)[name] = value;
      } else {
        setMember(container as JsonObject, name, value);
        if (++members === MANY_MEMBERS) mayAssign = isPrototypeOrdinary();
      }
    }
    this.container = container;
    this.name = name;
    this.run = run;
    return undefined;
  }

  /**
   * After `build` has run dry, puts each open container into the one around it, and returns the
   * outermost. `text` is what has arrived of a string value, if the input stops in one.
   */
  show(text: string | undefined): JsonValue | undefined {
    const { outer, run } = this;
    if (outer.length === 0) return text;
    if (run >= 0) this.container = run === 0 ? [] : this.numbers.slice(0, run);
    this.run = -1;
    let inner = this.container as Container;
    if (text !== undefined) put(inner, this.name ?? (this.cursor.scanner.key as number) + 1, text);
    let { level } = this.cursor.scanner;
    for (let at = outer.length - 2; at > 0; at -= 2) {
      const parent = outer[at] as Container;
      const key = (outer[at + 1] ?? level.key) as string | number;
      // If this one is in its place, so are all around it. That keeps deep nesting linear.
      if ((parent as JsonObject)[key] === inner) break;
      put(parent, key, inner);
      inner = parent;
      level = level.parent as typeof level;
    }
    return (outer.length > 2 ? outer[2] : this.container) as Container;
  }
}

function put(container: Container, key: string | number, value: JsonValue): void {
  if (typeof key === "string") setMember(container as JsonObject, key, value);
  else (container as JsonValue[])[key] = value;
}

function unusualNumber(scanner: Scanner, mode: NumberMode): JsonValue {
  // A `RawNumber` is always valid JSON, and NaN and the infinities have no spelling to keep.
  if (isNonFinite(scanner.window.view, scanner.stop)) return floatOf(scanner);
  if (mode === "raw") return new RawNumber(fromBytes(scanner, readAscii));
  const value = fromBytes(scanner, (window, start, stop) => readExactNumber(window, start, stop));
  if (value !== undefined) return value;
  throw errorAt(
    scanner,
    "out-of-range",
    advice("a number is too large", "numbers", 'keeps it if set to "raw"'),
  );
}
