// The fields of an object: how they are declared, and what an object codec keeps of them.

import { describe } from "../../core/arguments.js";
import { MemberFinder } from "../../shared/reading/member-finder.js";
import { isInherited } from "../../shared/reading/set-member.js";
import { labelOf } from "../../shared/writing/put-tokens.js";
import { checkArguments, checkFunction, checkString } from "../arguments.js";
import { type Codec, nodeOf } from "../codec.js";
import type { ResolvedField, Shape, UnknownMembers } from "../node.js";

type Presence = "required" | "optional" | "defaulted";

/** A field of an `object`, as `optional`, `withDefault` and `renamed` make it. It is not a codec. */
export interface Field<T, P extends Presence = Presence> {
  /** The codec of its value. */
  readonly codec: Codec<T>;
  /** What it means if the member is absent. */
  readonly presence: P;
  /** Its name in JSON, if that is not its key. */
  readonly name?: string | undefined;
  /** Makes its default. */
  readonly make?: (() => T) | undefined;
}

export type Declared<T = unknown> = Codec<T> | Field<T>;
export type ValueOf<D> = D extends Field<infer T> ? T : D extends Codec<infer T> ? T : never;
type PresenceOf<D> = D extends Field<unknown, infer P> ? P : "required";

/** Naming the primitives in a constraint keeps TypeScript from widening a literal such as "open". */
type AnyValue = string | number | boolean | bigint | symbol | object | null | undefined;

export function toField(declared: unknown, name: string): Field<unknown> {
  if (Object.hasOwn(Object(declared), "presence")) return declared as Field<unknown>;
  nodeOf(declared, name);
  return { codec: declared as Codec<unknown>, presence: "required" };
}

/** A field that may be absent. It is not written if its value is `undefined`. */
export function optional<D extends Declared>(
  codec: D,
): Field<ValueOf<D>, PresenceOf<D> extends "defaulted" ? "defaulted" : "optional">;
export function optional(codec: Declared): Field<unknown> {
  checkArguments("optional", arguments, 1);
  const field = toField(codec, "codec");
  return field.presence === "defaulted" ? field : { ...field, presence: "optional" };
}

/** A field whose value is the result of `make` where it is absent. */
export function withDefault<D extends Declared, Default extends ValueOf<D> & AnyValue>(
  codec: D,
  // The second type tells a call such as `new Set()` what it must hold.
  make: () => Default | ValueOf<D>,
): Field<ValueOf<D>, "defaulted">;
export function withDefault(codec: Declared, make: () => unknown): Field<unknown> {
  checkArguments("withDefault", arguments, 2);
  return { ...toField(codec, "codec"), presence: "defaulted", make: checkFunction("make", make) };
}

/** A field that has another name in JSON. */
export function renamed<D extends Declared>(
  name: string,
  codec: D,
): Field<ValueOf<D>, PresenceOf<D>>;
export function renamed(name: string, codec: Declared): Field<unknown> {
  checkArguments("renamed", arguments, 2);
  checkString("name", name);
  return { ...toField(codec, "codec"), name };
}

export function resolveField(key: string, declared: unknown): ResolvedField {
  const what = `the field ${describe(key)}`;
  const { codec, presence, name = key, make } = toField(declared, what);
  return {
    key,
    name,
    isInherited: isInherited(key),
    isRequired: presence === "required",
    makeDefault: make && (() => make()),
    node: nodeOf(codec, what),
    label: labelOf(name),
  };
}

export function makeShape(
  fields: readonly ResolvedField[],
  unknown: UnknownMembers,
  { rest, names, byName }: Partial<Pick<Shape, "rest" | "names" | "byName">> = {},
): Shape {
  const declared = new Set<string>();
  for (const { name } of fields) {
    if (declared.has(name)) throw new TypeError(`two fields have the name ${describe(name)}`);
    declared.add(name);
  }
  const keys = new Set(fields.map(({ key }) => key));
  return { fields, unknown, finder: new MemberFinder([...declared]), keys, rest, names, byName };
}
