import {
  type ArrayShape,
  bareDefinition,
  type Codec,
  type Constant,
  type Definition,
  type Node,
  nodeOf,
  type Shape,
  ValueType,
} from "../../codec/internal.js";
import { printable, withDefaults, wrongArgument, wrongCall } from "../../core/arguments.js";
import { Kind } from "../../core/kind.js";
import { pointerStep } from "../../core/pointer.js";
import { extendTrace } from "../../core/trace.js";
import type { Members } from "../../shared/members.js";
import type { Schema } from "../schema.js";
import { checkTarget, type Target } from "../target.js";
import { describeScalar, numberPattern } from "./describe-scalars.js";
import { describeSchema } from "./describe-schema.js";
import { Describer, plainCopy } from "./describer.js";

/** A `lazy` that makes a new codec each time has no end, so there must be a limit. */
const MAX_DEFINITIONS = 10_000;

/** The answers of `keepsJsonForm` for the kinds where the kind alone decides. */
const KEEPS_JSON_FORM = {
  boolean: true,
  string: true,
  constants: true,
  float: true,
  integer: true,
  rawNumber: true,
  unknown: true,
  array: true,
  record: true,
  union: true,
  firstOf: true,
  tagged: true,
  lazy: true,
  nullable: true,
  refine: true,
  annotate: true,
  date: false,
  timestamp: false,
  bytes: false,
  raw: false,
  custom: false,
  transform: false,
  set: false,
  map: false,
};

type ToOptions = {
  /** Draft 2020-12 by default. */
  target?: Target | undefined;
  /** "read" (default) describes what `decode` accepts, and "write" what `encode` gives. */
  side?: "read" | "write" | undefined;
};

/**
 * The JSON Schema of a codec's JSON, as a plain object. What a schema cannot say is left out.
 *
 * @throws {TypeError} for a `custom` that is not inside an `annotate`.
 */
export function toJsonSchema(codec: Codec<unknown>, options?: ToOptions): Record<string, unknown> {
  const node = nodeOf(codec, "codec");
  const { target, side } = withDefaults({ target: "draft-2020-12", side: "read" }, options);
  if (side !== "read" && side !== "write") {
    throw wrongArgument("side", '"read" or "write"', side, RangeError);
  }
  return describeCodec(new Describer(checkTarget(target), side), node);
}

export function describeCodec(to: Describer, codec: Node): Members {
  let node = codec;
  while (node.definition.kind === "lazy") node = node.definition.target();
  const subject = node.definition.kind === "schema" ? node.definition.source : node;
  try {
    return to.document(subject, () => describeNode({ to, pointer: "", isAnnotated: false }, node));
  } catch (error) {
    // Describing recurses, so the trace of an error in a deep codec ends before the caller.
    throw extendTrace(error, describeCodec);
  }
}

/** Where in a codec a node is. */
interface Site {
  readonly to: Describer;
  /** For errors. "*" stands for any element or member. */
  readonly pointer: string;
  /** Whether an `annotate` describes this same value. */
  readonly isAnnotated: boolean;
}

function cannotDescribe(reason: string, { pointer }: Site): TypeError {
  return wrongCall(`${reason} (at ${printable(pointer, 200) || "the root"})`);
}

/** The schema of a member or an element. */
function describeItem({ to, pointer }: Site, key: string | number, node: Node): Members {
  const site = { to, pointer: pointer + pointerStep(key), isAnnotated: false };
  return to.finish(describeNode(site, node));
}

/** Whether a node's values are what `parse` gives for their JSON. The nodes inside it are not asked. */
function keepsJsonForm(definition: Definition): boolean {
  switch (definition.kind) {
    case "bigint":
      return !definition.quoted;
    case "object":
      return definition.shape.fields.every((it) => it.key === it.name);
    case "schema":
      return !(definition.source as Schema).hasFormats;
    default:
      return KEEPS_JSON_FORM[definition.kind];
  }
}

