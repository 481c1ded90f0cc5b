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

  constructor(
    readonly encoder: Encoder,
    readonly options: typeof WRITE_DEFAULTS,
  ) {}

  list(list: unknown, write: Write): void {
    const items = asList(list);
    this.encoder.startArray();
    for (let index = 0; index < items.length; index++) {
      if (index % Prefetch.Batch === 0) prefetch(items, index);
      write(items[index], this);
    }
    this.encoder.endArray();
  }

  map(map: unknown, write: Write): void {
    const members = asFields(map);
    this.encoder.startObject();
    for (const key of Object.keys(members)) {
      this.encoder.writeName(key);
      write(members[key], this);
    }
    this.encoder.endObject();
  }
}

export function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw wrongArgument("value", "an array", value);
  return value;
}

export function isFields(value: unknown): value is Fields {
  return (
    typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map)
  );
}

export function asFields(value: unknown): Fields {
  if (!isFields(value)) throw wrongArgument("value", "a plain object", value);
  return value;
}
