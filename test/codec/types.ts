// Compiled against the built package by declaring.test.ts, and never run.

import { Ajv } from "ajv";
import { type } from "arktype";
import type { JsonError, JsonValue, RawNumber } from "pulljson";
import * as c from "pulljson/codec";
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
