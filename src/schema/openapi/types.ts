// The types of `fromOpenApi`. They look up a body in the `paths` that openapi-typescript generates,
// by the rules with which `Bodies` looks it up in the document. Only the path that a call names is
// looked at, so the size of the document matters little to the compiler.

import type { Codec } from "../../codec/internal.js";
import type { JsonValue } from "../../value/options.js";

/**
 * The codecs of one OpenAPI document. Each is made when it is first asked for, and is the same from then on.
 * `Paths` is the type `paths` that openapi-typescript generates. Without it, bodies are `JsonValue`.
 */
export interface OpenApi<Paths = unknown> {
  /** The codec of an operation's JSON body, if it has one. `path` is the document's template. */
  request<Method extends string, Path extends PathIn<Paths>>(
    method: KnownMethod<Paths, Method, Path>,
    path: Path,
  ): Found<Paths, Method, Path, undefined>;
  /** The same for the response with a status, or else with its range, such as `2XX`, or else the `default`. */
  response<Method extends string, Path extends PathIn<Paths>, Status extends number | string>(
    method: KnownMethod<Paths, Method, Path>,
    path: Path,
    status: KnownStatus<Paths, Method, Path, Status>,
  ): Found<Paths, Method, Path, Status>;
  /** The codec of a named schema. With no direction, `readOnly` and `writeOnly` members are optional and kept. */
  schema<T = JsonValue>(name: string, direction?: "request" | "response"): Codec<T>;
}

/**
 * The `Codec` of a response's body or, with no `Status`, of a request's. Declaration files name it in this way,
 * because a body may be too large to spell out, or recursive.
 */
export interface OpenApiCodec<Paths, Method extends string, Path, Status = undefined>
  extends Codec<
    Directed<
      JsonBody<Content<Operation<Paths, Method, Path>, Status>>,
      Status extends undefined ? ReadMarker : WriteMarker
    >
  > {}

type Found<Paths, Method extends string, Path, Status> = unknown extends Paths
  ? Codec<JsonValue> | undefined
  : IfJson<
      Content<Operation<Paths, Method, Path>, Status>,
      OpenApiCodec<Paths, Method, Path, Status>
    >;

/** A member's type, or `Otherwise` if it is absent. The generator spells many absent members as `name?: never`. */
type Member<T, Key, Otherwise = never> = T extends unknown
  ? [NonNullable<T[Key & keyof T]>] extends [never]
    ? Otherwise
    : NonNullable<T[Key & keyof T]>
  : never;

// Operations

type PathIn<Paths> = unknown extends Paths ? string : keyof Paths & string;

/** This avoids `keyof Paths`, which the compiler would work out anew for every call. */
type PathItem<Paths, Path> = Path extends string
  ? Paths extends Record<Path, infer Item>
    ? Item
    : never
  : never;

type Operation<Paths, Method extends string, Path> = Member<
  PathItem<Paths, Path>,
  Lowercase<Method>
>;

type MethodsIn<Item, Key = keyof Item> = Key extends "parameters"
  ? never
  : [Member<Item, Key>] extends [never]
    ? never
    : Key;

/** The method if the path has it. Otherwise it is those that the path has, for the compiler's message to list. */
type KnownMethod<Paths, Method extends string, Path> = unknown extends Paths
  ? string
  : Method extends unknown
    ? Lowercase<Method> extends MethodsIn<PathItem<Paths, Path>>
      ? Method
      : MethodsIn<PathItem<Paths, Path>>
    : never;

// Statuses

/** As `KnownMethod`, for a status. */
type KnownStatus<Paths, Method extends string, Path, Status> = unknown extends Paths
  ? number | string
  : Status extends unknown
    ? [StatusKey<StatusesOf<Operation<Paths, Method, Path>>, Status>] extends [never]
      ? StatusesOf<Operation<Paths, Method, Path>>
      : Status
    : never;

type StatusesOf<Op> = Op extends { responses: infer Responses } ? keyof Responses : never;

