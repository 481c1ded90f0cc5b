// Who does each kind of work, and how their results are checked. All start from bytes or end in bytes.
import assert from "node:assert/strict";
import { JsonDecoder } from "@jsonjoy.com/json-pack/lib/json/JsonDecoder.js";
import { JsonEncoder } from "@jsonjoy.com/json-pack/lib/json/JsonEncoder.js";
import { Writer } from "@jsonjoy.com/util/lib/buffers/Writer.js";
import jsonBigint from "json-bigint";
import { parse as losslessParse } from "lossless-json";
import { Decoder, format, parse, stringifyBytes, validate } from "../dist/index.js";
import * as tokenizers from "./tokenizers.js";

const textDecoder = new TextDecoder();
const textEncoder = new TextEncoder();
const packDecoder = new JsonDecoder();
const packEncoder = new JsonEncoder(new Writer());

/** An entrant takes the bytes and their parsed value. "Native" is whichever route is faster. */
export const ENTRANTS = {
  tokens: tokenizers.pulljson,
  "@streamparser/json": tokenizers.streamparser,
  "stream-json": tokenizers.streamJson,
  "jsonc-parser": tokenizers.jsonc,

  validate: (bytes) => validate(bytes),
  skip: (bytes) => new Decoder(bytes).skip(),
  parse: (bytes) => parse(bytes),
  "parse Buffer": (bytes) => JSON.parse(bytes.toString()),
  "parse TextDecoder": (bytes) => JSON.parse(textDecoder.decode(bytes)),
  "json-pack parse": (bytes) => packDecoder.read(bytes),
  "lossless-json": (bytes) => losslessParse(bytes.toString()),
  "json-bigint": (bytes) => jsonBigint.parse(bytes.toString()),

  stringifyBytes: (_, value) => stringifyBytes(value),
  "stringify Buffer": (_, value) => Buffer.from(JSON.stringify(value)),
  "stringify TextEncoder": (_, value) => textEncoder.encode(JSON.stringify(value)),
  "json-pack stringify": (_, value) => packEncoder.encode(value),

  format: (bytes) => format(bytes, { indent: 2 }),
  "format Buffer": (bytes) => Buffer.from(JSON.stringify(JSON.parse(bytes.toString()), null, 2)),
  "format TextEncoder": (bytes) =>
    textEncoder.encode(JSON.stringify(JSON.parse(textDecoder.decode(bytes)), null, 2)),
};

const NATIVE_PARSE = ["parse Buffer", "parse TextDecoder"];

/** A column of the report: our entrant against the best of its rivals. */
export const CONTESTS = [
  ["tokens / peers", "tokens", ["@streamparser/json", "stream-json", "jsonc-parser"]],
  ["tokens / native", "tokens", NATIVE_PARSE],
  ["validate / native", "validate", NATIVE_PARSE],
  ["skip / native", "skip", NATIVE_PARSE],
  ["parse / native", "parse", NATIVE_PARSE],
  ["parse / peers", "parse", ["json-pack parse", "lossless-json", "json-bigint"]],
  ["stringify / native", "stringifyBytes", ["stringify Buffer", "stringify TextEncoder"]],
  ["stringify / json-pack", "stringifyBytes", ["json-pack stringify"]],
  ["format / native", "format", ["format Buffer", "format TextEncoder"]],
].map(([title, ours, rivals]) => ({ title, ours, rivals }));

/** Whether two values agree, numbers of any representation to 12 digits. */
function agrees(found, expected) {
  if (typeof expected === "number")
    return Math.abs(Number(found) - expected) <= Math.abs(expected) * 1e-12;
  if (typeof expected !== "object" || expected === null) return found === expected;
  const keys = Object.keys(expected);
  return (
    Object.keys(found).length === keys.length &&
    keys.every((key) => agrees(found[key], expected[key]))
  );
}

/** Throws unless the entrant gives the right result for these bytes. */
export function verify(name, bytes, value) {
  const result = ENTRANTS[name](bytes, value);
  if (name === "validate" || name === "skip") assert.equal(result, undefined);
  else if (result instanceof Uint8Array)
    assert(agrees(JSON.parse(textDecoder.decode(result)), value));
  else if (name === "tokens" || CONTESTS[0].rivals.includes(name)) {
    assert.equal(result, (name === "tokens" ? tokenizers.jsonc : tokenizers.pulljson)(bytes));
  } else assert(agrees(result, value));
}
