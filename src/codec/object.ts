import { describe, withDefaults, wrongArgument } from "../arguments.js";
import type { Token } from "../decode/token.js";
import { Field as EntryField, entryName, putPacked } from "../internal.js";
import { Kind } from "../kind.js";
import { room } from "../typed/direct-writer.js";
import { hasMembers, type Members } from "../typed/members.js";
import { defineMember, setMember } from "../value/set-member.js";
import { Byte } from "../wire/byte.js";
import { type Codec, toCodec } from "./codec.js";
import {
  type Declared,
  type Field,
  Shape,
  type Slot,
  toSlot,
  type UnknownMembers,
  type ValueOf,
} from "./fields.js";
import { hasNoJson, unknownNode } from "./free-form.js";
import { type Compiler, fixedOutline, type HotPaths, makeNode, type Node, Type } from "./node.js";
import { NESTED, type Reading, type Task } from "./reading.js";
import { putName } from "./record.js";
import { after, miss, objectEnd, type Taking } from "./taking.js";
import { noteStep, Refusal, refuse, type Writing } from "./writing.js";

/** Makes an editor show one object type in place of an intersection. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type OptionalKey<F> = {
  [Key in keyof F]: F[Key] extends Field<unknown, "optional"> ? Key : never;
}[keyof F];

type ObjectOf<F> = Flat<
  { -readonly [Key in keyof F as Exclude<Key, OptionalKey<F>>]: ValueOf<F[Key]> } & {
    -readonly [Key in keyof F as Extract<Key, OptionalKey<F>>]?: ValueOf<F[Key]>;
  }
>;

/**
 * An object with these fields, whose members may come in any order. Other members are skipped, or
 * with `unknown: "reject"` are errors.
 */
export function object<F extends Record<string, Declared>>(
  fields: F,
  options?: { unknown?: "skip" | "reject" | undefined },
): Codec<ObjectOf<F>>;
/** An object with these fields. With `unknown: "keep"`, other members are kept and written back. */
export function object<F extends Record<string, Declared>>(
  fields: F,
  options: { unknown?: UnknownMembers | undefined },
): Codec<Flat<ObjectOf<F> & { [name: string]: unknown }>>;
export function object(fields: Members, options?: object): Codec<unknown> {
  if (!hasMembers(fields)) throw wrongArgument("fields", "an object of codecs", fields);
  const { unknown } = withDefaults({ unknown: "skip" }, options);
  if (unknown !== "skip" && unknown !== "reject" && unknown !== "keep") {
    throw wrongArgument("unknown", '"skip", "reject" or "keep"', unknown, RangeError);
  }
  const slots = Object.keys(fields).map((key) => toSlot(key, fields[key]));
  return toCodec(objectNode(new Shape(slots, unknown)));
}

export function objectNode(shape: Shape, compiler?: Compiler): Node {
  const blank = blankValues(shape);
  const plain: HotPaths = {
    take: (from, opener) => takeObject(from, opener, shape, blank.slice()),
    put: (out, at, value, depth) => putObject(out, at, value, depth, shape),
  };
  const readRest = (reading: Reading, opener: Token): Task =>
    readMembers(reading, opener, shape, blank.slice());
  const node: Node = makeNode({
    ...(compiler?.object(shape, plain) ?? plain),
    shape,
    outline: fixedOutline(Kind.ObjectOpen, Type.Object),
    needsDecoder: shape.slots.some((slot) => slot.node.needsDecoder),
    remake(compiler) {
      const slots = shape.slots.map((slot) => ({ ...slot, node: compiler.node(slot.node) }));
      return objectNode(new Shape(slots, shape.unknown), compiler);
    },
    read: (reading) => reading.container(node, Kind.ObjectOpen, readRest),
  });
  return node;
}

/** The value of a field whose member has not come. A `transform` may give `undefined`. */
const ABSENT: unique symbol = /* @__PURE__ */ Symbol();

export function blankValues({ slots }: Shape): unknown[] {
  return slots.map(() => ABSENT);
}

/** Reads and writes the members that are kept. */
const KEPT = /* @__PURE__ */ unknownNode("auto");

