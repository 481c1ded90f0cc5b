import { DurationSchema, StructSchema } from "@bufbuild/protobuf/wkt";
import { canonicalize, Decoder, Encoder, format, Kind, parse, stringify, validate } from "pulljson";
import * as c from "pulljson/codec";
import { Lexer } from "pulljson/lexer";
import { fromJson, toJson } from "pulljson/protojson";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import {
  AsyncDecoder,
  encodeStream,
  PartialValue,
  parseStream,
  readRecordsSync,
  select,
  selectSync,
} from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { afterEach, beforeEach, expect, test } from "vitest";

const original = Object.getOwnPropertyDescriptor(Error, "stackTraceLimit");
const setLimit = (descriptor) => Object.defineProperty(Error, "stackTraceLimit", descriptor);
beforeEach(() => void setLimit({ ...original, value: 10 }));
afterEach(() => void setLimit(original));

/** The error that `action` throws or returns. */
function theCaller(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const Tree = c.lazy(() => c.object({ a: c.array(Tree) }));
const Choice = c.lazy(() => c.firstOf([c.int(), c.object({ a: c.array(Choice) })]));
const Tagged = c.tagged("is", { one: c.object({ a: c.unknown() }) });
const Idle = c.custom({ read() {}, write() {} });
const Endless = c.lazy(() => Endless);
const inArrays = (codec) => Array.from({ length: 20 }).reduce((inner) => c.array(inner), codec);
const deep = (end) => '{"a":['.repeat(20) + end;
const nested = (leaf) => Array.from({ length: 20 }).reduce((inner) => ({ a: [inner] }), leaf);

test.each(
  Object.entries({
    parse: () => parse('{"a" 1}'),
    validate: () => validate(deep("1x")),
    format: () => format(deep("1x")),
    canonicalize: () => canonicalize(deep("1x")),
    extract: () => new Decoder(deep('"\\x')).extract(),
    parseTree: () => parseTree(deep("1x")),
    PartialValue: () => new PartialValue().push(deep("1x ")),
    selectSync: () => [...selectSync(deep("1x"), ["b"])],
    readRecordsSync: () => [...readRecordsSync("x\n")][0].error,
    Lexer: () => new Lexer('"\\x').next(),
    scalar: () => c.int().decode('"x"'),
    codec: () => Tree.decode(deep("1x")),
    read: () => Tree.read(new Decoder(deep("1]"))),
    tryDecode: () => c.tryDecode(Tree, deep("1]")).errors[0],
    firstOf: () => Choice.decode(JSON.stringify(nested(true))),
    "firstOf and bad syntax": () => Choice.decode(deep("1x")),
    tagged: () => Tagged.decode(deep("1x")),
    unknown: () => Tagged.decode(`{"is":"one","a":${deep("1x")}`),
    schema: () => fromJsonSchema({ type: "array", items: { $ref: "#" } }).decode("[[[[1]]]]"),
    toJsonSchema: () => toJsonSchema(inArrays(Idle)),
    "a custom that reads nothing": () => inArrays(Idle).decode(`${"[".repeat(20)}1`),
    "an endless lazy": () => inArrays(Endless).decode(`${"[".repeat(20)}1`),
    fromJson: () => fromJson(StructSchema, deep("1x")),
    option: () => c.int().decode("1", { encoding: "x" }),
    chunk: () => c.int().decode(new Set([1])),
    stringify: () => stringify(nested(Number.NaN)),
    encode: () => Tree.encode(nested(1)),
    "a tree's set": () => parseTree("{}").set("a", [Number.NaN]),
    writeRaw: () => new Encoder().writeRaw('["\\ud800"]'),
    toJson: () =>
      toJson(DurationSchema, { $typeName: DurationSchema.typeName, seconds: 1n << 60n }),
  }),
)("the trace of an error from %s reaches the caller", (_, action) => {
  const error = theCaller(action);
  expect(error.message).not.toContain("is not a function");
  expect(error.stack).toContain("at theCaller");
  expect(Error.stackTraceLimit).toBe(10);
});

async function* slowly() {
  yield '{"a":[1,';
  await new Promise(setImmediate);
  yield "x]}";
}

test.each(
  Object.entries({
    parseStream: () => parseStream(slowly()),
    select: () => select(slowly(), ["b"]).next(),
    AsyncDecoder: () => new AsyncDecoder(slowly()).skip(),
  }),
)("the trace of an error from %s has the function that awaits it", async (_, action) => {
  async function theWaiter() {
    await action();
  }
  const error = await theWaiter().catch((thrown) => thrown);
  expect(error.stack).toMatch(/^JsonError: 1:9: .*at async theWaiter/s);
});

async function* later(...items) {
  await new Promise(setImmediate);
  yield* items;
}

test.each(
  Object.entries({
    "a token of another kind": () => new AsyncDecoder(later("[]")).expect(Kind.ObjectOpen),
    "items of an object": () => new AsyncDecoder(later("{}")).items().next(),
    "a wrong chunk": () => parseStream(later(1)),
    "a value with no JSON": () => encodeStream(later([Number.NaN])).next(),
  }),
)("the trace of the error for %s has the function that awaits it", async (_, action) => {
  async function theWaiter() {
    await action();
  }
  expect((await theWaiter().catch((thrown) => thrown)).stack).toContain("at async theWaiter");
});

test("a call that waits for its trace is still answered before later ones", async () => {
  const decoder = new AsyncDecoder(later("[1]"));
  const order = [];
  const calls = [decoder.expect(Kind.Null), decoder.read(), decoder.expect(Kind.Null)];
  await Promise.all(
    [...calls, decoder.read()].map((call) =>
      call.then(
        ({ kind }) => order.push(kind),
        ({ offset }) => order.push(`error at ${offset}`),
      ),
    ),
  );
  expect(order).toEqual(["error at 0", Kind.ArrayOpen, "error at 1", Kind.Number]);
});

test.each(
  Object.entries({
    parseStream,
    AsyncDecoder: (source) => new AsyncDecoder(source).read(),
    encodeStream: (source) => encodeStream(source, { multipleValues: true }).next(),
    fromJson: async (source) => fromJson(StructSchema, source),
  }),
)("an error from the source of %s keeps its trace", async (_, read) => {
  const error = validate("x");
  const { stack } = error;
  const next = () => {
    throw error;
  };
  async function theWaiter() {
    await read({ [Symbol.iterator]: () => ({ next }) });
  }
  await expect(theWaiter()).rejects.toBe(error);
  expect(error.stack).toBe(stack);
});

test("an error in a getter keeps the call that caused it", async () => {
  const theGetter = () => parse("x");
  const value = Object.defineProperty({}, "a", { get: () => theGetter(), enumerable: true });
  const chunk = encodeStream(later(value)).next();
  expect((await chunk.catch((thrown) => thrown)).stack).toContain("at theGetter");
});

test.each([
  ["frozen", { ...original, value: 10, writable: false }],
  ["zero", { ...original, value: 0 }],
  ["absent", undefined],
])("a limit that is %s stays so", (_, descriptor) => {
  if (descriptor) setLimit(descriptor);
  else delete Error.stackTraceLimit;
  const errors = [() => parse("x"), () => fromJson(StructSchema, "x")].map(theCaller);
  expect(Object.getOwnPropertyDescriptor(Error, "stackTraceLimit")).toEqual(descriptor);
  for (const { code, stack = "" } of errors) {
    expect(code).toBe("invalid-token");
    expect(stack.includes("\n")).toBe(descriptor?.value > 0);
  }
});
