// A JSON Schema once it has been checked: the same for every target, and with each `$ref` resolved.

import { Kind, VALUE_START } from "../core/kind.js";
import type { Members } from "../shared/members.js";
import type { Target } from "./target.js";

/** The kind of token that starts a value of each type. */
export const TYPE_KINDS: ReadonlyMap<unknown, number> = /* @__PURE__ */ new Map([
  ["object", Kind.ObjectOpen],
  ["array", Kind.ArrayOpen],
  ["string", Kind.String],
  ["number", Kind.Number],
  ["integer", Kind.Number],
  ["boolean", Kind.Bool],
  ["null", Kind.Null],
]);

/** What a keyword needs to spell the schemas inside it. */
export interface Speller {
  readonly target: Target;
  /** A subschema as it stands in the result. */
  subschema(schema: Schema): Members | false;
  /** The same for one that stands in the result twice. If it has subschemas, that is by reference. */
  repeated(schema: Schema): Members | false;
  /** Whether a validator gives the same verdicts with that as the codec does, at every depth. */
  isExact(schema: Schema): boolean;
  /** The keywords that no value passes. */
  never(): Members;
}

/** The part of a `Keyword` that `toJsonSchema` uses. `T` is what the keyword has read. */
export interface Spelling<T> {
  /** Its members in draft 2020-12, which are then respelled for the target. They refuse nothing valid. */
  spell(value: T, to: Speller): Members;
  /** Whether those members may accept more than the codec does, leaving aside the subschemas in them. */
  isLoosened(value: T, target: Target): boolean;
}

/** What one keyword says in one schema. */
export interface Statement {
  readonly keyword: Spelling<unknown>;
  readonly value: unknown;
  /** The kinds of value that the keyword's `check` is for. */
  readonly kinds: number;
}

/** An `anyOf` or a `oneOf`. */
export interface Choice {
  readonly keyword: "anyOf" | "oneOf";
  readonly alternatives: readonly Schema[];
  readonly discriminator?: Discriminator;
  /** Whether marks drop members, in which case those of every alternative that fits count. */
  readonly dropsMarked?: boolean;
}

/** OpenAPI's `discriminator`: the member that tells which alternative was meant. */
export interface Discriminator {
  readonly tag: string;
  readonly meant: ReadonlyMap<string, Schema>;
  /** If a known tag selects its alternative, and does not only choose the errors, the `id` of its schema. */
  readonly selectsIn: number | undefined;
}

/** Gives other statements to spell for some of the schemas that a codec reaches. */
export type Respell = (reached: Iterable<Schema>) => Map<Schema, Statement[]>;

/** What `readOnly` or `writeOnly` does to a member. One reading of a document uses only one of the last two. */
export const enum Mark {
  None,
  /** The member is not required. */
  Optional,
  /** It is not required, and is dropped. */
  Dropped,
}

/** An `if`, a `not`, or a dependency that is a schema. */
export interface Condition {
  /** Differs for every condition of a codec. */
  readonly id: string;
  /** A schema, or the name of a member that an object must have to meet the condition. */
  readonly test: Schema | string;
  readonly ifMet: Schema | undefined;
  readonly ifNot: Schema | undefined;
}

export class Schema {
  /** Each brings its keyword along, so a program that only describes codecs contains no keywords. */
  readonly statements: Statement[] = [];
  /** Whether its target ignores all that stands beside its `$ref`. */
  isOnlyRef = false;
  /** The schemas of `allOf` and `$ref`. */
  readonly all: Schema[] = [];
  readonly choices: Choice[] = [];
  readonly conditions: Condition[] = [];
  /** All its subschemas for the value itself, whether or not they must hold. */
  readonly parts: Schema[] = [];
  /** The schemas that this one uses, for any value. */
  readonly uses: Schema[] = [];
  /** Those of them from which it may get a value, and not only a verdict. */
  readonly valueUses: Schema[] = [];

  /** The kinds that its own `type` allows. */
  types: number = VALUE_START;
  /** The kinds whose members or elements all count as evaluated through a `true`, which leaves no statement. */
  evaluatesAll = 0;

  // A keyword sets these for its own schema. `SchemaStore` then adds what subschemas contribute.
  /** The kinds that are left by its type, its constants, `all`, choices and conditions. No other can be valid. */
  kinds: number = VALUE_START;
  /** The kinds that a caller's format may convert, by its own `format` or through `all`, choices and branches. */
  formatKinds = 0;
  /** Whether a caller's format applies to the value or to something inside it. */
  hasFormats = false;
  /** Whether a value may differ from that of `parse` somewhere inside, through any format. */
  converts = false;
  /** Whether it helps to decide which members are dropped or excused, at any depth. It then converts too. */
  drops = false;
  /** What becomes of a member that has this schema. */
  mark: Mark = Mark.None;
  /** Whether it has a mark, or something inside it has. */
  hasMarks = false;
  /** A schema with a mark brings along what spells marks, as a statement does its keyword. */
  respell: Respell | undefined = undefined;
  /** Whether its authors mean to allow `null`, by a `nullable` of its own or of its parts. */
  saysNullable = false;
  /** Whether it accepts `null` without asking its keywords. */
  isNullable = false;

  /** @param source The schema as it was given, or as `fromOpenApi` has restated it. */
  constructor(
    readonly id: number,
    readonly source: Members | boolean,
  ) {
    if (source === false) this.kinds = 0;
  }

  /** What a keyword has read in this schema, if anything. */
  said<T>(keyword: Spelling<T>): T[] {
    return this.statements.filter((it) => it.keyword === keyword).map(({ value }) => value as T);
  }
}

/** The schemas `true` and `false`, for a keyword that implies one. */
export const ANYTHING: Schema = /* @__PURE__ */ new Schema(-1, true);
export const NOTHING: Schema = /* @__PURE__ */ new Schema(-2, false);

/** For each of some schemas, and each that they use, those of them that use it. */
export type Users = ReadonlyMap<Schema, readonly Schema[]>;

export function usersAmong(schemas: Iterable<Schema>, sort: "uses" | "valueUses" = "uses"): Users {
  const users = new Map<Schema, Schema[]>();
  for (const schema of schemas) users.set(schema, []);
  for (const schema of schemas) {
    for (const used of schema[sort]) {
      const known = users.get(used);
      if (known) known.push(schema);
      else users.set(used, [schema]);
    }
  }
  return users;
}

/** The schemas that pass a test, and all that lead to them. */
export function withUsers(users: Users, test: (schema: Schema) => boolean): Set<Schema> {
  const found = new Set([...users.keys()].filter(test));
  for (const schema of found) for (const user of users.get(schema) ?? []) found.add(user);
  return found;
}
