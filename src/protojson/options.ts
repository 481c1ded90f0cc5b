import type { Registry } from "@bufbuild/protobuf";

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
