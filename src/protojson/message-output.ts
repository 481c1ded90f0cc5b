import { printable, wrongArgument } from "../core/arguments.js";
import { putAscii } from "../core/bytes/write-number.js";
import { type Layout, type PackedText, putPacked, putQuoted, roomFor } from "../core/internal.js";
import { pointerStep } from "../core/pointer.js";
import { explain, type Reason, tooDeep } from "../core/reason.js";
import { hasMembers, type Members } from "../shared/members.js";
import { DirectWriter, room } from "../shared/writing/direct-writer.js";
import type { WRITE_DEFAULTS } from "./options.js";

/**
 * Writes one value at an offset, inside `depth` containers, and returns the offset after it. It checks
 * the value, since a message is a plain object that anyone can change.
 */
export type Put = (out: MessageOutput, at: number, value: unknown, depth: number) => number;

/** The buffer that one call writes a message to, with the options and errors of that call. */
export class MessageOutput extends DirectWriter {
  /** The innermost field that was being written when an error was thrown. */
  private failedField: string | undefined = undefined;
  /** The pointer of the value at fault. It grows from its end as the error passes outward. */
  private failedPointer = "";
  /** The last error made here. Its identity tells it from an error that a getter throws. */
  private refusal: Error | undefined = undefined;

  constructor(
    layout: Layout,
    readonly options: typeof WRITE_DEFAULTS,
  ) {
    super(layout);
  }

  /** Writes a whole value where the encoder is ready for one. */
  write(put: Put, value: unknown, typeName: string): void {
    const { layout } = this;
    let at: number | undefined;
    try {
      at = layout.beginValue(0);
      layout.endValue(put(this, at, value, layout.depth));
    } catch (error) {
      const isRefusal = error !== undefined && (error === this.refusal || error === layout.refusal);
      const isOutOfOrder = at === undefined;
      throw isRefusal || isOutOfOrder
        ? placed(error as Error, this.failedField ?? typeName, this.failedPointer)
        : error;
    }
  }

  /** Notes that an error has come out of the item at `key`, which may be a field. Returns the error. */
  within(key: string | number, error: unknown, field?: string): unknown {
    this.failedField ??= field;
    this.failedPointer = pointerStep(key) + this.failedPointer;
    return error;
  }

  /** Checks that a container may open inside `depth` others. */
  enter(depth: number): void {
    if (depth >= this.layout.maxDepth) throw this.layout.refuse(tooDeep(depth));
  }

  /** Makes the error for a value that cannot be written. */
  refuse(reason: Reason, type: ErrorConstructor = TypeError, options?: ErrorOptions): Error {
    const advised = typeof reason === "string" ? {} : { option: reason.option };
    this.refusal = Object.assign(new type(explain(reason), options), advised);
    return this.refusal;
  }

  /** The same for a value that is not what `expected` says. */
  mismatch(expected: string, value: unknown, type?: ErrorConstructor, name = "value"): Error {
    this.refusal = wrongArgument(name, expected, value, type);
    return this.refusal;
  }

  wrongMessage(typeName: string, value: unknown): Error {
    const found = (value as Members | undefined)?.$typeName ?? value;
    return this.mismatch(`a message with the $typeName ${typeName}`, found);
  }
}

/** The same error, with the field before its message and the pointer after it. */
function placed(cause: Error, field: string, pointer: string): Error {
  const type = cause instanceof RangeError ? RangeError : TypeError;
  const place = pointer && ` (at ${printable(pointer, 200)})`;
  const error = new type(`${field}: ${cause.message}${place}`, { cause });
  return "option" in cause ? Object.assign(error, { option: cause.option }) : error;
}

export function asList(out: MessageOutput, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw out.mismatch("an array", value);
  return value;
}

export function asMembers(out: MessageOutput, value: unknown): Members {
  if (!hasMembers(value)) throw out.mismatch("a plain object", value);
  return value;
}

/** A message of a well-known type. A plain object with no `$typeName` may stand for it. */
export function asWellKnown(out: MessageOutput, value: unknown, typeName: string): Members {
  const given = (value as Members | undefined)?.$typeName;
  if (given === typeName) return value as Members;
  const members = asMembers(out, value);
  if (given !== undefined) throw out.wrongMessage(typeName, value);
  return members;
}

export function putString(out: MessageOutput, at: number, value: unknown): number {
  if (typeof value !== "string") throw out.mismatch("a string", value);
  out.layout.extend(at, roomFor(value));
  return putQuoted(out.layout, at, value);
}

/** Writes JSON that is known to be ASCII. */
export function putLiteral(out: MessageOutput, at: number, json: string): number {
  return putAscii(room(out, at, json.length), at, json);
}

export function putPackedText(out: MessageOutput, at: number, text: PackedText): number {
  return putPacked(room(out, at, text.size), at, text);
}

/** Writes all that goes before the value of a member at `depth`. */
export function putName(out: MessageOutput, at: number, name: string, depth: number): number {
  return out.layout.putColon(putString(out, out.separate(at, depth), name));
}
