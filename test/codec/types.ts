// Compiled against the built package by declaring.test.ts, and never run.

import { Ajv } from "ajv";
import { type } from "arktype";
import {
  Encoder,
  type JsonError,
  type JsonValue,
  parse,
  type RawNumber,
  stringify,
} from "pulljson";
import * as c from "pulljson/codec";
import { parseStream } from "pulljson/stream";
import * as v from "valibot";
import * as z from "zod";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <T>(
  codec: c.Codec<T>,
  ...proof: Same<T, Expected> extends true ? [] : [never]
) => void;

const Order = c.object({
  id: c.uint64(),
  at: c.renamed("created_at", c.date()),
  state: c.oneOf(["open", "paid"]),
  note: c.optional(c.nullable(c.string())),
  lines: c.array(c.object({ sku: c.string(), count: c.withDefault(c.int(32), () => 1) })),
});
type Order = c.Infer<typeof Order>;
is<{
  id: bigint;
  at: Date;
  state: "open" | "paid";
  note?: string | null;
  lines: { sku: string; count: number }[];
}>()(Order);
is<Order>()(c.compile(Order));

// @ts-expect-error The check itself can fail.
is<string>()(c.literal("a"));
is<"a">()(c.literal("a"));
is<1 | true | null>()(c.oneOf([1, true, null]));
is<[RawNumber, JsonValue, boolean]>()(c.tuple([c.rawNumber(), c.unknown(), c.boolean()]));
is<[RawNumber, c.JsonValue, c.Timestamp]>()(c.tuple([c.rawNumber(), c.unknown(), c.timestamp()]));
is<Record<string, bigint>>()(c.record(c.bigint({ quoted: true })));
is<string | number[]>()(c.union([c.string(), c.array(c.float())]));
is<URL>()(c.transform(c.string(), { decode: (text) => new URL(text), encode: (url) => url.href }));
is<boolean>()(
  c.custom({
    read: (decoder) => decoder.read().bool(),
    write: (encoder, value) => encoder.writeBool(value),
  }),
);
is<{ [name: string]: unknown; a: number }>()(c.object({ a: c.int() }, { unknown: "keep" }));
is<{ a?: number; b: number; c: number; d: "x" | "y" }>()(
  c.object(
    {
      a: c.renamed("A", c.optional(c.int())),
      b: c.optional(c.withDefault(c.int(), () => 1)),
      c: c.withDefault(c.renamed("C", c.optional(c.int())), () => 1),
      d: c.withDefault(c.oneOf(["x", "y"]), () => "x"),
    },
    { unknown: "reject" },
  ),
);
is<{ type: "dot" } | { type: "circle"; radius?: number }>()(
  c.tagged("type", { dot: c.object({}), circle: c.object({ radius: c.optional(c.float()) }) }),
);

interface Tree {
  children: Tree[];
  parent?: Tree;
}
const Tree: c.Codec<Tree> = c.object({
  children: c.array(c.lazy(() => Tree)),
  parent: c.optional(c.lazy(() => Tree)),
});

new Response(Tree.encode({ children: [] }));
// @ts-expect-error A field is missing.
Tree.encode({});
// @ts-expect-error A field is not a codec.
c.array(c.optional(c.int()));
// @ts-expect-error The default has another type.
c.withDefault(c.int(), () => "1");
// @ts-expect-error The default is none of the values.
c.withDefault(c.oneOf(["x", "y"]), () => "z");
c.withDefault(c.array(c.string()), () => []);
// @ts-expect-error A variant must be an object.
c.tagged("type", { a: c.int() });

