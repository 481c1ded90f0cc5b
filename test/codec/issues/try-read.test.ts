import fc from "fast-check";
import { Decoder, JsonError, Kind, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { AsyncDecoder, readRecords, select } from "pulljson/stream";
import { expect, test } from "vitest";
import { chunkSizes } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked } from "../../support/tokens.js";
import { anyCase, codecAndValue } from "../arbitraries.js";
import { everyWay } from "../support.js";

const Row = c.object({ id: c.int(), tags: c.array(c.string()) });
const ROWS = ['{"id":1,"tags":[]}', '{"id":2,"tags":["a"]}', '{"id":"3","tags":[4]}'];

test.each([
  ["readRecords", () => readRecords(ROWS.join("\n")), ""],
  ["select", () => select(`{"rows":[${ROWS.join(",\n")}]}`, ["rows.*"]), "/rows/2"],
  [
    "items",
    async function* () {
      for await (const decoder of new AsyncDecoder(`[${ROWS.join(",\n")}]`).items()) {
        yield { decoder };
      }
    },
    "/2",
  ],
])("a decoder from %s gives the places of the whole source", async (_, open, pointer) => {
  const results = [];
  for await (const { decoder } of open()) results.push(c.tryRead(Row, decoder));
  expect(results[1]).toStrictEqual({ value: { id: 2, tags: ["a"] } });
  expect(results[2].errors.map((it) => [it.line, it.column, it.pointer])).toEqual([
    [3, 7, `${pointer}/id`],
    [3, 19, `${pointer}/tags/0`],
  ]);
});

test("it finds what tryDecode does, and consumes exactly the value, at any maxErrors", () => {
  const summary = ({ value, errors }, steps) =>
    errors?.map(({ reason, path }) => [reason, path.slice(steps)]) ?? { value };
  const limits = fc.constantFrom(1, 2, 100);
  fc.assert(
    fc.property(
      anyCase,
      codecAndValue,
      limits,
      chunkSizes,
      (any, [own, value], maxErrors, sizes) => {
        const json = own.encode(value);
        const bytes = Buffer.concat(["[", json, ",", json, ",7]"].map((it) => Buffer.from(it)));
        for (const codec of [any.codec, own]) {
          const expected = summary(c.tryDecode(codec, json, { maxErrors }), 0);
          for (const open of [() => bytes, () => chunked(bytes, sizes)]) {
            const found = everyWay(codec, (form) => {
              const decoder = new Decoder(open());
              decoder.expect(Kind.ArrayOpen);
              const next = () => summary(c.tryRead(form, decoder, { maxErrors }), 1);
              return [next(), next(), decoder.read().int()];
            });
            expect(found).toEqual({ value: [expected, expected, 7] });
          }
        }
      },
    ),
    cases(40),
  );
});

const Pair = c.object({ a: c.int(), b: c.int() });

test.each([
  Pair,
  c.firstOf([Pair, c.record(c.int())]),
  c.tagged("t", { x: Pair }),
  c.record(c.int(), c.int()),
  c.custom({ read: Pair.read, write: writeValue }),
])("codec %# leaves the decoder after a value that it stops in", (codec) => {
  const json = '[{"a":[[]],"b":"","t":"x"},{}] 7';
  const decoder = new Decoder(json, { multipleValues: true });
  expect(c.tryRead(c.array(codec), decoder, { maxErrors: 1 }).errors).toHaveLength(1);
  expect(c.tryRead(c.int(), decoder)).toEqual({ value: 7 });
});

test.each([
  ['{"id":"1","tags":[?]}', "invalid-token"],
  ['{"id":"1"', "unexpected-eof"],
  ['{"id":[[[]]]}', "limit-exceeded"],
  ["", "unexpected-eof"],
])("the error that ends the reading of %j is thrown", (json, code) => {
  for (const maxErrors of [1, 100]) {
    const read = () => c.tryRead(Row, new Decoder(json, { maxDepth: 3 }), { maxErrors });
    expect(read).toThrow(JsonError);
    expect(read).toThrow(expect.objectContaining({ code }));
  }
});

test("a wrong call is named, and consumes nothing", () => {
  const decoder = new Decoder("1");
  expect(() => c.tryDecode(c.int(), decoder)).toThrow("use tryRead");
  expect(() => c.tryRead(c.int(), "1")).toThrow("decoder must be a Decoder");
  expect(() => c.tryRead(c.int(), decoder, { maxErrors: 0 })).toThrow(RangeError);
  expect(() => c.tryRead(c.int(), decoder, { maxDepth: 1 })).toThrow("unknown option");
  const idle = c.custom({ read: () => 0, write: writeValue });
  expect(() => c.tryRead(idle, decoder)).toThrow("exactly one value");
  expect(c.tryRead(c.int(), decoder)).toEqual({ value: 1 });
});
