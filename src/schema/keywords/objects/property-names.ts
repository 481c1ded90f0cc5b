// `propertyNames`.

import {
  decodeWith,
  fixedDomain,
  keyCodec,
  makeNode,
  type Node,
  ValueType,
} from "../../../codec/internal.js";
import { JsonError } from "../../../core/error.js";
import { isKernelRunning } from "../../../core/internal.js";
import { Kind } from "../../../core/kind.js";
import { Refusal } from "../../../shared/writing/write-errors.js";
import { Conjunction, commonKinds } from "../../from/conjunction.js";
import { ANY_OUTPUT, neverNode } from "../../from/node-plan.js";
import type { Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";

export const PROPERTY_NAMES: Keyword<Schema> = {
  read: (from) =>
    from.source.propertyNames === true ? undefined : from.optionalChild("propertyNames"),
  kinds: () => Kind.ObjectOpen,
  check(schemas, { object, nodes }) {
    const allowsStrings = commonKinds(schemas) & Kind.String;
    const strings = allowsStrings
      ? nodes.kindNode(Conjunction.of(Kind.String, schemas))
      : neverNode();
    const node = makeNode({ ...strings, domain: fixedDomain(Kind.String, ValueType.String) });
    object.allowsName = (name) => !nameFault(node, name);
    object.names = {
      ...keyCodec(node),
      // A name stays a string whatever its format, so one that is written is checked by reading it.
      nameOf(_, name) {
        const reason = nameFault(node, name as string);
        if (reason) throw new Refusal(RangeError, reason);
        return name as string;
      },
    };
  },
  spell: (schema, to) => ({ propertyNames: schema.source !== false && to.subschema(schema) }),
  // OpenAPI 3.0 cannot check names.
  isLoosened: (_, target) => target === "openapi-3.0",
};

/** The reason why a node refuses a name, if it does. */
function nameFault(node: Node, name: string): string | undefined {
  try {
    decodeWith(node, JSON.stringify(name), { ...ANY_OUTPUT, wasm: isKernelRunning() });
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return error.reason;
    throw error;
  }
}
