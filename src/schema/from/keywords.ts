// Checking the keywords of one schema, and noting what they say.

import type { Node } from "../../codec/internal.js";
import { describe } from "../../core/arguments.js";
import { Kind, VALUE_START } from "../../core/kind.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { toExact } from "../../value/exact-number.js";
import { parse } from "../../value/parse.js";
import { stringify } from "../../value/stringify.js";
import { fromPattern } from "../patterns.js";
import { BOUND_KEYWORDS, type Choice, type Schema, SIZE_KEYWORDS, TYPE_KINDS } from "../schema.js";
import { equalityKey } from "./equality.js";
import { isOnlyRef, type Place, schemaError } from "./references.js";

/** The keywords that assert something, and that no codec can check. */
const UNSUPPORTED = [
  "not",
  "if",
  "then",
  "else",
  "contains",
  "minContains",
  "maxContains",
  "patternProperties",
  "dependencies",
  "dependentRequired",
  "dependentSchemas",
  "unevaluatedItems",
  "unevaluatedProperties",
  "$dynamicRef",
  "$recursiveRef",
];

/** How the keywords of a schema reach other schemas. Those are read later, so nothing recurses. */
export interface Links {
  readonly formats: ReadonlyMap<unknown, Node>;
  /** The schema that lies at these keys from here. */
  child(...keys: string[]): Schema;
  /** The schema that a reference leads to, if that is in the document. */
  referred(reference: string): Schema | undefined;
  /** The object that a reference leads to. It need not be a valid schema. */
  valueAt(reference: string): unknown;
}

export class KeywordReader {
  private readonly source: Members;

  constructor(
    private readonly schema: Schema,
    private readonly place: Place,
    private readonly links: Links,
  ) {
    this.source = place.value as Members;
  }

  read(): void {
    this.readRef();
    this.schema.isOnlyRef = isOnlyRef(this.place);
    if (this.schema.isOnlyRef) return;
    const unsupported = UNSUPPORTED.find((name) => this.source[name] !== undefined);
    if (unsupported) this.fail(unsupported, `the keyword "${unsupported}" is not supported`);
    this.readType();
    this.readConstants();
    this.readNumbers();
    this.readPattern();
    this.readFormat();
    this.readMembers();
    this.readItems();
    for (const part of this.schemaList("allOf") ?? []) this.schema.all.push(part);
    for (const keyword of ["oneOf", "anyOf"] as const) {
      const alternatives = this.schemaList(keyword);
      if (!alternatives) continue;
      const discriminator = this.readDiscriminator(alternatives);
      this.schema.choices.push({ keyword, alternatives, discriminator });
    }
  }

  private fail(keyword: string, reason: string): never {
    throw schemaError(reason, this.place, keyword);
  }

  /** The value of a keyword, which must be absent or pass the test. */
  private get<T>(keyword: string, expected: string, test: (value: T) => unknown): T | undefined {
    const value = this.source[keyword] as T | undefined;
    if (value === undefined || test(value)) return value;
    return this.fail(keyword, `"${keyword}" must be ${expected}, got ${describe(value)}`);
  }

  private string(keyword: string): string | undefined {
    return this.get<string>(keyword, "a string", isString);
  }

  private boolean(keyword: string): boolean | undefined {
    return this.get<boolean>(keyword, "a boolean", (value) => typeof value === "boolean");
  }

  private subschema(keyword: string): Schema | undefined {
    return this.source[keyword] === undefined ? undefined : this.links.child(keyword);
  }

  private schemaList(keyword: string, minLength: number = 1): Schema[] | undefined {
    const test = (value: unknown): boolean => Array.isArray(value) && value.length >= minLength;
    const list = this.get<unknown[]>(keyword, "an array of at least one schema", test);
    return list && Array.from(list, (_, index) => this.links.child(keyword, String(index)));
  }

  /** Whether another target's keywords count. They do in a schema that names no target. */
  private mayBe(target: string): boolean {
    return (this.place.target ?? target) === target;
  }

  private readRef(): void {
    const reference = this.string("$ref");
    if (reference === undefined) return;
    const missing = `the "$ref" ${describe(reference)} leads to nothing in the document`;
    this.schema.all.push(this.links.referred(reference) ?? this.fail("$ref", missing));
  }

  private readType(): void {
    const listed = (value: unknown): unknown[] => (Array.isArray(value) ? [...value] : [value]);
    const test = (value: unknown): boolean =>
      listed(value).length > 0 && listed(value).every((name) => TYPE_KINDS.has(name));
    const type = this.get("type", "the name of a JSON type, or an array of such names", test);
    const isNullable = this.mayBe("openapi-3.0") && this.boolean("nullable");
    if (type === undefined) return;
    const names = listed(type);
    const { schema } = this;
    schema.types = isNullable ? Kind.Null : 0;
    for (const name of names) schema.types |= TYPE_KINDS.get(name) as number;
    if (names.includes("integer") && !names.includes("number")) schema.own.isInteger = true;
  }

  private readConstants(): void {
    const { own } = this.schema;
    const listed = this.get<unknown[]>("enum", "an array", Array.isArray);
    if (listed) own.constants = new Map(Array.from(listed, (it) => this.constant("enum", it)));
    if (this.source.const === undefined) return;
    const [key, value] = this.constant("const", this.source.const);
    own.constants = new Map(own.constants?.has(key) === false ? [] : [[key, value]]);
  }

