// The rivals in each kind of work, and how their results are checked. All start from bytes or end in bytes.
import assert from "node:assert/strict";
import { JsonDecoder } from "@jsonjoy.com/json-pack/lib/json/JsonDecoder.js";
import { JsonEncoder } from "@jsonjoy.com/json-pack/lib/json/JsonEncoder.js";
import { Writer } from "@jsonjoy.com/util/lib/buffers/Writer.js";
import canonicalize from "canonicalize";
import jsonBigint from "json-bigint";
import { parse as losslessParse } from "lossless-json";
import * as tokenizers from "./tokenizers.js";
import { agrees, checksum } from "./work.js";

const textDecoder = new TextDecoder();
const textEncoder = new TextEncoder();
const packDecoder = new JsonDecoder();
const packEncoder = new JsonEncoder(new Writer());

/** A rival takes the fields of a part (see `prepare`). "Native" is whichever route is faster. */
const RIVALS = {
  "@streamparser/json": tokenizers.streamparser,
  "stream-json": tokenizers.streamJson,
  "jsonc-parser": tokenizers.jsonc,

  "parse Buffer": (bytes) => JSON.parse(bytes.toString()),
  "parse TextDecoder": (bytes) => JSON.parse(textDecoder.decode(bytes)),
  "json-pack parse": (bytes) => packDecoder.read(bytes),
  "lossless-json": (bytes) => losslessParse(bytes.toString()),
  "json-bigint": (bytes) => jsonBigint.parse(bytes.toString()),

  "stringify Buffer": (_, value) => Buffer.from(JSON.stringify(value)),
  "stringify TextEncoder": (_, value) => textEncoder.encode(JSON.stringify(value)),
  "json-pack stringify": (_, value) => packEncoder.encode(value),

  "format Buffer": (bytes) => Buffer.from(JSON.stringify(JSON.parse(bytes.toString()), null, 2)),
  "format TextEncoder": (bytes) =>
    textEncoder.encode(JSON.stringify(JSON.parse(textDecoder.decode(bytes)), null, 2)),

  "npm canonicalize": (_, __, rounded) => Buffer.from(canonicalize(JSON.parse(rounded.toString()))),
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
  ["stringify / native", "stringify", ["stringify Buffer", "stringify TextEncoder"]],
  ["stringify / json-pack", "stringify", ["json-pack stringify"]],
  ["format / native", "format", ["format Buffer", "format TextEncoder"]],
  ["canonicalize / peer", "canonicalize", ["npm canonicalize"]],
].map(([title, ours, rivals]) => ({ title, ours, rivals }));

/** A rival, in the form that work.js gives our own entrants. */
export function rival(name) {
  const work = RIVALS[name];
  return {
    run: ({ bytes, value, rounded }) => work(bytes, value, rounded),
    check(run, part) {
      const result = run(part);
      if (CONTESTS[0].rivals.includes(name)) assert.equal(result, checksum(part.value));
      else if (result instanceof Uint8Array)
        assert(agrees(JSON.parse(textDecoder.decode(result)), part.value));
      else assert(agrees(result, part.value));
    },
  };
}
