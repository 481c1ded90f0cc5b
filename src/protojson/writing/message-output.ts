import { describe } from "../../core/arguments.js";
import type { Encoder } from "../../core/index.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { DirectWriter } from "../../shared/writing/direct-writer.js";
import { PLAIN_RULES } from "../../shared/writing/json-form.js";
import { putString } from "../../shared/writing/put-tokens.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import type { WRITE_DEFAULTS } from "../options.js";

/**
 * Writes one value at an offset, inside `depth` containers, and returns the offset after it. It checks
 * the value, since a message is a plain object that anyone can change.
 */
export type PutField = (out: MessageOutput, at: number, value: unknown, depth: number) => number;

/** The writer of one message, with the options of that call. */
export class MessageOutput extends DirectWriter {
  constructor(
    encoder: Encoder,
    readonly options: typeof WRITE_DEFAULTS,
  ) {
    super(encoder, PLAIN_RULES);
  }

  /** Throws unless `container` may open inside `depth` others. */
  open(container: unknown, depth: number): void {
    this.enter(container, depth);
    this.checkDepth(container, depth);
  }

  /**
   * Puts the name of this field or type at the start of a write error's message, unless a field
   * inside it has already put its own there.
   */
  about(subject: string, thrown: unknown): unknown {
    const refusal = this.asRefusal(thrown);
    if (refusal instanceof Refusal) refusal.subject ??= subject;
    return refusal;
  }
}

/** The refusal of a value that is not what `expected` says. */
export function wrongValue(
  expected: string,
  value: unknown,
  type: ErrorConstructor = TypeError,
  name: string = "value",
): Refusal {
  return new Refusal(type, `${name} must be ${expected}, got ${describe(value)}`);
}

export function wrongMessage(typeName: string, value: unknown): Refusal {
  const found = (value as Members | undefined)?.$typeName ?? value;
  return wrongValue(`a message with the $typeName ${typeName}`, found);
}

export function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongValue("an array", value);
  return value;
}

export function asMembers(value: unknown): Members {
  if (!hasMembers(value)) throw wrongValue("a plain object", value);
  return value;
}

/** A message of a well-known type. A plain object with no `$typeName` may stand for it. */
export function asWellKnown(value: unknown, typeName: string): Members {
  const given = (value as Members | undefined)?.$typeName;
  if (given === typeName) return value as Members;
  const members = asMembers(value);
  if (given !== undefined) throw wrongMessage(typeName, value);
  return members;
}

export function putCheckedString(out: MessageOutput, at: number, value: unknown): number {
  if (typeof value !== "string") throw wrongValue("a string", value);
  return putString(out, at, value);
}
