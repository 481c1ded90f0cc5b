// The nodes for a value of one kind, once no choice is left.

import {
  ANY_VALUE,
  arrayNode,
  boolean,
  type Constant,
  concealed,
  constantsNode,
  counted,
  decodeWith,
  fixedDomain,
  type KeyCodec,
  keyCodec,
  makeNode,
  makeShape,
  miss,
  type Node,
  nodeOf,
  objectNode,
  optional,
  recordNode,
  refineNode,
  resolveField,
  stringCheck,
  stringNode,
  toCodec,
  ValueType,
} from "../../codec/internal.js";
import { describe } from "../../core/arguments.js";
import { JsonError } from "../../core/error.js";
import { Kind, VALUE_START } from "../../core/kind.js";
import { isAbsent } from "../../shared/writing/json-form.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import type { Schema } from "../schema.js";
import { Conjunction, commonKinds } from "./conjunction.js";
import { numberNode } from "./number-node.js";

/** Where the nodes of members, elements and names come from. */
export interface ChildNodes {
  /** The node of the values that all these schemas accept. They may be asked for much later. */
  valueNode(schemas: () => readonly Schema[]): Node;
  kindNode(all: Conjunction): Node;
}

/** Decodes what this package has written, whatever the options of its encoder were. */
export const ANY_OUTPUT = { maxDepth: Infinity, allowLoneSurrogates: true };

/** The node of a schema that no value keeps. */
export function neverNode(): Node {
  const reason = "the schema allows no value here";
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    read(reader) {
      const token = reader.decoder.peek();
      reader.refuse(token, reason);
      return reader.passValue(token);
    },
    take: miss,
    put() {
      throw new Refusal(TypeError, reason);
    },
  });
}

/** It leaves out formats, the constants of a container, and `uniqueItems` unless {@link hasPlainItems}. */
export function plainNode(all: Conjunction, children: ChildNodes): Node {
  if (all.kind === Kind.ObjectOpen) return withMemberCount(objectOf(all, children), all);
  if (all.kind === Kind.ArrayOpen) return arrayOf(all, children);
  if (all.kind === Kind.Number) return numberNode(all);
  const constants = all.constants();
  const listed = constants && constantsNode([...constants.values()] as Constant[]);
  if (all.kind === Kind.String) return stringOf(all, listed);
  return listed ?? (all.kind === Kind.Null ? constantsNode([null]) : nodeOf(boolean(), "codec"));
}

function stringOf(all: Conjunction, listed: Node | undefined): Node {
  const [pattern, ...otherPatterns] = all.every("pattern");
  const bounds = { minLength: all.limit("minLength"), maxLength: all.limit("maxLength"), pattern };
  const checks = [...(listed ? [bounds] : []), ...otherPatterns.map((it) => ({ pattern: it }))]
    .map(stringCheck)
    .filter((check) => check !== undefined);
  const node = listed ?? stringNode(bounds);
  if (checks.length === 0) return node;
  return refineNode(node, (text) => {
    const wanted = checks.map((check) => check(text as string)).find(Boolean);
    return wanted && `expected ${wanted}, found ${concealed(text as string)}`;
  });
}

/** Whether an array's elements are equal as JSON just when their values are identical. */
export function hasPlainItems(all: Conjunction): boolean {
  const items = all.every("items");
  const isPlain = (commonKinds(items) & ~(Kind.String | Kind.Bool | Kind.Null)) === 0;
  return isPlain && all.every("prefixItems").length === 0 && !items.some((it) => it.converts);
}

function arrayOf(all: Conjunction, children: ChildNodes): Node {
  const length = all.every("prefixItems").reduce((most, it) => Math.max(most, it.length), 0);
  const nodeAt = (index: number): Node =>
    children.valueNode(() =>
      all.parts.flatMap(({ own }) => own.prefixItems?.[index] ?? own.items ?? []),
    );
  const isUnique = all.every("uniqueItems").length > 0 && hasPlainItems(all);
  return arrayNode({
    prefix: Array.from({ length }, (_, index) => nodeAt(index)),
    rest: commonKinds(all.every("items")) === 0 ? undefined : nodeAt(length),
    minItems: all.limit("minItems"),
    maxItems: all.limit("maxItems"),
    identify: isUnique ? (value) => value : undefined,
  });
}

function objectOf(all: Conjunction, children: ChildNodes): Node {
  const required = new Set(all.every("required").flat());
  const declared = all.every("properties").flatMap((properties) => [...properties.keys()]);
  const nameNode = nameNodeOf(all.every("propertyNames"), children);
  // A name that `propertyNames` refuses is left to be refused with the other members.
  const isAllowed = (name: string): boolean => !nameNode || !nameFault(nameNode, name);
  if (![...required].every(isAllowed)) return neverNode();
  const schemasOf = all.members();
  const fields = [...new Set([...declared, ...required])].filter(isAllowed).map((name) => {
    const codec = toCodec(children.valueNode(() => schemasOf(name)));
    return resolveField(name, required.has(name) ? codec : optional(codec));
  });

  const others = all.every("additionalProperties");
  // To "reject" would drop other properties in writing, where the schema refuses them.
  if (commonKinds(others) === 0) return objectNode(makeShape(fields, "keep", { names: noNames() }));
  const node = children.valueNode(() => others);
  const rest = node === ANY_VALUE ? undefined : node;
  if (rest && !nameNode && fields.length === 0) return recordNode(rest);
  return objectNode(makeShape(fields, "keep", { rest, names: nameNode && checkedNames(nameNode) }));
}

function nameNodeOf(schemas: Schema[], children: ChildNodes): Node | undefined {
  if (schemas.length === 0) return undefined;
  const allowsStrings = commonKinds(schemas) & Kind.String;
  const node = allowsStrings
    ? children.kindNode(Conjunction.of(Kind.String, schemas))
    : neverNode();
  return makeNode({ ...node, domain: fixedDomain(Kind.String, ValueType.String) });
}

/** The reason why a node refuses a name, if it does. */
function nameFault(node: Node, name: string): string | undefined {
  try {
    decodeWith(node, JSON.stringify(name), ANY_OUTPUT);
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return error.reason;
    throw error;
  }
}

/** A name stays a string whatever its format, so one that is written is checked by reading it. */
function checkedNames(node: Node): KeyCodec {
  return {
    ...keyCodec(node),
    nameOf(_, name) {
      const reason = nameFault(node, name as string);
      if (reason) throw new Refusal(RangeError, reason);
      return name as string;
    },
  };
}

function noNames(): KeyCodec {
  return {
    node: neverNode(),
    needsDecoder: false,
    read(reader) {
      const name = reader.decoder.last();
      return reader.refuse(name, `unknown member ${describe(name.name())}`);
    },
    take: miss,
    nameOf(_, name) {
      throw new Refusal(TypeError, `unknown member ${describe(name)}`);
    },
    keyOf: (name) => name,
  };
}

function withMemberCount(node: Node, all: Conjunction): Node {
  const least = all.limit("minProperties") ?? 0;
  const most = all.limit("maxProperties") ?? Infinity;
  if (least === 0 && most === Infinity) return node;
  return refineNode(node, (members) => {
    const { length } = Object.values(members as object).filter((value) => !isAbsent(value));
    if (length < least) return `expected at least ${counted(least, "member")}, found ${length}`;
    if (length > most) return `expected at most ${counted(most, "member")}, found ${length}`;
    return undefined;
  });
}
