import { ok, deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { stringify } from "pulljson";
import { Lexer } from "pulljson/lexer";
import { chunkSizes, commentedDocument, indents, mutated } from "../support/documents.js";
import { lexemesOf } from "../support/lexemes.js";
import { chunked, text } from "../support/tokens.js";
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
