// `nullable`, beyond what it does to the `type` beside it. Authors mean that `null` is allowed whatever else
// the schema says. `fromOpenApi` reads it so, and `fromJsonSchema` says so when it refuses that `null`.

import { makeNode, type Node } from "../../../codec/internal.js";
import { Kind, kindMismatch } from "../../../core/kind.js";
import type { Members } from "../../../shared/members.js";
import type { SchemaReader } from "../../from/reading/schema-reader.js";
import type { Schema } from "../../schema.js";

const ADVICE = 'the specification ignores the "nullable" here, but fromOpenApi does not';

export function readNullable({ schema, reading }: SchemaReader): void {
  const source = schema.source as Members;
  schema.saysNullable = source.nullable === true || source["x-nullable"] === true;
  schema.isNullable = schema.saysNullable && reading.meanings !== undefined;
}

export function isMeantToAllowNull({ kinds, saysNullable }: Schema): boolean {
  return saysNullable || (kinds & Kind.Null) !== 0;
}

/** Lets a schema inherit from its parts. Its `kinds` must still be those of its own keywords. */
export function combineNullable(schema: Schema, isMeant: boolean): void {
  const { all, choices, conditions, parts } = schema;
  if (schema.saysNullable || !parts.some((it) => it.saysNullable)) return;
  schema.saysNullable =
    (schema.kinds & Kind.Null) !== 0 &&
    conditions.length === 0 &&
    all.every(isMeantToAllowNull) &&
    choices.every(({ alternatives }) => alternatives.some(isMeantToAllowNull));
  // Nobody who makes two alternatives of a `oneOf` nullable means to refuse `null` for matching both.
  const isAmbiguous = choices.some(
    (it) => it.keyword === "oneOf" && it.alternatives.filter(isMeantToAllowNull).length > 1,
  );
  schema.isNullable = isMeant && schema.saysNullable && isAmbiguous;
}

/** The same node, which accepts only `kinds`, with advice in its error for reading `null`. */
export function advisingOnNull(node: Node, kinds: number): Node {
  const reason = `${kindMismatch(kinds, Kind.Null)}; ${ADVICE}`;
  return makeNode({
    ...node,
    compileWith: (compiler) => advisingOnNull(compiler.node(node), kinds),
    read(reader) {
      const token = reader.decoder.peek();
      if (token.kind !== Kind.Null || reader.survey) return node.read(reader);
      reader.refuse(token, reason, "unexpected-kind");
      return reader.passValue(token);
    },
  });
}