/** Reads the members that are left of an open object. `values` has one item for each field. */
export function* readMembers(
  reading: Reading,
  opener: Token,
  shape: Shape,
  values: unknown[],
): Task {
  const { decoder } = reading;
  const { slots, finder } = shape;
  let kept: Map<string, unknown> | undefined;
  let previous = -1;
  while (decoder.next() === Kind.Name) {
    const name = decoder.lastText() as string;
    const index = finder.find(name, previous);
    if (index >= 0) {
      if (values[index] !== ABSENT)
        throw decoder.error(`duplicate name ${describe(name)}`, undefined, "duplicate-name");
      const value = slots[index].node.read(reading);
      values[index] = value === NESTED ? yield value : value;
      previous = index;
    } else if (shape.unknown === "skip") {
      decoder.skip();
    } else if (shape.unknown === "reject") {
      throw decoder.error(`unknown member ${describe(name)}`);
    } else if (shape.keys.has(name)) {
      throw decoder.error(`cannot keep ${describe(name)}: a renamed field has that key`);
    } else {
      kept = (kept ?? new Map()).set(name, KEPT.read(reading));
    }
  }
  const missing = firstMissing(slots, values);
  if (missing) throw decoder.error(`missing field ${describe(missing.name)}`, opener);
  return assemble(reading, slots, values, kept);
}

function takeObject(from: Taking, opener: number, shape: Shape, values: unknown[]): Members {
  const { slots, finder } = shape;
  const end = objectEnd(from, opener);
  let kept: Map<string, unknown> | undefined;
  for (
    let entry = opener + EntryField.Words;
    entry < end;
    entry = after(from, entry + EntryField.Words)
  ) {
    const index = finder.findEntry(from.tape, entry);
    if (index < 0) kept = takeUnknown(from, entry, shape, kept);
    else if (values[index] !== ABSENT) miss();
    else values[index] = slots[index].node.take(from, entry + EntryField.Words);
  }
  return firstMissing(slots, values) ? miss() : assemble(from, slots, values, kept);
}

/** Deals with a member on the tape that is no field. Returns the members that are kept so far. */
export function takeUnknown(
  from: Taking,
  entry: number,
  shape: Shape,
  kept: Map<string, unknown> | undefined,
): Map<string, unknown> | undefined {
  if (shape.unknown === "skip") return undefined;
  const name = entryName(from.tape, entry);
  if (shape.unknown === "reject" || shape.keys.has(name)) miss();
  return (kept ?? new Map()).set(name, KEPT.take(from, entry + EntryField.Words));
}

function firstMissing(slots: readonly Slot[], values: unknown[]): Slot | undefined {
  for (let index = 0; index < slots.length; index++) {
    if (values[index] === ABSENT && slots[index].isRequired) return slots[index];
  }
  return undefined;
}

/** Makes the object: its fields in the order declared, and then the members that are kept. */
function assemble(
  caller: Reading | Taking,
  slots: readonly Slot[],
  values: unknown[],
  kept: Map<string, unknown> | undefined,
): Members {
  const members: Members = {};
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    let value = values[index];
    if (value === ABSENT) {
      if (slot.make === undefined) continue;
      value = caller.call(slot.make, undefined);
    }
    if (slot.isInherited) defineMember(members, slot.key, value);
    else members[slot.key] = value;
  }
  return addKept(members, kept);
}

export function addKept(members: Members, kept: Map<string, unknown> | undefined): Members {
  if (kept) for (const [name, value] of kept) setMember(members, name, value);
  return members;
}

/** A property whose name `Object.prototype` has too. */
export function ownValue(members: Members, key: string): unknown {
  return Object.hasOwn(members, key) ? members[key] : undefined;
}

function putObject(
  out: Writing,
  start: number,
  members: unknown,
  depth: number,
  shape: Shape,
): number {
  if (!hasMembers(members)) refuse("an object", members);
  out.enter(members, depth);
  let at = start;
  for (const slot of shape.slots) {
    try {
      const value = slot.isInherited ? ownValue(members, slot.key) : members[slot.key];
      if (value === undefined && !slot.isRequired) continue;
      at = slot.node.put(out, putLabel(out, at, slot, depth + 1), value, depth + 1);
    } catch (error) {
      throw noteStep(out, error, members, slot.name);
    }
  }
  if (shape.unknown === "keep") at = putKept(out, at, members, depth + 1, shape);
  return out.close(start, at, depth, Byte.OpenBrace);
}

export function putLabel(out: Writing, at: number, { label, name }: Slot, depth: number): number {
  if (label === undefined || out.isIndented) return putName(out, at, name, depth);
  return putPacked(room(out, at, label.size), at, label);
}

/** Writes the properties that are no field, as members at `depth`. */
export function putKept(
  out: Writing,
  from: number,
  members: Members,
  depth: number,
  shape: Shape,
): number {
  let at = from;
  for (const name of Object.keys(members)) {
    if (shape.keys.has(name)) continue;
    try {
      const value = members[name];
      if (hasNoJson(value)) continue;
      if (shape.finder.find(name) >= 0)
        throw new Refusal(TypeError, "a renamed field has this name");
      at = KEPT.put(out, putName(out, at, name, depth), value, depth);
    } catch (error) {
      throw noteStep(out, error, members, name);
    }
  }
  return at;
}
