// What a schema's codec tells the codecs around it, such as a `union` or a `record`, about its values.

import { type Domain, type Node, ValueType } from "../../codec/internal.js";
import { Kind } from "../../core/kind.js";
import type { Schema } from "../schema.js";

/** The types of value that a schema writes as each kind of JSON, where no format converts them. */
function typesOf(kinds: number): number {
  return (
    (kinds & Kind.Null ? ValueType.Null : 0) |
    (kinds & Kind.Bool ? ValueType.Boolean : 0) |
    (kinds & Kind.Number ? ValueType.Number | ValueType.BigInt | ValueType.RawNumber : 0) |
    (kinds & Kind.String ? ValueType.String : 0) |
    (kinds & Kind.ArrayOpen ? ValueType.Array : 0) |
    (kinds & Kind.ObjectOpen ? ValueType.Object : 0)
  );
}

/** The `domain` of a schema's codec, given the node that does its work. */
export function schemaDomain(schema: Schema, node: Node): () => Domain {
  // One that accepts anything also writes whatever has a `toJSON`, and one that accepts nothing has no types.
  if (node.definition.kind === "unknown" || schema.kinds === 0) return node.domain;
  let known: Domain | undefined;
  return () => {
    known ??= withTrueTypes(schema, node.domain());
    return known;
  };
}

/** The nodes of choices call their types opaque, since they must not look into the lazy nodes below them. */
function withTrueTypes(schema: Schema, own: Domain): Domain {
  const { kinds } = own;
  function typesAmong(mask: number): number {
    if (!(own.types & ValueType.Opaque)) return own.types;
    return typesOf(kinds & mask) | (schema.formatKinds & kinds & mask ? ValueType.Opaque : 0);
  }
  // A name is read as a string if the schema allows one, and otherwise as a number.
  const named = typesAmong(kinds & Kind.String || Kind.Number);
  // The node of numbers also writes a RawNumber, but that is no reason to keep it from being a key.
  const keyTypes = named & ValueType.Number ? named & ~ValueType.RawNumber : named;
  return { kinds, types: typesAmong(kinds), keyTypes };
}
