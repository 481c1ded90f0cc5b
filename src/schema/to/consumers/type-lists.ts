// Fastify's Ajv coerces a value to the `type` of each alternative that it tries: "7" to 7, null to 0,
// and 7 to [7]. It leaves alone a value whose type is in a list. So the alternatives of a choice are
// merged into one schema with a list of types. Objects are never coerced, and keep their alternatives.

import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { TYPE_KINDS } from "../../schema.js";
import {
  anyKinds,
  childrenOf,
  constantsOf,
  MAX_DEPTH,
  mapChildren,
  type Outline,
  typesOf,
  withoutType,
} from "./outline.js";

/** The keywords that apply to one kind of value, and that a value of any other kind passes. */
const KEYWORDS_OF_KIND: [kind: number, keywords: RegExp][] = [
  [Kind.Number, /^(minimum|maximum|exclusiveMinimum|exclusiveMaximum|multipleOf|format)$/],
  [Kind.String, /^(minLength|maxLength|pattern|contentEncoding|contentMediaType|format)$/],
  [Kind.ArrayOpen, /^(items|contains|(prefix|additional|min|max|unique)Items|(min|max)Contains)$/],
  [
    Kind.ObjectOpen,
    /^(properties|required|propertyNames|dependencies|(additional|pattern|min|max)Properties)$/,
  ],
];

/** The keywords that never change a verdict. */
const NOTE = /^(title|description|default|examples|deprecated|readOnly|writeOnly|\$comment|x-.*)$/;

/** What an alternative says about the values of one type. */
interface Piece {
  readonly type: unknown;
  readonly keywords: Members;
}

function pick(schema: Members, keywords: RegExp): Members {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => keywords.test(keyword)));
}

function assertionsOf(schema: Members): string[] {
  return Object.keys(schema).filter((keyword) => !NOTE.test(keyword));
}

/** Whether all that a schema asserts, apart from `others`, is about one kind of value or another. */
function isByKind(schema: Members, others: string[]): boolean {
  return assertionsOf(schema).every(
    (keyword) => others.includes(keyword) || KEYWORDS_OF_KIND.some(([, it]) => it.test(keyword)),
  );
}

function pieceOf(schema: Members, type: unknown): Piece {
  const own = KEYWORDS_OF_KIND.find(([kind]) => kind === TYPE_KINDS.get(type));
  return { type, keywords: own ? pick(schema, own[1]) : {} };
}

/** The alternatives of an `anyOf`, or of a `oneOf` that means the same because no two share a kind. */
function alternativesOf(outline: Outline, { anyOf, oneOf }: Members): unknown[] | undefined {
  if (Array.isArray(anyOf)) return anyOf;
  if (!Array.isArray(oneOf)) return undefined;
  let seen = 0;
  for (const alternative of oneOf) {
    if (seen & outline.kindsOf(alternative)) return undefined;
    seen |= outline.kindsOf(alternative);
  }
  return oneOf;
}

/** The alternatives of one choice, with those of the choices and references among them, sorted by use. */
class Alternatives {
  /** Those with a `const` or an `enum`, which need no `type`. */
  readonly constants: Members[] = [];
  /** Those for objects, and those that cannot be taken apart. */
  readonly kept: unknown[] = [];
  readonly pieces: Piece[] = [];
  /** The annotations of those that were taken apart. */
  readonly notes: Members[] = [];
  private readonly seen = new Set<unknown>();

  /** @param define Gives a reference to a schema. */
  constructor(
    private readonly outline: Outline,
    private readonly define: (schema: Members) => Members,
  ) {}

  /** @param isShared Whether it was reached through a `$ref`, and so may contain the choice itself. */
  add(schema: unknown, isShared: boolean, depth: number): void {
    if (this.outline.kindsOf(schema) === 0 || this.seen.has(schema)) return;
    this.seen.add(schema);
    const isForObjects = this.outline.kindsOf(schema) === Kind.ObjectOpen;
    if (!hasMembers(schema) || isForObjects || depth > MAX_DEPTH) {
      this.keep(schema, isShared);
      return;
    }
    const inner = this.standsFor(schema);
    if (inner) {
      this.notes.push(pick(schema, NOTE));
      for (const it of inner) this.add(it, isShared || "$ref" in schema, depth + 1);
    } else if (constantsOf(schema) && isByKind(schema, ["type", "const", "enum"])) {
      this.constants.push(this.copyOf(schema, isShared));
    } else if (schema.type !== undefined && isByKind(schema, ["type"])) {
      this.split(this.copyOf(schema, isShared));
    } else {
      this.keep(schema, isShared);
    }
  }

  /** The alternatives of a schema that is nothing but a choice or a reference. */
  private standsFor(schema: Members): unknown[] | undefined {
    if (assertionsOf(schema).length !== 1) return undefined;
    if (Array.isArray(schema.allOf)) return schema.allOf.length === 1 ? schema.allOf : undefined;
    const target = this.outline.targetOf(schema);
    return target ? [target] : alternativesOf(this.outline, schema);
  }

  private keep(schema: unknown, isShared: boolean): void {
    this.kept.push(isShared && hasMembers(schema) ? this.detach(schema) : schema);
  }

  private copyOf(schema: Members, isShared: boolean): Members {
    return mapChildren(schema, (child) => (isShared ? this.detach(child) : child));
  }

  /** A schema that can stand in a second place without making a cycle of objects. */
  private detach(schema: Members): Members {
    return childrenOf(schema).length === 0 ? schema : this.define(schema);
  }

