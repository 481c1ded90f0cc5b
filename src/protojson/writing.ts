import type { Registry } from "@bufbuild/protobuf";
import { wrongArgument } from "../arguments.js";
import type { Encoder } from "../index.js";
import { Prefetch, prefetch } from "./prefetch.js";
import type { Fields } from "./reading.js";

/** How ProtoJSON is written. The names and defaults are protobuf-es's. */
export interface WriteOptions {
  /** Writes fields without presence even at their default. Default false. */
  alwaysEmitImplicit?: boolean | undefined;
  /** Writes enums as numbers. Default false. */
  enumAsInteger?: boolean | undefined;
  /** Writes field names as in the schema, not in lowerCamelCase. Default false. */
  useProtoFieldName?: boolean | undefined;
  /** Finds the types in `Any`, and extensions. */
  registry?: Registry | undefined;
}

export const WRITE_DEFAULTS = {
  alwaysEmitImplicit: false,
  enumAsInteger: false,
  useProtoFieldName: false,
  registry: undefined as Registry | undefined,
};

/** Writes one value. It checks the value, since a message is a plain object that anyone can change. */
export type Write = (value: unknown, writing: Writing) => void;

/** The state of one call that writes a message. */
export class Writing {
  /** The innermost field that was being written when an error came. */
  culprit: string | undefined = undefined;
  /** Whether the error came from a getter of the caller's, and so must arrive unchanged. */
  getterFailed = false;

  constructor(
    readonly encoder: Encoder,
    readonly options: typeof WRITE_DEFAULTS,
  ) {}

  /** Reads a property of one of the caller's objects. */
  get(object: Fields, key: string): unknown {
    try {
      return object[key];
    } catch (error) {
      this.getterFailed = true;
      throw error;
    }
  }

  /** The same for all its properties. */
  values(object: Fields): unknown[] {
    try {
      return Object.values(object);
    } catch (error) {
      this.getterFailed = true;
      throw error;
    }
  }

  /** A field of a well-known type, such as "Duration". A plain object may stand for the message. */
  wellKnown(message: unknown, type: string, field: string): unknown {
    const typeName = this.get(asFields(message), "$typeName");
    const expected = `google.protobuf.${type}`;
    if (typeName !== undefined && typeName !== expected) throw wrongMessage(expected, message);
    return this.get(message as Fields, field);
  }

  list(list: unknown, write: Write): void {
    const items = asList(list);
    this.encoder.startArray();
    for (let index = 0; index < items.length; index++) {
      if (index % Prefetch.Batch === 0) prefetch(items, index);
      write(items[index], this);
    }
    this.encoder.endArray();
  }

  map(map: unknown, write: Write, checkKey?: (key: string) => void): void {
    const members = asFields(map);
    this.encoder.startObject();
    for (const key of Object.keys(members)) {
      checkKey?.(key);
      this.encoder.writeName(key);
      write(this.get(members, key), this);
    }
    this.encoder.endObject();
  }
}

export function wrongMessage(typeName: string, value: unknown): Error {
  const found = (value as Fields | undefined)?.$typeName ?? value;
  return wrongArgument("value", `a message with the $typeName ${typeName}`, found);
}

export function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongArgument("value", "an array", value);
  return value;
}

/** A `Map`, a `Date` and their like keep their contents elsewhere than in properties. */
export function isFields(value: unknown): value is Fields {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function asFields(value: unknown): Fields {
  if (!isFields(value)) throw wrongArgument("value", "a plain object", value);
  return value;
}