const User = c.object({
  id: c.int64({ minimum: 1n }),
  name: c.string({ minLength: 1, pattern: /^\S/ }),
  age: c.optional(c.int({ minimum: 0 })),
  roles: c.withDefault(c.set(c.oneOf(["admin", "staff"])), () => new Set()),
});
type User = { id: bigint; name: string; age?: number; roles: Set<"admin" | "staff"> };
is<User>()(User);
is<{ name?: string; age?: number; roles?: Set<"admin" | "staff"> }>()(
  c.partial(c.omit(User, ["id"])),
);
is<{ id: bigint; age?: number }>()(c.pick(User, ["id", "age"]));
is<{ id: bigint; more: number }>()(
  c.object({ ...c.pick(User, ["id"]).fields, more: c.int(8, {}) }),
);
is<{ [name: string]: unknown; a?: number }>()(
  c.partial(c.object({ a: c.int() }, { unknown: "keep" })),
);
// @ts-expect-error There is no such field.
c.omit(User, ["nope"]);
is<{ data: User } | { error: string }>()(
  c.firstOf([c.object({ data: User }), c.object({ error: c.string() })]),
);
const One = c.object({ v: c.literal(1), a: c.string() });
const Two = c.refine(c.object({ v: c.oneOf([2, true]) }), () => true, "");
is<{ v: 1; a: string } | { v: 2 | true }>()(c.tagged("v", [One, Two]));
is<{ v: 1; a: string } | Uint8Array>()(c.tagged("v", [One], { fallback: c.raw() }));
is<{ t: "a" } | Uint8Array>()(c.tagged("t", { a: c.object({}) }, { fallback: c.raw() }));
// @ts-expect-error A variant in a list must declare the tag.
c.tagged("t", [One]);
const Inner = c.tagged("u", { x: c.object({ n: c.int() }), y: c.object({}) });
is<{ t: "a"; u: "x"; n: number } | { t: "a"; u: "y" } | { t: "b" }>()(
  c.tagged("t", { a: Inner, b: c.object({}) }),
);
is<{ v: 1; a: string } | { u: "x"; v: 3 } | { u: "y"; v: 4 }>()(
  c.tagged("v", [
    One,
    c.tagged("u", { x: c.object({ v: c.literal(3) }), y: c.object({ v: c.literal(4) }) }),
  ]),
);
const Big = c.transform(c.literal("b"), { decode: () => 2n as const, encode: () => "b" as const });
is<{ kind: "a"; n: number } | { kind: 2n }>()(
  c.tagged("@t", [
    c.object({ kind: c.renamed("@t", c.literal("a")), n: c.int() }),
    c.object({ kind: c.renamed("@t", Big) }),
  ]),
);
is<{ v: 1; a: string } | { v: 2n }>()(c.tagged("v", [One, c.object({ v: Big })]));
const Open = c.tagged("u", { x: c.object({ t: c.literal("a") }) }, { fallback: c.unknown() });
c.tagged("t", { a: Open, b: c.object({}) }).decode("").t satisfies "a" | "b";
c.tagged("t", [Open]).decode("").t;
// @ts-expect-error A variant in a list must be an object too.
c.tagged("t", [c.int()]);
is<bigint | string>()(c.union([c.int64({ strict: true, multipleOf: 2n }), c.string()]));
is<{ [name: string]: unknown; a: number }>()(
  c.object({ a: c.float({ multipleOf: 0.01 }) }, { unknown: "keep", numbers: "raw" }),
);
// @ts-expect-error Only members that are kept have numbers to read.
c.object({}, { numbers: "raw" });
// An interface cannot extend a union, so the options of the last overload are not one.
type ObjectOptions = Parameters<typeof c.object>[1];
export interface LabelledOptions extends ObjectOptions {
  label: string;
}
is<Map<bigint, User>>()(c.map(c.int64(), User));
is<Record<number, string>>()(c.record(c.int(), c.string()));
is<Record<string, string>>()(c.record(c.int64(), c.string()));
is<Partial<Record<"a" | "b", number>>>()(c.record(c.oneOf(["a", "b"]), c.int()));
is<"a">()(c.refine(c.string(), (it): it is "a" => it === "a", ""));
is<number[]>()(c.annotate(c.array(c.int(), { minItems: 1 }), { description: "" }));
is<number[]>()([c.int()].map(c.array)[0]);
is<number>()(([8, 16] as const).map(c.int)[0]);
// @ts-expect-error There is no such bound.
c.string({ min: 3 });
// @ts-expect-error That is not the name of a bound.
c.array(c.int(), { min: 3 });

const attempt = c.tryDecode(User, "", { maxErrors: 1, maxDepth: 1 });
if (attempt.errors) attempt.errors satisfies JsonError[];
else true satisfies Same<typeof attempt.value, User>;

// Read-only values can be written, and are still checked.
const constant = { id: 1n, at: new Date(), state: "open", lines: [{ sku: "", count: 1 }] } as const;
Order.encode(constant);
c.compile(c.nullable(c.tuple([Order, c.unknown()]))).encode([constant, [{ a: [1] }]] as const);
c.map(c.int(), c.set(c.int())).encode(new Map() as ReadonlyMap<number, ReadonlySet<number>>);
// @ts-expect-error The elements have another type.
c.array(c.int()).encode([""] as const);
true satisfies Same<c.Infer<ReturnType<typeof c.array<number>>>, number[]>;

// A hand-written codec has four members, and its functions get the type that it declares.
function sorted<T>(item: c.Codec<T>): c.Codec<T[]> {
  const inner = c.array(item);
  return {
    decode: inner.decode,
    read: inner.read,
    encode: (value, options) => inner.encode(value.sort(), options),
    write: (encoder, value) => inner.write(encoder, value.sort()),
  };
}
let list = c.array(c.int());
list = sorted(c.int());
is<Set<number[]>>()(c.set(c.firstOf([list, sorted(c.int())])));

for (const result of [
  c.parseWith(z.object({ n: z.string().transform(Number) }), ""),
  c.parseWith(v.object({ n: v.number() }), ""),
  c.parseWith(type({ n: "number" }), ""),
]) {
  if (result.errors) result.errors satisfies JsonError[];
  else true satisfies Same<typeof result.value.n, number>;
}
c.placeIssues("", new Ajv().compile({}).errors);
c.placeIssues("", z.string().safeParse(1).error?.issues ?? []);
c.placeIssues("", v.safeParse(v.object({}), 1).issues ?? []);

// Compiling keeps an object's type, so the result can take the place of the original.
let Point = c.object({ x: c.int(), y: c.int() });
Point = c.compile(Point);
is<{ x: number }>()(c.compile(c.pick(c.compile(Point), ["x"])));

// Only a reviver makes the result unknown, and a wrapper can name the type of the options.
declare const untyped: ReturnType<typeof JSON.parse>;
parse("", untyped) satisfies JsonValue;
parseStream("", untyped) satisfies Promise<JsonValue>;
Promise.resolve("").then(parse) satisfies Promise<JsonValue>;
const revived = [
  parse("", (key, value) => (key.length > 0 ? value : null)),
  parse("", { numbers: "raw", reviver: (key, value) => [key.length, value] }),
] as const;
true satisfies Same<typeof revived, readonly [unknown, unknown]>;
parseStream("", { reviver: (key) => key.length });
stringify(1, (key, value) => [key.length, value]);
export const encoderFor = (options: Parameters<typeof stringify>[1]) => new Encoder(options);

// The functions keep their types as callbacks.
is<Record<string, number>>()([c.int()].map(c.record)[0]);
is<number[]>()(Array.from([c.int()], c.array)[0]);
