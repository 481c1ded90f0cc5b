// What we are compared with, in the form that work.js has. These start from bytes or end in bytes.
import { JsonDecoder } from "@jsonjoy.com/json-pack/lib/json/JsonDecoder.js";
import { JsonEncoder } from "@jsonjoy.com/json-pack/lib/json/JsonEncoder.js";
import { Writer } from "@jsonjoy.com/util/lib/buffers/Writer.js";
import canonicalize from "canonicalize";
import jsonBigint from "json-bigint";
import { parse as losslessParse } from "lossless-json";
import { TEXT_RIVALS } from "./text-rivals.js";
import { jsonc, streamJson, streamparser } from "./tokenizers.js";
import { givesTheChecksum, givesTheValue, toBytes, toText, writesTheValue } from "./work.js";

const textEncoder = new TextEncoder();
const packDecoder = new JsonDecoder();
const packEncoder = new JsonEncoder(new Writer());

const tokenizer = (read) => ({ run: ({ bytes }) => read(bytes), check: givesTheChecksum });
const parser = (run) => ({ run, check: givesTheValue });
const writer = (run) => ({ run, check: writesTheValue });
const indented = (text) => JSON.stringify(JSON.parse(text), null, 2);

export const RIVALS = {
  ...TEXT_RIVALS,
  "JSON.parse, TextDecoder": parser(({ bytes }) => JSON.parse(toText(bytes))),
  "JSON.stringify, TextEncoder": writer(({ value }) => textEncoder.encode(JSON.stringify(value))),
  "format, TextEncoder": writer(({ bytes }) => textEncoder.encode(indented(toText(bytes)))),
  ...(globalThis.Buffer && {
    "JSON.parse, Buffer": parser(({ bytes }) => JSON.parse(bytes.toString())),
    "JSON.stringify, Buffer": writer(({ value }) => Buffer.from(JSON.stringify(value))),
    "format, Buffer": writer(({ bytes }) => Buffer.from(indented(bytes.toString()))),
  }),

  "@streamparser/json": tokenizer(streamparser),
  "stream-json": tokenizer(streamJson),
  "jsonc-parser": tokenizer(jsonc),
  "json-pack's decoder": parser(({ bytes }) => packDecoder.read(bytes)),
  "lossless-json": parser(({ bytes }) => losslessParse(toText(bytes))),
  "json-bigint": parser(({ bytes }) => jsonBigint.parse(toText(bytes))),
  "json-pack's encoder": writer(({ value }) => packEncoder.encode(value)),
  "the canonicalize package": writer(({ bytes }) =>
    toBytes(canonicalize(JSON.parse(toText(bytes)))),
  ),
};
