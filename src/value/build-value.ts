// Plain values from tokens, without recursion.
//
// This reads the scanner's fields where another layer would take a Token. Making tokens triggers
// garbage collection sooner, and each collection must copy the half-built result.

import {
  type Cursor,
  errorAt,
  floatOf,
  fromBytes,
  nameOf,
  type Scanner,
  stringOf,
} from "../internal.js";
import { CLOSERS, Kind, OPENERS } from "../kind.js";
import { advice } from "../reason.js";
import { Byte } from "../wire/byte.js";
import { MAX_ORDINARY, readExactNumber } from "../wire/read-exact.js";
import { readAscii } from "../wire/read-string.js";
import type { JsonObject, JsonValue, NumberMode } from "./options.js";
import { RawNumber } from "./raw-number.js";
import { setMember } from "./set-member.js";
import { takeContainer, takeElements, takeMembers } from "./tape-value.js";

/** The list of numbers from the last call, unless it grew longer than is worth keeping. */
let spareNumbers: number[] | undefined;
const MAX_SPARE = 0x1_0000;

/** Reads the value that comes next. */
export function buildValue(cursor: Cursor, mode: NumberMode): JsonValue {
  const { scanner } = cursor;
  // The containers around the current one, each followed by the name that it waits to set.
  const outer: (JsonValue | undefined)[] = [];
  let container: JsonObject | JsonValue[] | undefined;
  let name: string | undefined;
  // An array's leading numbers gather here, unboxed, and the array is made when they end. One of
  // nothing else then has its exact size. `run` counts them, and is -1 at all other times.
  const numbers = spareNumbers ?? [0.5];
  let run = -1;
  // A source of chunks may itself call this function.
  spareNumbers = undefined;

  for (;;) {
    if (outer.length > 0 && cursor.nextEntry() !== 0 && !cursor.isAfterName()) {
      if (run >= 0) container = numbers.slice(0, run);
      run = -1;
      if (Array.isArray(container)) takeElements(cursor, container, mode);
      else takeMembers(cursor, container as JsonObject, mode);
    }
    cursor.next();
    const { kind } = scanner;
    let value: JsonValue = null;
    if (kind === Kind.Name) {
      name = nameOf(scanner);
      continue;
    }
    if (kind === Kind.String) {
      value = stringOf(scanner);
    } else if (kind === Kind.Number) {
      const number = mode === "raw" ? Infinity : floatOf(scanner);
      if (Math.abs(number) > MAX_ORDINARY && mode !== "number") {
        value = unusualNumber(scanner, mode);
      } else if (run >= 0) {
        numbers[run++] = number;
        continue;
      } else {
        value = number;
      }
    } else if (kind === Kind.Bool) {
      value = scanner.window.view.getUint8(scanner.start) === Byte.LowerT;
    }

    if (run >= 0) container = run === 0 ? [] : numbers.slice(0, run);
    run = -1;
    const whole = kind & OPENERS ? takeContainer(cursor, mode) : undefined;
    if (whole !== undefined) {
      value = whole;
    } else if (kind & OPENERS) {
      outer.push(container, name);
      name = undefined;
      if (kind === Kind.ObjectOpen) container = {};
      else run = 0;
      continue;
    }
    if (kind & CLOSERS) {
      value = container as JsonValue;
      name = outer.pop() as string | undefined;
      container = outer.pop() as typeof container;
    }
    if (name !== undefined) setMember(container as JsonObject, name, value);
    else if (container !== undefined) (container as JsonValue[]).push(value);
    else {
      if (numbers.length <= MAX_SPARE) spareNumbers = numbers;
      return value;
    }
  }
}

function unusualNumber(scanner: Scanner, mode: NumberMode): JsonValue {
  if (mode === "raw") return new RawNumber(fromBytes(scanner, readAscii));
  const value = fromBytes(scanner, (window, start, stop) => readExactNumber(window, start, stop));
  if (value !== undefined) return value;
  throw errorAt(
    scanner,
    "out-of-range",
    advice("a number is too large", "numbers", 'keeps it if set to "raw"'),
  );
}
