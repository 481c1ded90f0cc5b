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
import { setMember } from "../value/set-member.js";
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
 * Reads the value that starts with `token`, which has been read, for the field called `label`.
 * Returns `undefined` for an unknown enum name that is to be ignored.
 */
export type Read<T = unknown> = (token: Token, reading: Reading, label: string) => T;

/** The state of one call that reads a message. */
export class Reading {
  private depth = 0;
  /** The elements of all open lists. Each list is cut from here, at its exact size. */
  private readonly items = emptyList();
  private itemCount = 0;

  constructor(
    readonly decoder: Decoder,
    readonly options: typeof READ_DEFAULTS,
  ) {}

  /** Counts a message against the recursion limit, until `leave`. */
  enter(token: Token, label: string): void {
    const limit = this.options.recursionLimit;
    if (++this.depth <= limit) return;
    const reason = `messages nest deeper than ${limit}; the recursionLimit option raises the limit`;
    throw this.error(token, label, reason, "limit-exceeded");
  }

  leave(): void {
    this.depth--;
  }

  error(token: Token, label: string, reason: string, code?: ErrorCode): JsonError {
    return this.decoder.error(`${label}: ${reason}`, token, code);
  }

  /** The error for a token that is not what `expected` says. */
  unfit(token: Token, label: string, expected: string, code?: ErrorCode): JsonError {
    let found = kindName(token.kind);
    if (token.kind === Kind.String) found = describe(token.parsedString());
    else if (token.kind === Kind.Name) found = describe(token.name());
    else if (token.kind === Kind.Number) found = describe(token.rawString()).slice(1, -1);
    return this.error(token, label, `expected ${expected}, found ${found}`, code);
  }

  require(token: Token, mask: number, label: string, expected: string): void {
    if (!(token.kind & mask)) throw this.unfit(token, label, expected, "unexpected-kind");
  }

  /** Reads the elements of an array. */
  list<T>(open: Token, label: string, read: Read<T | undefined>): T[] {
    const { decoder } = this;
    const start = this.startList(open, label);
    for (let token = decoder.read(); token.kind !== Kind.ArrayClose; token = decoder.read()) {
      const item = read(token, this, label);
      if (item !== undefined) this.addItem(item);
    }
    return this.endList(start) as T[];
  }

  /** Returns what `endList` needs. */
  startList(open: Token, label: string): number {
    this.require(open, Kind.ArrayOpen, label, "an array");
    return this.itemCount;
  }

  addItem(item: unknown): void {
    this.items[this.itemCount++] = item;
  }

  endList(start: number): unknown[] {
    const list = this.items.slice(start, this.itemCount);
    this.itemCount = start;
    return list;
  }

  /** Reads the members of an object as a map, whose keys must differ. */
  map(open: Token, label: string, readKey: Read<string>, read: Read): Fields {
    this.require(open, Kind.ObjectOpen, label, "an object");
    const map: Fields = {};
    for (let name = this.decoder.read(); name.kind === Kind.Name; name = this.decoder.read()) {
      const key = readKey(name, this, label);
      if (Object.hasOwn(map, key)) {
        throw this.error(name, label, `duplicate key ${describe(key)}`, "duplicate-name");
      }
      const value = read(this.decoder.read(), this, label);
      if (value !== undefined) setMember<unknown>(map, key, value);
    }
    return map;
  }
}

export const readNameKey: Read<string> = (token) => token.name();
