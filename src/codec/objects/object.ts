import { withDefaults, wrongArgument, wrongCall } from "../../core/arguments.js";
import type { Token } from "../../core/index.js";
import { Kind } from "../../core/kind.js";
import { hasMembers } from "../../shared/members.js";
import { numberMode, type ValueOptions } from "../../value/options.js";
import { unknownNode } from "../any-value.js";
import { secondArgument } from "../arguments.js";
import { type BuiltCodec, type Codec, toCodec } from "../codec.js";
import {
  type Compiler,
  fixedDomain,
  type HotPaths,
  makeNode,
  type Node,
  type Shape,
  type UnknownMembers,
  ValueType,
} from "../node.js";
import type { ReadTask, TokenReader } from "../reading/token-reader.js";
import { type Declared, type Field, makeShape, resolveField, type ValueOf } from "./fields.js";
import { compileByName } from "./kept-by-name.js";
import { blankValues, readMembers, takeObject } from "./read-object.js";
import { putObject } from "./write-object.js";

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

/** The codec that `object` makes. `Keeps` says whether its values hold other members too. */
export interface ObjectCodec<F, Keeps extends boolean = false>
  extends BuiltCodec<
    Keeps extends true ? Flat<ObjectOf<F> & { [name: string]: unknown }> : ObjectOf<F>
  > {
  /** The fields as they were declared, so that `{ ...User.fields, more }` extends them. */
  readonly fields: F;
}

/**
 * An object with these fields, whose members may come in any order. Other members are skipped, or
 * with `unknown: "reject"` are errors.
 */
export function object<F extends Record<string, Declared>>(
  fields: F,
  options?: { unknown?: "skip" | "reject" | undefined },
): ObjectCodec<F>;
/** An object that keeps its other members. `numbers` says how the numbers in those are read, as in `parse`. */
export function object<F extends Record<string, Declared>>(
  fields: F,
  options: { unknown: "keep" } & ValueOptions,
): ObjectCodec<F, true>;
/** An object with these fields. With `unknown: "keep"`, other members are kept and written back. */
export function object<F extends Record<string, Declared>>(
  fields: F,
  options: { unknown?: UnknownMembers | undefined },
): ObjectCodec<F, true>;
export function object(fields: Record<string, Declared>, _options?: object): Codec<unknown> {
  const options = secondArgument("object", arguments);
  if (!hasMembers(fields)) throw wrongArgument("fields", "an object of codecs", fields);
  const { unknown, numbers } = withDefaults(
    { unknown: "skip", numbers: undefined },
    options as object,
  );
  if (unknown !== "skip" && unknown !== "reject" && unknown !== "keep") {
    throw wrongArgument("unknown", '"skip", "reject" or "keep"', unknown, RangeError);
  }
  if (numbers !== undefined && unknown !== "keep") {
    throw wrongCall('numbers applies to the members that are kept, so it needs unknown: "keep"');
  }
  const rest = numbers === undefined ? undefined : unknownNode(numberMode({ numbers }));
  const resolved = Object.keys(fields).map((key) => resolveField(key, fields[key]));
  const codec = toCodec(objectNode(makeShape(resolved, unknown, { rest })));
  return Object.assign(codec, { fields: Object.freeze({ ...fields }) });
}

export function objectNode(shape: Shape, compiler?: Compiler): Node {
  const blank = blankValues(shape);
  const plain: HotPaths = {
    take: (from, opener) => takeObject(from, opener, shape, blank.slice()),
    put: (out, at, value, depth) => putObject(out, at, value, depth, shape),
  };
  const readRest = (reader: TokenReader, opener: Token): ReadTask =>
    readMembers(reader, opener, shape, blank.slice());
  const node: Node = makeNode({
    ...(compiler?.object(shape, plain) ?? plain),
    definition: { kind: "object", shape },
    domain: fixedDomain(Kind.ObjectOpen, ValueType.Object),
    needsDecoder: [...shape.fields.map(({ node }) => node), shape.rest, shape.names].some(
      (part) => part?.needsDecoder,
    ),
    compileWith(compiler) {
      const fields = shape.fields.map((field) => ({ ...field, node: compiler.node(field.node) }));
      const rest = shape.rest && compiler.node(shape.rest);
      const byName = shape.byName && compileByName(shape.byName, compiler);
      return objectNode(makeShape(fields, shape.unknown, { ...shape, rest, byName }), compiler);
    },
    read: (reader) => reader.readContainer(node, Kind.ObjectOpen, readRest),
  });
  return node;
}
