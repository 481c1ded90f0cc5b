// A value's structure is always in order, so its bytes go straight into the encoder's buffer, past its
// length. Each `put` takes the offset to write at, makes its own room, and returns the offset after.

import { Byte, Word } from "../../core/bytes/byte.js";
import { putAscii, putFloat64, Room } from "../../core/bytes/write-number.js";
import type { Encoder } from "../../core/index.js";
import {
  Due,
  type Layout,
  putBrackets,
  putComma,
  putQuoted,
  roomFor,
} from "../../core/internal.js";
import { tooDeep } from "../../core/reason.js";
import { hasOwnJson, isAbsent, Refusal, resolve, unwrap, writeOwnJson } from "./json-form.js";
import { putName } from "./put-name.js";

type Members = Record<string, unknown>;

/** A container whose writing was interrupted. */
export interface Frame {
  readonly container: object;
  /** An object's names; an array has none. */
  readonly names: string[] | undefined;
  readonly length: number;
  /** The offset of the opening bracket. */
  readonly start: number;
  /** The item that was being written, or -1. */
  readonly index: number;
}

/** The most containers that are open on the call stack. */
const MAX_NESTED_CALLS = 128;

/** Thrown to move the open containers from the call stack to frames. */
const UNWIND = {};

/**
 * Writes one value. Containers are written by nested calls, which is fastest. When those get too deep
 * they are unwound into frames and resumed one by one, so no depth can overflow the stack.
 */
export class ValueWriter {
  /** The open containers that are not on the call stack, outermost first. After an error, all of them. */
  readonly frames: Frame[] = [];
  /** The frames that an exception has passed so far, innermost first. */
  private readonly unwound: Frame[] = [];
  /** The open containers, outermost first, and after them some that have closed. */
  private readonly ancestors: object[] = [];
  private readonly layout: Layout;

  constructor(private readonly encoder: Encoder) {
    this.layout = encoder.layout;
  }

  /** Writes a value to which `toJSON` has been applied. */
  put(from: number, value: unknown): number {
    const { frames, unwound } = this;
    let at = from;
    do {
      try {
        at = frames.length === 0 ? this.putItem(at, value, this.layout.depth) : this.resume(at);
      } catch (thrown) {
        while (unwound.length > 0) frames.push(unwound.pop() as Frame);
        if (thrown !== UNWIND) throw thrown;
        at = frames[frames.length - 1].start;
      }
    } while (frames.length > 0);
    return at;
  }

  /** Goes on with the innermost frame, after the item that it was writing. */
  private resume(at: number): number {
    const depth = this.layout.depth + this.frames.length;
    const { container, names, length, start, index } = this.frames.pop() as Frame;
    return names
      ? this.putMembers(container as Members, names, index + 1, start, at, depth)
      : this.putElements(container as unknown[], length, index + 1, start, at, depth);
  }

  /** Writes a value that has `depth` containers around it. */
  private putItem(at: number, value: unknown, depth: number): number {
    const { layout } = this;
    if (typeof value === "string") {
      layout.extend(at, roomFor(value));
      return putQuoted(layout, at, value);
    }
    if (typeof value === "number") {
      if (!Number.isFinite(value)) throw new Refusal(`cannot write ${value}`, RangeError);
      layout.extend(at, Room.Number);
      return putFloat64(layout.view, at, value);
    }
    if (typeof value === "object" && value !== null) return this.putObject(at, value, depth);
    return typeof value === "bigint" ? putBigint(layout, at, value) : putLiteral(layout, at, value);
  }

  private putObject(at: number, value: object, depth: number): number {
    if (Array.isArray(value)) {
      const { length } = value;
      this.enter(value, undefined, length, at, depth);
      return this.putElements(value, length, 0, at, at, depth + 1);
    }
    if (value.constructor !== Object) {
      if (hasOwnJson(value)) return this.putOwnJson(at, value, depth);
      const inner = unwrap(value);
      if (inner !== value) return this.putItem(at, inner, depth);
    }
    const names = Object.keys(value);
    this.enter(value, names, names.length, at, depth);
    return this.putMembers(value as Members, names, 0, at, at, depth + 1);
  }

  /** Throws unless a container may be written here, by a nested call. */
  private enter(
    container: object,
    names: string[] | undefined,
    length: number,
    start: number,
    depth: number,
  ): void {
    const { layout, ancestors } = this;
    const level = depth - layout.depth;
    // A cycle makes the ancestors periodic, so the last soon equals the middle one (Floyd's method).
    const isCycle = level > 0 && ancestors[level >> 1] === container;
    ancestors[level] = container;
    if (isCycle || depth >= layout.maxDepth || level - this.frames.length >= MAX_NESTED_CALLS) {
      this.interrupt({ container, names, length, start, index: -1 }, isCycle, depth);
    }
  }

  private interrupt(frame: Frame, isCycle: boolean, depth: number): never {
    this.unwound.push(frame);
    if (isCycle) throw new Refusal("cannot write a cycle", TypeError);
    throw depth >= this.layout.maxDepth ? this.layout.refuse(tooDeep(depth)) : UNWIND;
  }

  private putElements(
    container: unknown[],
    length: number,
    first: number,
    start: number,
    from: number,
    depth: number,
  ): number {
    const { layout } = this;
    let at = from;
    let index = first;
    try {
      for (; index < length; index++) {
        at = this.putItem(putComma(layout, at, depth), resolve(container[index], index), depth);
      }
    } catch (thrown) {
      this.unwound.push({ container, names: undefined, length, start, index });
      throw thrown;
    }
    return putBrackets(layout, start, at, depth - 1, Byte.OpenBracket);
  }

  private putMembers(
    container: Members,
    names: string[],
    first: number,
    start: number,
    from: number,
    depth: number,
  ): number {
    const { layout } = this;
    let at = from;
    let index = first;
    try {
      for (; index < names.length; index++) {
        const name = names[index];
        const value = resolve(container[name], name);
        if (isAbsent(value)) continue;
        at = this.putItem(putName(layout, putComma(layout, at, depth), name), value, depth);
      }
    } catch (thrown) {
      this.unwound.push({ container, names, length: names.length, start, index });
      throw thrown;
    }
    return putBrackets(layout, start, at, depth - 1, Byte.OpenBrace);
  }

  /** Lends the encoder to an object, as if a member's value were due at `at`. */
  private putOwnJson(at: number, value: object, depth: number): number {
    const { layout } = this;
    const checkpoint = layout.save();
    layout.restore([at, Due.MemberValue, Due.NextName, depth, 0, undefined, ""]);
    writeOwnJson(this.encoder, value);
    const stop = layout.length;
    layout.restore(checkpoint);
    return stop;
  }
}

function putBigint(layout: Layout, at: number, value: bigint): number {
  const digits = String(value);
  layout.extend(at, digits.length);
  return putAscii(layout.view, at, digits);
}

/** Writes a boolean, and `null` for anything else. */
function putLiteral(layout: Layout, at: number, value: unknown): number {
  layout.extend(at, 5);
  const { view } = layout;
  view.setInt32(at, value === false ? Word.Fals : value === true ? Word.True : Word.Null, true);
  view.setUint8(at + 4, Byte.LowerE);
  return value === false ? at + 5 : at + 4;
}