/** The key that a status selects. One that is known only at run time may select any key, or none. */
type StatusKey<Keys, Status> = Status extends number | string
  ? number extends Status
    ? AnyKey<Keys>
    : string extends Status
      ? AnyKey<Keys>
      : FirstMatch<Keys, [Lowercase<`${Status}`>, RangeOf<`${Status}`>, "default"]>
  : never;

type AnyKey<Keys> = "default" extends Keys ? Keys : Keys | undefined;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

type RangeOf<Status> = Status extends `${infer First}${infer Rest}`
  ? Rest extends `${Digit}${Digit}`
    ? `${First}xx`
    : never
  : never;

// Media types

/** The bodies of a response or a request by media type, or `undefined` if it has none. */
type Content<Op, Status> = Member<
  Status extends undefined
    ? Member<Op, "requestBody", undefined>
    : ResponseOf<Member<Op, "responses">, StatusKey<StatusesOf<Op>, Status>>,
  "content",
  undefined
>;

type ResponseOf<Responses, Key> = Key extends unknown ? Member<Responses, Key, undefined> : never;

/** Types give no order to keys, so where several match one pattern, the body is the union of theirs. */
type JsonKey<Bodies> = FirstMatch<
  keyof Bodies,
  [
    "application/json",
    WithParameters<"application/json">,
    WithParameters<`${string}+json`>,
    WithParameters<"application/*">,
    WithParameters<"*/*">,
  ]
>;

type WithParameters<Type extends string> = Type | `${Type};`;

type JsonBody<Bodies> = Bodies extends unknown ? Bodies[JsonKey<Bodies> & keyof Bodies] : never;

type IfJson<Bodies, Then> = Bodies extends unknown
  ? [JsonKey<Bodies>] extends [never]
    ? undefined
    : Then
  : never;

/** The keys that match the first pattern that any of them matches, in any case. */
type FirstMatch<Keys, Patterns> = Patterns extends [infer Pattern, ...infer Rest]
  ? [Matching<Keys, Pattern>] extends [never]
    ? FirstMatch<Keys, Rest>
    : Matching<Keys, Pattern>
  : never;

type Matching<Key, Pattern> = Key extends number | string
  ? Simplified<Lowercase<`${Key}`>> extends Pattern
    ? Key
    : never
  : never;

/** A key with no spaces, and cut off after the semicolon that starts its parameters. */
type Simplified<Key> = Key extends `${infer Before} ${infer After}`
  ? Simplified<`${Before}${After}`>
  : Key extends `${infer Type};${string}`
    ? `${Type};`
    : Key;

// Directions

/** With `readWriteMarkers`, the generator wraps the type of a `readOnly` member in this. */
type ReadMarker<T = unknown> = { readonly $read: T };

/** The same for a `writeOnly` member. */
type WriteMarker<T = unknown> = { readonly $write: T };

/**
 * A body without the members that have the marker `Dropped`, and with the other markers unwrapped.
 * An instance of a class, such as a `Date`, is not a `Record`, and so it stays whole.
 */
type Directed<T, Dropped> = T extends ReadMarker<infer Inner> | WriteMarker<infer Inner>
  ? Directed<Inner, Dropped>
  : T extends string | number | bigint | boolean
    ? T
    : T extends readonly (infer Item)[]
      ? Item[] extends T
        ? T extends unknown[]
          ? Directed<Item, Dropped>[]
          : readonly Directed<Item, Dropped>[]
        : { [Index in keyof T]: Directed<T[Index], Dropped> }
      : T extends Record<string, unknown>
        ? { [Key in keyof T as Kept<Key, T[Key], Dropped>]: Directed<T[Key], Dropped> }
        : T;

/** The first test is for `any`, which would pass for a marker. */
type Kept<Key, Value, Dropped> = unknown extends Value
  ? Key
  : [Extract<Value, Dropped>] extends [never]
    ? Key
    : never;
