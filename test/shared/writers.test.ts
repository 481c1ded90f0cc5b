// What all writers of whole values have in common.
import { create } from "@bufbuild/protobuf";
import { DoubleValueSchema, ListValueSchema, StructSchema } from "@bufbuild/protobuf/wkt";
import { Encoder, RawNumber, readValue, stringify, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { writeMessage } from "pulljson/protojson";
import { encodeStream, stringifyStream } from "pulljson/stream";
import { describe, expect, test, vi } from "vitest";
import { thrown } from "../support/tokens.js";

const text = (bytes) => Buffer.from(bytes).toString();
const byHand = (write) => c.custom({ read: readValue, write });
const nest = (depth, inner) => Array.from({ length: depth }).reduce((value) => [value], inner);

const Pair = c.object({ a: c.int(), b: c.int() });
const number = (value) => ({ kind: { case: "numberValue", value } });

describe.each([
  ["writeValue", writeValue],
  ["a codec", Pair.write],
  ["a compiled codec", c.compile(Pair).write],
  ["unknown", c.unknown().write],
  [
    "ProtoJSON",
    (encoder, pair) => {
      const fields = {
        a: number(pair.a),
        get b() {
          return number(pair.b);
        },
      };
      writeMessage(StructSchema, { $typeName: "google.protobuf.Struct", fields }, encoder);
    },
  ],
])("a getter in the middle of %s", (_, write) => {
  const meddling = (meddle) => ({
    a: 1,
    get b() {
      meddle();
      return 2;
    },
  });

  test.each([
    (encoder) => encoder.writeInt(77777),
    (encoder) => encoder.endArray(),
    (encoder) => encoder.writePiece("", false),
    (encoder) => writeValue(encoder, 1),
    (encoder) => encoder.take(),
    (encoder) => encoder.reset(),
  ])("cannot call %s", (call) => {
    const encoder = new Encoder();
    encoder.startArray();
    encoder.writeNull();
    const failing = meddling(() => call(encoder));
    expect(() => write(encoder, failing)).toThrow(TypeError);
    const catching = meddling(() => thrown(() => call(encoder)));
    write(encoder, catching);
    encoder.endArray();
    expect(encoder.toString()).toBe('[null,{"a":1,"b":2}]');
  });
});

test("unknown applies toJSON once, and gives it the key that stringify would", () => {
  const twice = { toJSON: () => new Date(0) };
  expect(text(c.unknown().encode(twice))).toBe(stringify(twice));
  const key = { toJSON: (name) => name };
  const same = { decode: (it) => it, encode: (it) => it };
  const Any = c.nullable(c.lazy(() => c.transform(c.unknown(), same)));
  const Keys = c.object({ a: Any, b: c.array(Any), c: c.record(Any) }, { unknown: "keep" });
  const value = { a: key, b: [key, key], c: { d: key }, e: key };
  const Deep = Array.from({ length: 40 }).reduce((item) => c.array(item), Keys);
  for (const codec of [Keys, c.compile(Keys)]) {
    expect(text(codec.encode(value))).toBe(stringify(value));
  }
  expect(text(Deep.encode(nest(40, value)))).toBe(stringify(nest(40, value)));
});

test("a value may appear twice, in neighbouring plain values at different depths", () => {
  const shared = [[]];
  const codec = c.tuple([c.unknown(), c.array(c.unknown())]);
  expect(text(codec.encode([shared, [shared]]))).toBe("[[[]],[[[]]]]");
});

test("a cycle is found before much is written, and named alike by every writer", async () => {
  const read = vi.fn(() => 1);
  const ring = Object.defineProperty({}, "payload", { get: read, enumerable: true });
  ring.self = ring;
  const error = new TypeError("cannot write a cycle (at /self)");
  expect(() => stringify(ring)).toThrow(error);
  expect(() => c.unknown().encode(ring)).toThrow(error);
  await expect(new Response(stringifyStream(ring)).text()).rejects.toThrow(error);
  expect(read).toHaveBeenCalledTimes(3);
  const list = create(ListValueSchema);
  list.values.push({ kind: { case: "listValue", value: list } });
  expect(() => writeMessage(ListValueSchema, list, new Encoder({ maxDepth: Infinity }))).toThrow(
    new TypeError("google.protobuf.ListValue: cannot write a cycle (at /0)"),
  );
});

test("an error that advises an option has its name, and the caller's own limit", () => {
  const surrogate = { name: "RangeError", option: "allowLoneSurrogates" };
  expect(thrown(() => c.string().encode("\ud800"))).toMatchObject(surrogate);
  const Text = c.array(byHand((encoder, value) => encoder.writeString(value)));
  expect(thrown(() => Text.encode(["\ud800"]))).toMatchObject(surrogate);
  const cases = [
    [c.raw(), Buffer.from("[[[]]]"), "/0"],
    [byHand(writeValue), [[[]]], "/0/0/0"],
    [c.unknown(), [[[]]], "/0/0/0"],
  ];
  for (const [item, value, pointer] of cases) {
    expect(thrown(() => c.array(item).encode([value], { maxDepth: 3 }))).toMatchObject({
      message: `nesting is deeper than 3; the maxDepth option raises the limit (at ${pointer})`,
      option: "maxDepth",
    });
  }
});

test("the error of a codec that writes elsewhere is a cause, and its pointer is not joined", () => {
  const inner = (value) => text(Pair.encode(value));
  for (const item of [
    c.transform(c.string(), { decode: Pair.decode, encode: inner }),
    byHand((encoder, value) => encoder.writeString(inner(value))),
  ]) {
    const error = thrown(() => c.object({ text: item }).encode({ text: { a: 1 } }));
    expect(error.message).toBe(`${error.cause.message} (at /text)`);
    expect(error.cause.message).toMatch(/ \(at \/b\)$/);
  }
});

test("a hand-written writer cannot reach outside its value", () => {
  for (const write of [
    (encoder) => encoder.endArray(),
    (encoder) => encoder.startArray(),
    (encoder) => [encoder.writeNull(), encoder.writeNull()],
    (encoder) => [encoder.writeNull(), encoder.take()],
  ]) {
    const encoder = new Encoder({ multipleValues: true });
    encoder.startArray();
    expect(() => c.array(byHand(write)).write(encoder, [1])).toThrow(TypeError);
    writeValue(encoder, [new RawNumber("1.0")]);
    encoder.endArray();
    expect(encoder.toString()).toBe("[[1.0]]\n");
  }
});

describe("nonFinite", () => {
  const into = (write) => (value, options) => {
    const encoder = new Encoder(options);
    write(encoder, value);
    return encoder.toString();
  };
  const lines = async (chunks) => (await new Response(ReadableStream.from(chunks)).text()).trim();
  const Floats = c.compile(c.array(c.float()));
  const writeDouble = (encoder, value) =>
    writeMessage(DoubleValueSchema, create(DoubleValueSchema, { value }), encoder);
  const writeList = (encoder, value) =>
    writeMessage(ListValueSchema, create(ListValueSchema, { values: [number(value)] }), encoder);

  test.each([
    ["writeFloat", "string", into((encoder, value) => encoder.writeFloat(value))],
    ["a ProtoJSON double", "string", into(writeDouble)],
    ["a ProtoJSON Value", "error", (...all) => into(writeList)(...all).slice(1, -1)],
    ["stringify", "error", stringify],
    ["float", "error", into(c.float().write)],
    ["float(32)", "error", into(c.float(32).write)],
    ["compiled floats", "error", (value, it) => text(Floats.encode([value], it)).slice(1, -1)],
    ["unknown", "error", into(c.unknown().write)],
    ["stringifyStream", "error", (value, it) => lines(stringifyStream(value, it))],
    [
      "encodeStream",
      "error",
      (value, it) => lines(encodeStream([value], { ...it, multipleValues: true })),
    ],
  ])("rules %s, which otherwise takes it to be %j", async (_, usual, write) => {
    for (const value of [Number.NaN, Infinity, -Infinity]) {
      const expected = { error: "RangeError", null: "null", string: `"${value}"` };
      for (const nonFinite of [undefined, "error", "null", "string"]) {
        const outcome = await (async () => write(value, { nonFinite }))().catch(({ name }) => name);
        expect(outcome).toBe(expected[nonFinite ?? usual]);
      }
    }
  });

  test("excuses no other value, and must be one of its three", () => {
    expect(() => c.float(32).encode(1e39, { nonFinite: "null" })).toThrow(RangeError);
    expect(() => c.int().encode(Number.NaN, { nonFinite: "null" })).toThrow(RangeError);
    expect(() => new Encoder({ nonFinite: "nil" })).toThrow(RangeError);
    expect(() => new Encoder({ nonFinite: null })).toThrow(TypeError);
  });
});
