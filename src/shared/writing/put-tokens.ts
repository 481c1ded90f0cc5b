// Writing single tokens through a `DirectWriter`.

import { putLiteral } from "../../core/bytes/write-literal.js";
import { putAscii } from "../../core/bytes/write-number.js";
import {
  type NonFinite,
  nonFiniteJson,
  type PackedText,
  packText,
  putComma,
  putPacked,
  putQuoted,
  putQuotedName,
} from "../../core/internal.js";
import type { DirectWriter } from "./direct-writer.js";

/** Makes room for `size` bytes at `at`, and a few more for writes of whole words. */
export function room({ layout }: DirectWriter, at: number, size: number): DataView {
  layout.extend(at, size);
  return layout.view;
}

export function putString({ layout }: DirectWriter, at: number, text: string): number {
  return putQuoted(layout, at, text);
}

export function putBoolean(out: DirectWriter, at: number, value: boolean): number {
  return putLiteral(room(out, at, "false".length), at, value);
}

export function putNull(out: DirectWriter, at: number): number {
  return putLiteral(room(out, at, "false".length), at, null);
}

/** Writes JSON that is known to be ASCII, as it is. */
export function putVerbatim(out: DirectWriter, at: number, json: string): number {
  return putAscii(room(out, at, json.length), at, json);
}

/**
 * Writes NaN or an infinity as the `nonFinite` option says, or as `usual` says where that is not set.
 * Returns `undefined` if it must be refused.
 */
export function putNonFinite(
  out: DirectWriter,
  at: number,
  value: number,
  usual: NonFinite,
): number | undefined {
  const json = nonFiniteJson(out.layout, value, usual);
  return json === undefined ? undefined : putVerbatim(out, at, json);
}

/** Writes all that goes before the value of a member at `depth`. */
export function putName(out: DirectWriter, at: number, name: string, depth: number): number {
  const { layout } = out;
  return layout.putColon(putQuotedName(layout, putComma(layout, at, depth), name));
}

/** A name that is known in advance. */
export interface Label {
  readonly name: string;
  /** The compact JSON before the member's value, unless that depends on the encoder's options. */
  readonly label: PackedText | undefined;
}

export function labelOf(name: string): PackedText | undefined {
  return packText(name, ",", ":");
}

/** As {@link putName}, in less time. */
export function putLabel(
  out: DirectWriter,
  at: number,
  { label, name }: Label,
  depth: number,
): number {
  if (label === undefined || out.isIndented) return putName(out, at, name, depth);
  return putPacked(room(out, at, label.size), at, label);
}
