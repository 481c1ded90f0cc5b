// Jest runs this file in its jsdom environment.
const { writeFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");

// protobuf-es itself does not load without these.
require("@bufbuild/protobuf/wire").configureTextEncoding({
  encodeUtf8: (string) => Buffer.from(string),
  decodeUtf8: (bytes) => Buffer.from(bytes).toString(),
  checkUtf8: (string) => string.isWellFormed(),
});

const { BytesValueSchema, DurationSchema, StringValueSchema } = require("@bufbuild/protobuf/wkt");
const {
  Decoder,
  format,
  parse,
  readValue,
  stringify,
  stringifyBytes,
  validate,
} = require("pulljson");
const c = require("pulljson/codec");
const { Lexer } = require("pulljson/lexer");
const { openFile } = require("pulljson/node");
const { fromJson, toJson } = require("pulljson/protojson");
const { fromJsonSchema, toJsonSchema } = require("pulljson/schema");
const { encodeStream, StreamDecoder, select } = require("pulljson/stream");
const { parseTree, queryAll } = require("pulljson/tree");

const text = (bytes) => Buffer.from(bytes).toString();
const value = ["", "plain ".repeat(2000), "line\n".repeat(9), "\ufeffé語🦊".repeat(3000), 0.1];
const json = JSON.stringify(value);

test("the environment lacks the text classes, and has typed arrays of its own", () => {
  expect([typeof TextEncoder, typeof TextDecoder]).toEqual(["undefined", "undefined"]);
  expect(Buffer.from("") instanceof Uint8Array).toBe(false);
});

test.each([true, false])("every form of input is read, with wasm: %s", (wasm) => {
  const bytes = Buffer.from(json);
  const own = new Uint8Array(bytes);
  const foreignBuffer = bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length);
  const chunks = [bytes.subarray(0, 99), own.subarray(99)];
  for (const input of [
    json,
    bytes,
    own,
    own.buffer,
    foreignBuffer,
    chunks,
    Buffer.from(json, "utf16le"),
  ]) {
    expect(parse(input, { wasm })).toEqual(value);
  }
  expect(parse(Uint8Array.of(0x22, 0x80, 0x22), { encoding: "windows-1252" })).toBe("€");
  expect(new Decoder('"\\u0031"').read().quotedNumber().int()).toBe(1);
});

test("results are this environment's arrays", () => {
  expect(stringify(value)).toBe(json);
  for (const bytes of [stringifyBytes(value), format(json), new Decoder(json).readRaw()]) {
    expect(bytes).toBeInstanceOf(Uint8Array);
    expect(text(bytes)).toBe(json);
  }
});

test("errors have their place", () => {
  const error = validate('{"é":\n["語",]}');
  expect([error.line, error.column, error.pointer]).toEqual([2, 6, "/é/1"]);
  expect(error.frame()).toBe('["語",]}\n      ^');
});

test("streams", async () => {
  const found = [];
  const { signal } = new AbortController();
  for await (const { decoder } of select(encodeStream(value), ["*"], { signal })) {
    found.push(readValue(decoder));
  }
  expect(found).toEqual(value);
  const pushed = new StreamDecoder();
  for (const chunk of ['"\ud83e', '\udd8a"']) pushed.push(chunk);
  expect(pushed.read().parsedString()).toBe("🦊");
});

test("trees and the lexer", () => {
  expect(queryAll(parseTree('{"é":1.0,"b":["語"]}'), "*").join()).toBe('1.0,["語"]');
  expect(new Lexer("'é'").quoteChar("'").next().value).toBe("é");
});

test("codecs", () => {
  const record = { name: value[3], at: new Date(0), data: new Uint8Array(99).fill(255) };
  const codec = c.object({ name: c.string(), at: c.date(), data: c.bytes() });
  expect(codec.decode(codec.encode(record))).toEqual(record);
});

test("schemas", () => {
  const codec = fromJsonSchema(toJsonSchema(c.array(c.string({ maxLength: 1 }))));
  expect(codec.decode('["🦊"]')).toEqual(["🦊"]);
  expect(() => codec.decode('["ab"]')).toThrow("/0");
});

test("files, by this environment's URL", () => {
  writeFileSync("value.json", json);
  expect(readValue(openFile(new URL(pathToFileURL("value.json").href)))).toEqual(value);
});

test.each([
  [BytesValueSchema, `"${"AQID".repeat(40)}"`],
  [DurationSchema, '"1.500s"'],
  [StringValueSchema, JSON.stringify(value[3])],
])("ProtoJSON %#", (schema, written) => {
  expect(text(toJson(schema, fromJson(schema, written)))).toBe(written);
});
