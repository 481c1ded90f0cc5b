import type { EncodedText } from "../index.js";
import type { Read } from "./reading.js";
import type { Write } from "./writing.js";

/** Both directions of the mapping for one type. */
export interface Codec {
  readonly read: Read;
  readonly write: Write;
  /** Whether `null` is a value of this type, rather than the absence of one. */
  readonly takesNull?: boolean;
  readonly enumNames?: EnumNames | undefined;
}

/** The names of an enum's values from 0 up, as far as they are dense enough for an array. */
export type EnumNames = readonly (EncodedText | undefined)[];

export function listCodec({ read, write }: Codec): Codec {
  return {
    read: (kind, reading, label) => reading.list(kind, label, read),
    write: (items, writing) => writing.list(items, write),
  };
}

/** A map's keys, which protobuf-es holds as strings whatever their type. */
export interface KeyCodec {
  readonly read: Read<string>;
  /** Throws for a key that `read` would not give back. */
  readonly check?: (key: string) => void;
}

export function mapCodec(keys: KeyCodec, { read, write }: Codec): Codec {
  return {
    read: (kind, reading, label) => reading.map(kind, label, keys.read, read),
    write: (map, writing) => writing.map(map, write, keys.check),
  };
}

/** Makes what `read` reads count against the recursion limit. */
export function countedReader(read: Read): Read {
  return (kind, reading, label) => {
    reading.enter(label);
    const value = read(kind, reading, label);
    reading.leave();
    return value;
  };
}
