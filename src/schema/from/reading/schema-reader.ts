// What a keyword reads one schema with.

import type { Node } from "../../../codec/internal.js";
import { describe } from "../../../core/arguments.js";
import type { Members } from "../../../shared/members.js";
import { fromPattern } from "../../patterns.js";
import { NOTHING, type Respell, type Schema } from "../../schema.js";
import type { Documents } from "../documents/documents.js";
import { type Draft, keywordsIn } from "../documents/drafts.js";
import { childPlace, type Place, schemaError } from "../documents/places.js";

/** The option that says what the value of a number is. */
export type Numbers = "auto" | "declared" | "raw";

/** What all the schemas that are read together share. */
export interface Reading {
  readonly documents: Documents;
  /** The caller's codecs, by the name of their format. */
  readonly formats: ReadonlyMap<unknown, Node>;
  readonly numbers: Numbers;
  readonly unknown: "keep" | "skip";
  /** Which way values travel, if `readOnly` and `writeOnly` are to count. */
  readonly direction?: "request" | "response" | "either" | undefined;
  /** Only `fromOpenApi` has these. It reads a schema as its authors mean it, and not by the letter. */
  readonly meanings?: Meanings;
  /** The schema at a place. Its keywords are read later, so nothing recurses. */
  schemaAt(place: Place): Schema;
}

export interface Meanings {
  /** The place with a schema that says by the letter what is meant, as far as one can. */
  readonly restate: (place: Place) => Place;
  readonly respell: Respell;
}

/** Each method that takes the name of a keyword gives `undefined` if the schema does not have it. */
export class SchemaReader {
  /** The schema, without the keywords that its draft lacks. So a keyword need not ask for the draft. */
  readonly source: Members;
  readonly target: Draft | undefined;
  /** What is left to do once its parts, and all theirs in turn, have been read. */
  readonly afterParts: (() => void)[] = [];

  constructor(
    readonly schema: Schema,
    private readonly place: Place,
    readonly reading: Reading,
  ) {
    this.source = keywordsIn(place.target, place.value as Members);
    this.target = place.target;
  }

  /** Whether the schema may be of one of these drafts. One that names none may be of any. */
  mayBe(...drafts: Draft[]): boolean {
    return this.target === undefined || drafts.includes(this.target);
  }

  /** The regular expression of a pattern, if it is valid. */
  pattern(source: string): RegExp | undefined {
    return fromPattern(
      source,
      this.reading.meanings !== undefined && this.target === "openapi-3.0",
    );
  }

  fail(name: string, reason: string): never {
    throw schemaError(reason, this.place, name);
  }

  /** The value of a keyword, which must pass the test. */
  get<T>(name: string, expected: string, test: (value: T) => unknown): T | undefined {
    const value = this.source[name] as T | undefined;
    if (value === undefined || test(value)) return value;
    return this.fail(name, `"${name}" must be ${expected}, got ${describe(value)}`);
  }

  string(name: string): string | undefined {
    return this.get<string>(name, "a string", isString);
  }

  boolean(name: string): boolean | undefined {
    return this.get<boolean>(name, "a boolean", (value) => typeof value === "boolean");
  }

  /** The schema at these keys from here, for a member, an element or a name of the value. */
  child(...keys: string[]): Schema {
    return this.use(keys.reduce(childPlace, this.place));
  }

  /** The same for a keyword that may be absent. */
  optionalChild(name: string): Schema | undefined {
    return this.source[name] === undefined ? undefined : this.child(name);
  }

  /** The same for a schema that gives only a verdict, so that its formats convert nothing. */
  testChild(name: string): Schema | undefined {
    if (this.source[name] === undefined) return undefined;
    return this.use(childPlace(this.place, name), true);
  }

  /** The same for a keyword that has an array of schemas. */
  children(name: string, minLength: number = 1): Schema[] | undefined {
    const test = (value: unknown): boolean => Array.isArray(value) && value.length >= minLength;
    const list = this.get<unknown[]>(name, "an array of at least one schema", test);
    return list && Array.from(list, (_, index) => this.child(name, String(index)));
  }

  /** Says that a subschema is for the value itself, and not for something inside it. Such a cycle is refused. */
  asPart(schema: Schema): Schema {
    this.schema.parts.push(schema);
    return schema;
  }

  /** Has one of two subschemas hold for the value itself, depending on whether it passes a test. */
  addCondition(test: Schema | string, ifMet: Schema | undefined, ifNot: Schema | undefined): void {
    const { id, conditions } = this.schema;
    for (const part of [test, ifMet, ifNot])
      if (typeof part === "object" && part !== NOTHING) this.asPart(part);
    conditions.push({ id: `${id}.${conditions.length}`, test, ifMet, ifNot });
  }

  /** The schema that a reference leads to, if there is one. */
  referred(reference: string): Schema | undefined {
    const found = this.reading.documents.resolve(this.place, reference);
    return found && this.use(found);
  }

  /** The schema that `$recursiveRef: "#"` is meant to lead to, if there is one. */
  recursive(): Schema | undefined {
    const anchor = this.reading.meanings && this.place.recursiveAnchor;
    return anchor && this.use(anchor);
  }

  /** What is the same for references to the same place, which need not be a valid schema. */
  identify(reference: string): unknown {
    return this.reading.documents.identify(this.place, reference);
  }

  private use(place: Place, isTest: boolean = false): Schema {
    const used = this.reading.schemaAt(place);
    if (!isTest) this.schema.valueUses.push(used);
    this.schema.uses.push(used);
    return used;
  }
}

export function isString(value: unknown): value is string {
  return typeof value === "string";
}
