// Compiled against the built package by ../declaring.test.ts, and never run.

import type { JsonValue, RawNumber, Timestamp } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function shows<Expected>(): <T>(
  codec: c.Codec<T>,
  ...proof: Same<c.DeepPartial<T>, Expected> extends true ? [] : [never]
) => void;

const Text = c.object({ text: c.string() });
type Text = { text?: string };

shows<Text>()(Text);
shows<Text>()(c.compile(Text));
shows<Text | null>()(c.nullable(Text));
shows<Text[]>()(c.array(Text));
shows<[bigint?, Text?]>()(c.tuple([c.int64(), Text]));
shows<{ [name: string]: Text }>()(c.record(Text));
shows<{ a?: Text; b?: Text }>()(c.record(c.oneOf(["a", "b"]), Text));
shows<{ note?: Text; n?: number; on?: boolean }>()(
  c.object({ note: c.optional(Text), n: c.withDefault(c.int(), () => 1), on: c.boolean() }),
);
shows<{ [name: string]: unknown; text?: string }>()(c.object(Text.fields, { unknown: "keep" }));

// These are whole or absent.
shows<{ at?: Date; id?: bigint; state?: "a" | "b" }>()(
  c.object({ at: c.date(), id: c.int64(), state: c.oneOf(["a", "b"]) }),
);
shows<Timestamp>()(c.timestamp());
shows<RawNumber>()(c.rawNumber());
shows<Uint8Array>()(c.raw());
shows<Set<{ text: string }>>()(c.set(Text));
shows<Map<number, { text: string }>>()(c.map(c.int(), Text));
shows<URL>()(c.transform(c.string(), { decode: (it) => new URL(it), encode: String }));
shows<JsonValue>()(c.unknown());
shows<JsonValue>()(fromJsonSchema({}));
shows<unknown>()(fromJsonSchema<unknown>({}));
shows<readonly Text[]>()(fromJsonSchema<readonly { text: string }[]>({}));

// These only resemble such a value.
type Any = ReturnType<typeof JSON.parse>;
shows<{ data?: Any; n?: number }>()(fromJsonSchema<{ data: Any; n: number }>({}));
shows<{ seconds?: number; nanos?: number }>()(c.object({ seconds: c.int(), nanos: c.int() }));
shows<{ seconds?: number; nanos?: number; offsetMinutes?: number; id?: number }>()(
  c.object({ seconds: c.int(), nanos: c.int(), offsetMinutes: c.int(), id: c.int() }),
);

interface Tree {
  children: Tree[];
}
const Tree: c.Codec<Tree> = c.object({ children: c.array(c.lazy(() => Tree)) });
new c.PartialReader(Tree).snapshot()?.children?.[0].children?.length satisfies number | undefined;

const Step = c.tagged("type", { say: Text, wait: c.object({ until: c.date() }) });
const reader = new c.PartialReader(Step, { maxDepth: 9 });
const step = reader.snapshot();
if (step?.type === "wait") {
  true satisfies Same<typeof step, { type?: "wait"; until?: Date }>;
}
true satisfies Same<ReturnType<typeof reader.end>, c.Infer<typeof Step>>;
// @ts-expect-error A snapshot is not the value.
step satisfies c.Infer<typeof Step> | undefined;
reader.end() satisfies typeof step;
