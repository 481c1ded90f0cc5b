import type { Registry } from "@bufbuild/protobuf";
import { describe } from "../arguments.js";
import {
  type Decoder,
  type ErrorCode,
  type JsonError,
  Kind,
  kindName,
  type Token,
} from "../index.js";
import { limitAdvice, type Reason, surround } from "../reason.js";
import { setMember } from "../value/set-member.js";
import { hasLoneSurrogate } from "../wire/utf8.js";
import { emptyList } from "./blank.js";

/** How ProtoJSON is read. The names and defaults are protobuf-es's. */
export interface ReadOptions {
  /** Skips unknown fields and unknown enum names, rather than refuse them. Default false. */
  ignoreUnknownFields?: boolean | undefined;
  /** Finds the types in `Any`, and extensions. */
  registry?: Registry | undefined;
  /** The most messages open at once. Default 100. */
  recursionLimit?: number | undefined;
}

export const READ_DEFAULTS = {
  ignoreUnknownFields: false,
  registry: undefined as Registry | undefined,
  recursionLimit: 100,
};

/** A message or a map, as protobuf-es holds it. */
export type Fields = Record<string, unknown>;

/**
 * Reads the value that starts with the last token read, which is of `kind`, for the field called
 * `label`. Returns `undefined` for an unknown enum name that is to be ignored.
 *
 * The common types make no tokens: each collection that those bring forward must copy the
 * half-built message.
 */
export type Read<T = unknown> = (kind: Kind, reading: Reading, label: string) => T;

/** The state of one call that reads a message. */
export class Reading {
  private depth = 0;
  /** The elements of all open lists. Each list is cut from here, at its exact size. */
  private readonly items = emptyList();
  private itemCount = 0;
  /** The same for the one list of int32 that can be open. */
  readonly integers: number[] = [];
  /** How many of the values being read will be held in binary form, which allows less than JSON. */
  packing = 0;
  /** A required field that one of those lacks. */
  missing: string | undefined = undefined;

  constructor(
    readonly decoder: Decoder,
    readonly options: typeof READ_DEFAULTS,
  ) {}

  /** Counts a message against the recursion limit, until `leave`. */
  enter(label: string): void {
    if (++this.depth > this.options.recursionLimit) throw this.tooDeep(label);
  }

  leave(): void {
    this.depth--;
  }

  /** An error at a token, by default the last one read. */
  error(
    label: string,
    reason: Reason,
    code: ErrorCode = "invalid-value",
    token: Token = this.decoder.last(),
  ): JsonError {
    return token.error(code, surround(`${label}: `, reason));
  }

  /** The error for a token that is not what `expected` says. */
  unfit(label: string, expected: string, code?: ErrorCode, token = this.decoder.last()): JsonError {
    let found = kindName(token.kind);
    if (token.kind === Kind.String) found = describe(token.parsedString());
    else if (token.kind === Kind.Name) found = describe(token.name());
    else if (token.kind === Kind.Number) found = describe(token.rawString()).slice(1, -1);
    return this.error(label, `expected ${expected}, found ${found}`, code, token);
  }

  require(kind: Kind, mask: number, label: string, expected: string): void {
    if (!(kind & mask)) throw this.unfit(label, expected, "unexpected-kind");
  }

  /** The value of the last token read, which must be a string. */
  string(kind: Kind, label: string, expected: string): string {
    this.require(kind, Kind.String, label, expected);
    return this.text(label);
  }

  /** The value of the last token read, which is a string or a name. */
  text(label: string): string {
    const text = this.decoder.lastText() as string;
    if (this.packing > 0 && hasLoneSurrogate(text)) {
      const reason = "an Any or an extension is held as UTF-8, which has no lone surrogates";
      throw this.error(label, reason, "lone-surrogate");
    }
    return text;
  }

  /** Reads a value that will be held in binary form. A missing field is reported at `token`. */
  packed<T>(label: string, token: Token, read: () => T): T {
    const outer = this.missing;
    this.missing = undefined;
    this.packing++;
    const value = read();
    this.packing--;
    if (this.missing !== undefined) {
      throw this.error(label, `the required field ${this.missing} is not set`, undefined, token);
    }
    this.missing = outer;
    return value;
  }

  /** Reads the elements of an array. */
  list<T>(open: Kind, label: string, read: Read<T | undefined>): T[] {
    const { decoder } = this;
    this.require(open, Kind.ArrayOpen, label, "an array");
    const start = this.itemCount;
    for (let kind = decoder.next(); kind !== Kind.ArrayClose; kind = decoder.next()) {
      const item = read(kind, this, label);
      if (item !== undefined) this.items[this.itemCount++] = item;
    }
    const list = this.items.slice(start, this.itemCount);
    this.itemCount = start;
    return list as T[];
  }

  /** Reads the members of an object as a map, whose keys must differ. */
  map(open: Kind, label: string, readKey: Read<string>, read: Read): Fields {
    const { decoder } = this;
    this.require(open, Kind.ObjectOpen, label, "an object");
    const map: Fields = {};
    while (decoder.next() === Kind.Name) {
      const key = readKey(Kind.Name, this, label);
      if (Object.hasOwn(map, key)) {
        throw this.error(label, `duplicate key ${describe(key)}`, "duplicate-name");
      }
      const value = read(decoder.next(), this, label);
      if (value !== undefined) setMember<unknown>(map, key, value);
    }
    return map;
  }

  private tooDeep(label: string): JsonError {
    const limit = this.options.recursionLimit;
    const reason = limitAdvice(`messages nest deeper than ${limit}`, "recursionLimit");
    return this.error(label, reason, "limit-exceeded");
  }
}

export const readNameKey: Read<string> = (_, reading, label) => reading.text(label);
