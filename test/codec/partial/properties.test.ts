import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { Decoder, format, Kind } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { PartialValue } from "pulljson/stream";
import { expect, test } from "vitest";
import * as schemas from "../../schema/arbitraries.js";
import { anyString, decoderOptions, mutated } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked } from "../../support/tokens.js";
import { anyCase, codecAndValue } from "../arbitraries.js";
import { outcome } from "../support.js";

const cuts = fc.array(fc.oneof(fc.nat(3), fc.nat(40)), { minLength: 1, maxLength: 5 });
const picture = (value) =>
  inspect(value, { depth: Infinity, maxArrayLength: Infinity, maxStringLength: Infinity });

/** The JSON of the next value with its members reversed, so that tags come last, and with more escapes. */
function respelt(decoder) {
  const token = decoder.read();
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  if (token.kind === Kind.String) return token.rawString().replace(/[^\0-\x7f]/g, escaped);
  if (!(token.kind & (Kind.ArrayOpen | Kind.ObjectOpen))) return token.rawString();
  const items = [];
  while (!decoder.accept(Kind.ArrayClose | Kind.ObjectClose)) {
    const name = decoder.accept(Kind.Name);
    items.push((name ? `${name.rawString()}:` : "") + respelt(decoder));
  }
  return token.kind === Kind.ArrayOpen ? `[${items}]` : `{${items.reverse()}}`;
}

const SPELLINGS = [
  (bytes) => bytes,
  (bytes) => format(bytes, { indent: 1 }),
  (bytes) => Buffer.from(respelt(new Decoder(bytes))),
];

const valid = fc
  .tuple(codecAndValue, fc.constantFrom(...SPELLINGS), fc.boolean())
  .map(([[codec, value], spell, isCompiled]) => [
    isCompiled ? c.compile(codec) : codec,
    spell(codec.encode(value)),
  ]);

/** Whether `part` can grow into `whole`. Only the items on one path may differ, and in an array only the last. */
function canGrowInto(part, whole) {
  if (isDeepStrictEqual(part, whole)) return true;
  if (typeof part === "string") return part.isWellFormed() && whole.startsWith(part);
  const isPlain = Array.isArray(part) || Object.getPrototypeOf(part ?? 0) === Object.prototype;
  if (!isPlain || !Object.keys(part).every((key) => Object.hasOwn(whole, key))) return false;
  const open = Object.keys(part).filter((key) => !isDeepStrictEqual(part[key], whole[key]));
  const mayBeOpen = (key) => !Array.isArray(part) || Number(key) === part.length - 1;
  return (
    open.length <= 1 && open.every((key) => mayBeOpen(key) && canGrowInto(part[key], whole[key]))
  );
}

function expectShared(before, after) {
  if (isDeepStrictEqual(before, after)) expect(after).toBe(before);
  else if (typeof before === "object") {
    for (const key of Object.keys(before)) expectShared(before[key], after[key]);
  }
}

function expectToGrow(codec, bytes, sizes) {
  const value = codec.decode(bytes);
  const reader = new c.PartialReader(codec);
  const taken = [];
  for (const chunk of chunked(bytes, sizes)) {
    reader.push(chunk);
    const snapshot = reader.snapshot();
    const [last] = taken.at(-1) ?? [];
    if (last !== undefined) expect(canGrowInto(last, snapshot)).toBe(true);
    if (snapshot !== undefined) expect(canGrowInto(snapshot, value)).toBe(true);
    expectShared(last, snapshot);
    if (snapshot !== last) taken.push([snapshot, picture(snapshot)]);
  }
  expect(picture(reader.end())).toBe(picture(value));
  expect(picture(reader.snapshot())).toBe(picture(value));
  for (const [snapshot, pictured] of taken) expect(picture(snapshot)).toBe(pictured);
}

/** Pushes all, and requires the outcome of `decode`. Returns the name of the method that gave it. */
function expectAsDecode(codec, bytes, sizes, options) {
  const expected = outcome(() => codec.decode(chunked(bytes, sizes), options));
  const reader = new c.PartialReader(codec, options);
  const pushed = outcome(() => {
    for (const chunk of chunked(bytes, sizes)) {
      reader.push(chunk);
      reader.snapshot();
    }
  });
  if (!pushed.error) {
    expect(outcome(() => reader.end())).toEqual(expected);
    if (!expected.error) expect(reader.snapshot()).toEqual(expected.value);
    return expected.error ? "end" : "none";
  }
  expect(pushed.error.name).toBe("JsonError");
  // `decode` does not hold the value of a `custom` whole.
  if (!pushed.error.message.includes("maxTokenBytes")) expect(expected.error).toBeDefined();
  return "push";
}

test("snapshots grow into the value of decode, share what is unchanged, and never change", () => {
  fc.assert(
    fc.property(valid, cuts, ([codec, bytes], sizes) => expectToGrow(codec, bytes, sizes)),
    cases(600),
  );
});

test("a damaged document has the outcome of decode, with any options", () => {
  const damaged = valid.chain(([codec, bytes]) =>
    mutated(fc.constant(Buffer.from(bytes).toString())).map((changed) => [codec, changed]),
  );
  const throwers = new Set();
  fc.assert(
    fc.property(
      fc.oneof(valid, damaged, damaged),
      cuts,
      decoderOptions,
      ([codec, bytes], sizes, options) => {
        throwers.add(expectAsDecode(codec, bytes, sizes, options));
      },
    ),
    cases(900),
  );
  expect(throwers).toEqual(new Set(["none", "push", "end"]));
});

test("a refused value is thrown by push once it has ended", () => {
  fc.assert(
    fc.property(anyCase, valid, cuts, ({ codec }, [, bytes], sizes) => {
      expect(expectAsDecode(codec, Buffer.concat([bytes, Buffer.from("    ")]), sizes)).not.toBe(
        "end",
      );
    }),
  );
});

test("all that holds for the codecs of schemas", () => {
  fc.assert(
    fc.property(
      schemas.schema,
      fc.array(schemas.value),
      cuts,
      fc.boolean(),
      (schema, values, sizes, skips) => {
        const codec = fromJsonSchema(schema, skips ? { unknown: "skip" } : {});
        for (const value of values) {
          const bytes = Buffer.from(`${JSON.stringify(value)}    `);
          const thrower = expectAsDecode(codec, bytes, sizes);
          expect(thrower).not.toBe("end");
          if (thrower === "none") expectToGrow(codec, bytes, sizes);
        }
      },
    ),
  );
});

test("arrays, records and strings show as much as PartialValue does", () => {
  const codec = c.array(c.record(c.nullable(c.array(c.string()))));
  const values = fc.array(
    fc.dictionary(anyString, fc.option(fc.array(anyString, { maxLength: 2 })), { maxKeys: 2 }),
    { maxLength: 2 },
  );
  fc.assert(
    fc.property(values, fc.constantFrom(...SPELLINGS), cuts, (value, spell, sizes) => {
      const reader = new c.PartialReader(codec);
      const partial = new PartialValue();
      for (const chunk of chunked(spell(codec.encode(value)), sizes)) {
        reader.push(chunk);
        expect(reader.snapshot()).toEqual(partial.push(chunk));
      }
    }),
  );
});