function describeNode(site: Site, node: Node): Members {
  const { to } = site;
  const { definition } = node;
  if (to.side === "output" && !keepsJsonForm(definition)) {
    throw cannotDescribe("no JSON Schema describes the output, whose values are not JSON", site);
  }
  const alternative = (member: Node): Members => to.finish(describeNode(site, member));
  switch (definition.kind) {
    case "custom":
      if (site.isAnnotated) return describeScalar(to, definition);
      throw cannotDescribe("a custom codec has no JSON Schema; give it one with annotate", site);
    case "annotate":
      return {
        ...describeNode({ ...site, isAnnotated: true }, definition.inner),
        ...plainCopy(definition.keywords),
      };
    case "transform":
    case "refine":
    case "set":
      return describeNode(site, definition.inner);
    case "lazy":
      if (to.definitions.length > MAX_DEFINITIONS) {
        throw wrongCall("the codec has no end: a recursive lazy must return a codec that exists");
      }
      return to.refer(definition.target(), () => describeNode(site, definition.target()));
    case "nullable":
      return to.orNull(describeNode(site, definition.inner));
    case "union":
    case "firstOf":
      return { anyOf: definition.members.map(alternative) };
    case "tagged": {
      const { tag, variants, fallback } = definition;
      const anyOf = variants.map((variant) => alternative(variant.node));
      const known = variants.flatMap((variant) => variant.tags);
      if (fallback) anyOf.push({ ...otherTags(tag, known), allOf: [alternative(fallback)] });
      return anyOf.length > 0 ? { anyOf } : to.never();
    }
    case "array":
      return describeArray(site, definition.shape);
    case "object":
      return describeObject(site, definition.shape);
    case "record":
    case "map":
      return {
        type: "object",
        ...(definition.key && { propertyNames: describeKey(site, definition.key) }),
        additionalProperties: describeItem(site, "*", definition.value),
      };
    case "schema":
      return describeSchema(to, definition.source as Schema);
    default:
      return describeScalar(to, definition);
  }
}

/** An object whose tag is none of `known`. The tag has no `type`, to which Fastify would coerce it. */
function otherTags(tag: string, known: Constant[]): Members {
  const other = known.length > 0 ? { not: { enum: known } } : {};
  return { type: "object", properties: { [tag]: other }, required: [tag] };
}

function describeArray(site: Site, shape: ArrayShape): Members {
  const { prefix, rest, minItems, identify } = shape;
  const maxItems = rest ? shape.maxItems : prefix.length;
  // A set compares objects and arrays by identity, so only equal primitives count as repeated.
  const primitives =
    ValueType.Null | ValueType.Boolean | ValueType.Number | ValueType.BigInt | ValueType.String;
  const items = rest ? describeItem(site, "*", rest) : false;
  return {
    type: "array",
    ...(prefix.length > 0 && {
      prefixItems: prefix.map((item, index) => describeItem(site, index, item)),
    }),
    items,
    ...(minItems > 0 && { minItems }),
    ...(maxItems < Infinity && { maxItems }),
    ...(identify && rest && !(rest.domain().types & ~primitives) && { uniqueItems: true }),
  };
}

function describeObject(site: Site, { fields, unknown, finder }: Shape): Members {
  const isRead = site.to.side === "read";
  const entries = fields.map(({ name, node }) => [name, describeItem(site, name, node)]);
  // A kept member is refused if its name is the key of a renamed field, whose value it would replace.
  const forbidden = unknown === "keep" ? fields.filter(({ key }) => finder.find(key) < 0) : [];
  const required = fields.filter((field) => field.isRequired || (!isRead && field.makeDefault));
  const isClosed = unknown === "reject" || (unknown === "skip" && !isRead);
  return {
    type: "object",
    properties: Object.fromEntries([
      ...entries,
      ...forbidden.map(({ key }) => [key, site.to.never()]),
    ]),
    ...(required.length > 0 && { required: required.map(({ name }) => name) }),
    ...(isClosed && { additionalProperties: false }),
  };
}

/** A name is always a string, even if its codec reads a number from it. */
function describeKey(site: Site, key: Node): Members {
  const { kinds, types } = key.domain();
  if (kinds !== Kind.Number && kinds !== (Kind.Number | Kind.String)) {
    const schema = describeItem(site, "*", key);
    return schema.type === "string" || kinds === Kind.String ? schema : { type: "string" };
  }
  const { kind } = bareDefinition(key);
  const isNumber = kinds === Kind.Number || types === ValueType.BigInt;
  const pattern = numberPattern(site.to, kind === "integer" || kind === "bigint");
  return { type: "string", ...(isNumber && { pattern }) };
}