  private split(schema: Members): void {
    this.notes.push(pick(schema, NOTE));
    for (const type of typesOf(schema)) {
      const piece = pieceOf(schema, type);
      if (type === "object") this.kept.push({ type, ...piece.keywords });
      else this.pieces.push(piece);
    }
  }
}

/** One schema that accepts what any of the pieces does. */
function mergePieces(pieces: Piece[]): Members {
  const types = new Set(pieces.map(({ type }) => type));
  const hasBothNumbers = types.has("number") && types.delete("integer");
  const merged: Members = { type: types.size === 1 ? [...types][0] : [...types] };
  const choices: Members[] = [];
  for (const [kind] of KEYWORDS_OF_KIND) {
    const own = pieces.filter(({ type }) => TYPE_KINDS.get(type) === kind);
    // The alternatives for integers go last, since their type would coerce a fraction.
    own.sort((a, b) => Number(a.type === "integer") - Number(b.type === "integer"));
    const anyOf = own.map(({ type, keywords }) =>
      hasBothNumbers && type === "integer"
        ? { type: [...types].map((it) => (it === "number" ? type : it)), ...keywords }
        : keywords,
    );
    if (anyOf.length === 1) Object.assign(merged, anyOf[0]);
    else if (anyOf.length > 1) choices.push({ anyOf });
  }
  return { ...merged, ...(choices.length > 1 ? { allOf: choices } : choices[0]) };
}

/** A format such as `int64` applies to numbers and strings alike, so it stays only if all have it. */
function withSafeFormats(pieces: Piece[]): Piece[] {
  const mayHaveFormat = pieces.filter(({ type }) => /string|number|integer/.test(String(type)));
  const hasString = mayHaveFormat.some(({ type }) => type === "string");
  const hasNumber = mayHaveFormat.some(({ type }) => type !== "string");
  const formats = new Set(mayHaveFormat.map(({ keywords }) => keywords.format));
  if (!hasString || !hasNumber || formats.size === 1) return pieces;
  return pieces.map(({ type, keywords }) => {
    const { format, ...others } = keywords;
    const isForStrings = type === "string" && !/^u?int\d+$/.test(String(format));
    return { type, keywords: isForStrings ? keywords : others };
  });
}

/** A schema of constants that allows null too. */
function withNull(schema: Members): Members {
  const { const: _, ...result } = schema;
  if (schema.type !== undefined) result.type = [...new Set([...typesOf(schema), "null"])];
  return { ...result, enum: [...new Set([...(constantsOf(schema) ?? []), null])] };
}

/** The alternatives in the order in which Ajv must try them. Those that it cannot coerce to come first. */
function arrange(outline: Outline, { constants, kept, pieces }: Alternatives): unknown[] {
  const first = constants.map(withoutType);
  let last = pieces;
  const notNull = pieces.filter(({ type }) => type !== "null");
  if (notNull.length < pieces.length) {
    if (kept.some((it) => outline.kindsOf(it) !== Kind.ObjectOpen)) {
      // Such an alternative would coerce null before the list of types is tried.
      first.push({ enum: [null] });
      last = notNull;
    } else if (constants.length === 1 && notNull.length === 0) {
      return [...kept, withNull(constants[0])];
    }
  }
  return [...first, ...kept, ...(last.length > 0 ? [mergePieces(withSafeFormats(last))] : [])];
}

/**
 * The annotations of the choice, made from those of its alternatives. If these are of several types, a
 * `title` or a `deprecated` of one need not hold for the others, so only descriptions and examples stay.
 */
function mergeNotes(notes: Members[], isOfOneType: boolean): Members {
  const descriptions = new Set(notes.flatMap(({ description }) => description ?? []));
  const examples = notes.flatMap((note) => note.examples ?? []);
  return {
    ...(isOfOneType && notes.reduceRight((all, note) => Object.assign(all, note), {})),
    ...(descriptions.size > 0 && { description: [...descriptions].join("\n") }),
    ...(examples.length > 0 && { examples }),
  };
}

/** Rewrites the choice of a schema, if it has one that a coercing validator would get wrong. */
export function useTypeList(
  outline: Outline,
  schema: Members,
  define: (schema: Members) => Members,
): void {
  const given = alternativesOf(outline, schema);
  if (!given) return;
  const masks = given.map((it) => outline.kindsOf(it));
  const coercible = anyKinds(masks) & ~Kind.ObjectOpen;
  // A strict Ajv refuses a list of types, so none is made where no value has another type to be coerced to.
  const isOneKind = coercible === 0 || [...TYPE_KINDS.values()].includes(coercible);
  // An alternative that nothing satisfies may still have a type that coerces.
  const hasUseless = masks.includes(0) && anyKinds(masks) !== 0;
  if (isOneKind && !hasUseless) return;

  const alternatives = new Alternatives(outline, define);
  for (const it of given) alternatives.add(it, false, 0);
  const anyOf = arrange(outline, alternatives);
  const [only] = anyOf;
  const isAlone = anyOf.length === 1 && hasMembers(only) && assertionsOf(schema).length === 1;
  const isOfOneType = masks.filter((kinds) => kinds !== Kind.Null).length === 1;
  const notes = mergeNotes(alternatives.notes, isOfOneType);
  const own = pick(schema, NOTE);
  delete schema[given === schema.anyOf ? "anyOf" : "oneOf"];
  Object.assign(schema, isAlone ? only : { anyOf }, notes, own);
}
