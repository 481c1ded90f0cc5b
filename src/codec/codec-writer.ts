// Writing values straight into an encoder's buffer, past its length. Only a value that is written
// whole moves the length, so a failed write leaves no trace.

import { Byte } from "../core/bytes/byte.js";
import { putAscii } from "../core/bytes/write-number.js";
import { Encoder } from "../core/index.js";
import { type Layout, putQuoted, roomFor } from "../core/internal.js";
import { DirectWriter, room } from "../shared/writing/direct-writer.js";
import { putName as putNameAndColon } from "../shared/writing/put-name.js";
import { failureOf, Refusal, reasonOf, type Step, toError } from "./write-errors.js";

/** Writes a value at an offset, inside `depth` containers, and returns the offset after it. */
export type Put = (out: CodecWriter, at: number, value: unknown, depth: number) => number;

/** Writes a number or a boolean, and returns the offset after it. The caller has made `Room.Number`. */
export type PutShort = (view: DataView, at: number, value: unknown) => number;

/** Writers call each other down to this depth. `putDeep` writes what lies below, with no recursion. */
const MAX_RECURSION = 32;

/** The state of one call of a codec's `write` or `encode`. */
export class CodecWriter extends DirectWriter {
  /** A container inside this many others must be written by `putDeep`. */
  readonly recursionLimit: number;
  /** A container inside fewer others than this needs neither indentation nor `putDeep`. */
  readonly compactLimit: number;
  /** The way to the value that has failed, innermost first. */
  errorSteps: Step[] | undefined = undefined;
  private innerEncoder: Encoder | undefined = undefined;

  constructor(layout: Layout) {
    super(layout);
    this.recursionLimit = Math.min(layout.maxDepth, MAX_RECURSION);
    this.compactLimit = this.isIndented ? 0 : this.recursionLimit;
  }

  /** Writes one value where the encoder is ready for it. What a getter throws passes unchanged. */
  run(put: Put, value: unknown): void {
    const { layout } = this;
    const at = layout.beginValue(0);
    try {
      layout.endValue(put(this, at, value, layout.depth));
    } catch (error) {
      // The encoder's own functions throw for a string that its options do not allow.
      const isEncoders = error !== undefined && error === layout.refusal;
      const refusal = isEncoders ? new Refusal(RangeError, reasonOf(error)) : error;
      if (!(refusal instanceof Refusal)) throw error;
      throw toError({ refusal, steps: this.errorSteps ?? [] });
    }
  }

  /** Has `write` write one value to an encoder of its own, and copies that to `at`. */
  putWithEncoder(at: number, depth: number, write: (encoder: Encoder) => void): number {
    const { indent, escapeHtml, allowLoneSurrogates } = this.layout;
    const maxDepth = this.layout.maxDepth - depth;
    if (this.innerEncoder?.layout.maxDepth === maxDepth) this.innerEncoder.reset();
    else this.innerEncoder = new Encoder({ indent, escapeHtml, allowLoneSurrogates, maxDepth });
    const { layout } = this.innerEncoder;
    try {
      write(this.innerEncoder);
    } catch (error) {
      throw this.refusalFor(error);
    }
    if (!layout.isComplete()) throw new Refusal(TypeError, "write must write one whole value");
    return this.putLines(at, layout.bytes.subarray(0, layout.length), depth);
  }

  /** The refusal to throw in place of what a user's function has thrown. */
  refusalFor(cause: unknown): Refusal {
    const { refusal, steps } = failureOf(cause);
    this.errorSteps = [...steps];
    return refusal;
  }

  /** Copies JSON that was laid out for the top level, and indents it to `depth`. */
  private putLines(from: number, json: Uint8Array, depth: number): number {
    for (let at = from, start = 0; ; ) {
      const stop = this.isIndented ? json.indexOf(Byte.LineFeed, start) : -1;
      const line = json.subarray(start, stop < 0 ? json.length : stop);
      room(this, at, line.length);
      this.layout.bytes.set(line, at);
      if (stop < 0) return at + line.length;
      at = this.layout.newLine(at + line.length, depth, 0);
      start = stop + 1;
    }
  }
}

/** Notes that an error has come out of a value, or out of its item at `key`. Returns the error. */
export function noteStep(
  out: CodecWriter,
  error: unknown,
  value: unknown,
  key?: string | number,
): unknown {
  out.errorSteps ??= [];
  out.errorSteps.push({ value, key });
  return error;
}

export function putString({ layout }: CodecWriter, at: number, text: string): number {
  layout.extend(at, roomFor(text));
  return putQuoted(layout, at, text);
}

/** Writes all that goes before the value of a member at `depth`. */
export function putName(out: CodecWriter, at: number, name: string, depth: number): number {
  return putNameAndColon(out.layout, out.separate(at, depth), name);
}

/** Writes text that is ASCII and needs no escapes. */
export function putLiteral(out: CodecWriter, at: number, text: string): number {
  return putAscii(room(out, at, text.length), at, text);
}
