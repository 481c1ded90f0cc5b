import { ok, deepStrictEqual as same } from "node:assert";
import { fromBinary, fromJsonString, toBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { JsonError, stringify } from "pulljson";
import { Lexer } from "pulljson/lexer";
import { fromJson, toJson } from "pulljson/protojson";
import {
  chunkSizes,
  commentedDocument,
  indents,
  mutated,
  numberText,
  stringText,
} from "../support/documents.js";
import { lexemesOf } from "../support/lexemes.js";
import { messages, registry, writeOptions } from "../support/messages.js";
import { chunked, outcome, text } from "../support/tokens.js";
import { fuzz } from "./budget.js";

const character = fc.constantFrom(..."\n\r \"'-.09\\aez{é語🦊\ufffd");
const setting = fc.oneof(
  fc.tuple(fc.constantFrom("wordChars", "whitespaceChars", "ordinaryChar", "quoteChar"), character),
  fc.tuple(fc.constantFrom("parseNumbers", "eolIsSignificant"), fc.boolean()),
  fc.constantFrom(["resetSyntax"], ["wordChars", 0x80, 0x10ffff]),
);
const lexerOptions = fc.record({
  allowInvalidUtf8: fc.boolean(),
  allowLoneSurrogates: fc.boolean(),
  maxTokenBytes: fc.constantFrom(1e6, 1e6, 9),
  encoding: fc.constant("utf-8"),
});

fuzz(
  "the lexer in chunks, and against its input",
  [mutated(commentedDocument), chunkSizes, fc.array(setting), lexerOptions],
  (bytes, sizes, syntax, options) => {
    const lex = (input) =>
      lexemesOf(
        syntax.reduce(
          (lexer, [method, ...args]) => lexer[method](...args),
          new Lexer(input, options),
        ),
      );
    const lexemes = lex(bytes);
    same(lex(chunked(bytes, sizes)), lexemes);
    for (const { code, offset, text: spelling } of lexemes) {
      if (!code)
        ok(text(bytes.subarray(offset, offset + 4 * spelling.length + 4)).startsWith(spelling));
    }
  },
);

const anything = fc.anything({
  withBoxedValues: true,
  withDate: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
  withUnicodeString: true,
});

fuzz("stringify against JSON.stringify", [anything, indents], (value, indent) => {
  let differs = false;
  const noting = (_, item) => {
    const number = item instanceof Number ? +item : item;
    differs ||= typeof number === "number" && (!Number.isFinite(number) || Object.is(number, -0));
    return item;
  };
  const expected = JSON.stringify([value], noting, indent);
  if (!differs) same(stringify([value], { indent }), expected);
});

const replacement = fc.oneof(
  numberText,
  numberText.map((number) => `"${number}"`),
  stringText,
  fc.constantFrom(
    "null",
    "true",
    "{}",
    "[]",
    "[null]",
    '"NaN"',
    '"RED"',
    '"1.5s"',
    '"AQ=="',
    '"@type"',
    '"value"',
    '"child"',
    '"0001-01-01T00:00:00+01:00"',
  ),
);

/** A message's JSON with one name or scalar replaced. */
const altered = fc
  .tuple(messages, writeOptions, fc.nat(), replacement)
  .map(([message, style, at, other]) => {
    const schema = registry.getMessage(message.$typeName);
    const json = text(toJson(schema, message, { ...style, registry }));
    const scalars = [...json.matchAll(/"(?:[^"\\]|\\.)*"|[^[\]{},:"]+/g)];
    const scalar = scalars[at % scalars.length];
    return [
      schema.typeName,
      scalar
        ? json.slice(0, scalar.index) + other + json.slice(scalar.index + scalar[0].length)
        : other,
      other,
    ];
  });

fuzz(
  "ProtoJSON against protobuf-es",
  [altered, chunkSizes, fc.boolean()],
  ([type, json, other], sizes, ignoreUnknownFields) => {
    const schema = registry.getMessage(type);
    const options = { registry, ignoreUnknownFields };
    const ours = outcome(() => fromJson(schema, chunked(Buffer.from(json), sizes), options));
    const theirs = outcome(() => fromJsonString(schema, json, options));
    if (ours.error) ok(ours.error instanceof JsonError, ours.error);
    if (isKnownDifference(type, other, theirs.error)) return;
    const normal = (message) => outcome(() => fromBinary(schema, toBinary(schema, message))).value;
    same(ours.error && "refused", theirs.error && "refused", ours.error ?? theirs.error);
    if (!ours.error) same(normal(ours.value), normal(theirs.value));
  },
);

/**
 * protobuf-es refuses a number that a closed enum does not declare, reads numbers as doubles,
 * ignores white space, and sets an extension that is null.
 */
function isKnownDifference(type, json, theirError) {
  if (/expected enum sample\.Height, got -?\d+$/.test(theirError?.message)) return true;
  const inexact = /^"?-?\d/.test(json) && /[.e]|\d{16}/i.test(json);
  return inexact || / |\\n/.test(json) || (json === "null" && type === "sample.Legacy");
}