  private constant(keyword: string, given: unknown): [string, unknown] {
    const value = copyJson(given);
    if (value === undefined) this.fail(keyword, `"${keyword}" must hold only JSON values`);
    return [equalityKey(value), value];
  }

  private readNumbers(): void {
    const { own } = this.schema;
    for (const keyword of SIZE_KEYWORDS) {
      const size = this.get(keyword, "an integer that is not negative", isSize);
      if (size !== undefined) own[keyword] = Number(size);
    }
    for (const keyword of [...BOUND_KEYWORDS, "multipleOf"] as const) {
      const value = this.source[keyword];
      const isFlag = typeof value === "boolean" && this.place.target === "openapi-3.0";
      if (isFlag && keyword.startsWith("exclusive")) {
        // In OpenAPI 3.0, this only says how the plain bound is meant.
        const plain = keyword === "exclusiveMinimum" ? "minimum" : "maximum";
        if (value && own[plain]) own[keyword] = own[plain];
        if (value) delete own[plain];
      } else if (value !== undefined) {
        own[keyword] = toExact(this.get(keyword, "a number", toExact));
      }
    }
    this.get("multipleOf", "greater than 0", () => own.multipleOf?.sign === 1);
  }

  private readPattern(): void {
    const pattern = this.string("pattern");
    if (pattern === undefined) return;
    this.schema.own.pattern =
      fromPattern(pattern) ??
      this.fail("pattern", `"pattern" must be a regular expression, got ${describe(pattern)}`);
  }

  private readFormat(): void {
    const { own, types } = this.schema;
    const name = this.string("format");
    const node = this.links.formats.get(name);
    if (node) {
      const { kinds } = node.domain();
      // A hand-written codec does not say what it reads, and most formats are those of strings.
      const isUnknown = kinds === VALUE_START && types === VALUE_START;
      own.format = { node, kinds: isUnknown ? Kind.String : kinds & types & ~Kind.Null };
    } else if (name === "int32" || name === "int64" || name === "uint64") {
      own.integerFormat = name;
    }
  }

  private readMembers(): void {
    const { own } = this.schema;
    const properties = this.get<Members>("properties", "an object of schemas", hasMembers);
    if (properties) {
      const names = Object.keys(properties);
      own.properties = new Map(names.map((name) => [name, this.links.child("properties", name)]));
    }
    const test = (value: unknown): boolean => Array.isArray(value) && [...value].every(isString);
    const required = this.get<string[]>("required", "an array of names", test);
    if (required) own.required = [...required];
    for (const keyword of ["additionalProperties", "propertyNames"] as const) {
      if (this.source[keyword] !== true && this.source[keyword] !== undefined)
        own[keyword] = this.links.child(keyword);
    }
  }

  private readItems(): void {
    const { own } = this.schema;
    const hasPrefix = this.place.target !== "draft-07" && this.source.prefixItems !== undefined;
    const isTuple = !hasPrefix && this.mayBe("draft-07") && Array.isArray(this.source.items);
    if (hasPrefix) own.prefixItems = this.schemaList("prefixItems");
    if (isTuple) own.prefixItems = this.schemaList("items", 0);
    const items = this.subschema(isTuple ? "additionalItems" : "items");
    if (items) own.items = items;
    if (this.boolean("uniqueItems")) own.uniqueItems = true;
  }

  /** A discriminator never changes a verdict, so an entry that leads to no alternative does no harm. */
  private readDiscriminator(alternatives: Schema[]): Choice["discriminator"] {
    const test = (value: Members): boolean => hasMembers(value) && isString(value.propertyName);
    const given = this.get<Members>("discriminator", 'an object with a "propertyName"', test);
    if (!given) return undefined;
    const meant = new Map<string, Schema>();
    const byValue = new Map<unknown, Schema>();
    for (const alternative of alternatives) {
      const { $ref } = Object(alternative.source);
      if (!isString($ref)) continue;
      meant.set($ref.slice($ref.lastIndexOf("/") + 1), alternative);
      byValue.set(this.links.valueAt($ref), alternative);
    }
    const byName = new Map(meant);
    for (const [name, to] of Object.entries(Object(given.mapping))) {
      const alternative = byName.get(String(to)) ?? byValue.get(this.links.valueAt(String(to)));
      if (alternative) meant.set(name, alternative);
    }
    return { tag: given.propertyName as string, meant };
  }
}

function isString(value: unknown): value is string {
  return typeof value === "string";
}

function isSize(value: unknown): boolean {
  const number = toExact(value);
  return number !== undefined && number.sign >= 0 && number.exponent >= 0;
}

/** A value with the same JSON, that its owner cannot change. It is `undefined` if there is no JSON. */
function copyJson(value: unknown): unknown {
  if (value === null || isString(value) || typeof value === "boolean" || toExact(value))
    return value;
  const options = { maxDepth: Infinity, allowLoneSurrogates: true };
  try {
    return parse(stringify(value, options), { ...options, numbers: "raw", wasm: false });
  } catch {
    return undefined;
  }
}
