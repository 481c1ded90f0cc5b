// The elements of a set may differ and yet be read as one, as two doubles may be one 32-bit float.

import { Byte } from "../../core/bytes/byte.js";
import { Kind } from "../../core/kind.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { makeNode, type Node } from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import { readBack } from "../reading/read-back.js";
import { standIn } from "../wrappers/transform.js";

/** Whether a node is known to read what it writes for a value as that very value, or as a new object. */
function keepsApart({ definition }: Node, value: unknown): boolean {
  switch (definition.kind) {
    case "boolean":
    case "string":
    case "constants":
    case "integer":
    case "bigint":
    case "rawNumber":
    case "date":
    case "timestamp":
    case "bytes":
    case "raw":
    case "array":
    case "set":
    case "object":
    case "record":
    case "map":
      return true;
    case "float":
      // The option `nonFinite` may write NaN and the infinities as null.
      if (typeof value !== "number") return true;
      return Number.isFinite(value) && (definition.bits === 64 || Math.fround(value) === value);
    case "unknown":
      return typeof value === "string" || typeof value === "boolean" || Number.isSafeInteger(value);
    case "nullable":
      // What the inner codec writes as null, as `raw` can, is read as null and not by that codec.
      return !(definition.inner.domain().kinds & Kind.Null) && keepsApart(definition.inner, value);
    case "refine":
    case "annotate":
      return keepsApart(definition.inner, value);
    case "lazy":
      return keepsApart(definition.target(), value);
    case "union":
      return definition.members.every((member) => keepsApart(member, value));
    case "firstOf":
    case "tagged":
    case "transform":
    case "custom":
    case "schema":
      return false;
  }
}

/** A node that writes these values as `item` does, and refuses one that would be read as an earlier one. */
export function refusingRepeats(item: Node, values: unknown[]): Node | undefined {
  if (values.length < 2 || values.every((value) => keepsApart(item, value))) return undefined;
  const seen = new KeyTable<number>();
  function check(out: DirectWriter, start: number, stop: number, index: number): void {
    const json = out.layout.bytes.subarray(start, stop);
    const isContainer = json[0] === Byte.OpenBrace || json[0] === Byte.OpenBracket;
    // An object that is written as a container is read as a new one. Nested sets would read it many times.
    if (isContainer && typeof values[index] === "object") return;
    const again = readBack(item, json);
    const first = again && seen.claim(again.value, index);
    if (first === undefined) return;
    const reason = `expected distinct elements, but as written this repeats the one at ${first}`;
    throw new Refusal(RangeError, reason);
  }
  function* putThenCheck(out: DirectWriter, at: number, index: number): Generator<DeepItem> {
    check(out, at, yield standIn(item.put, values[index], index), index);
  }
  return makeNode({
    ...item,
    put(out, at, value, depth, key) {
      const index = key as number;
      if (depth >= out.recursionLimit) {
        return putDeep(out, at, value, depth, undefined, putThenCheck(out, at, index));
      }
      const stop = item.put(out, at, value, depth, index);
      check(out, at, stop, index);
      return stop;
    },
  });
}
