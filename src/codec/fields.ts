// The fields of an object: how they are declared, and what an object codec keeps of them.
import { describe, wrongArgument } from "../arguments.js";
import type { PackedText } from "../internal.js";
import { labelOf } from "../typed/direct-writer.js";
import { MemberFinder } from "../typed/member-finder.js";
import { isInherited } from "../value/set-member.js";
import { type Codec, checkFunction, nodeOf } from "./codec.js";
import type { Node } from "./node.js";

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

function toField(declared: unknown, name: string): Field<unknown> {
  if (Object.hasOwn(Object(declared), "presence")) return declared as Field<unknown>;
  nodeOf(declared, name);
  return { codec: declared as Codec<unknown>, presence: "required" };
}

/** A field that may be absent. It is not written if its value is `undefined`. */
export function optional<D extends Declared>(
  codec: D,
): Field<ValueOf<D>, PresenceOf<D> extends "defaulted" ? "defaulted" : "optional">;
export function optional(codec: Declared): Field<unknown> {
  const field = toField(codec, "codec");
  return field.presence === "defaulted" ? field : { ...field, presence: "optional" };
}

/** A field whose value is the result of `make` where it is absent. */
export function withDefault<D extends Declared, Default extends ValueOf<D> & AnyValue>(
  codec: D,
  make: () => Default,
): Field<ValueOf<D>, "defaulted">;
export function withDefault(codec: Declared, make: () => unknown): Field<unknown> {
  return { ...toField(codec, "codec"), presence: "defaulted", make: checkFunction("make", make) };
}

/** A field that has another name in JSON. */
export function renamed<D extends Declared>(
  name: string,
  codec: D,
): Field<ValueOf<D>, PresenceOf<D>>;
export function renamed(name: string, codec: Declared): Field<unknown> {
  if (typeof name !== "string") throw wrongArgument("name", "a string", name);
  return { ...toField(codec, "codec"), name };
}

/** A field as an object codec uses it. */
export interface Slot {
  /** Its property in a value, and its name in JSON. */
  readonly key: string;
  readonly name: string;
  /** Whether `Object.prototype` has that property, so that plain access to it would go wrong. */
  readonly isInherited: boolean;
  readonly isRequired: boolean;
  readonly make: (() => unknown) | undefined;
  readonly node: Node;
  /** The compact JSON before its value, unless that depends on the encoder's options. */
  readonly label: PackedText | undefined;
}

export function toSlot(key: string, declared: unknown): Slot {
  const what = `the field ${describe(key)}`;
  const { codec, presence, name = key, make } = toField(declared, what);
  return {
    key,
    name,
    isInherited: isInherited(key),
    isRequired: presence === "required",
    make: make && (() => make()),
    node: nodeOf(codec, what),
    label: labelOf(name),
  };
}

/** What becomes of members that are no field. */
export type UnknownMembers = "skip" | "reject" | "keep";

/** All that an object codec declares. */
export class Shape {
  readonly finder: MemberFinder;
  readonly keys: ReadonlySet<string>;

  constructor(
    readonly slots: readonly Slot[],
    readonly unknown: UnknownMembers,
  ) {
    const names = slots.map(({ name }) => name);
    this.finder = new MemberFinder(names);
    this.keys = new Set(slots.map(({ key }) => key));
    const seen = new Set<string>();
    const repeated = names.find((name) => seen.size === seen.add(name).size);
    if (repeated !== undefined)
      throw new TypeError(`two fields have the name ${describe(repeated)}`);
  }
}
