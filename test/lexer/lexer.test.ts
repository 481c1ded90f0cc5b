import fc from "fast-check";
import { Decoder, Kind, parse } from "pulljson";
import { Lexer } from "pulljson/lexer";
import { expect, test } from "vitest";
import { chunkSizes, document, mutated } from "../support/documents.js";
import { lexemesOf } from "../support/lexemes.js";
import {
  chunked,
  encodeAs,
  endless,
  hex,
  thrown,
  tokensOf,
  utf8,
  watched,
} from "../support/tokens.js";

const brief = (lexer) =>
  lexemesOf(lexer)
    .slice(0, -1)
    .map((it) => it.code ?? `${it.type}:${it.value}`)
    .join(" ");

test("on JSON it agrees with the decoder", () => {
  fc.assert(
    fc.property(document, (json) => {
      const found = lexemesOf(new Lexer(json)).filter(({ text }) => !/^[,:]?$/.test(text));
      const expected = tokensOf(new Decoder(json)).map((token) => {
        const text = token.rawString();
        const value = token.kind & (Kind.Number | Kind.String | Kind.Name) ? parse(text) : text;
        return { text, value, offset: token.pos, ...token.position() };
      });
      expect(found).toMatchObject(expected);
    }),
  );
});

test("any chunking of any input gives the same lexemes and errors", () => {
  fc.assert(
    fc.property(mutated(document), chunkSizes, fc.boolean(), (bytes, sizes, lenient) => {
      const lex = (input) =>
        lexemesOf(
          new Lexer(input, { allowInvalidUtf8: lenient, allowLoneSurrogates: lenient })
            .quoteChar("'")
            .eolIsSignificant(),
        );
      expect(lex(chunked(bytes, sizes))).toEqual(lex(bytes));
    }),
  );
});

test.each([
  [
    "a1-2 1.e 1e+ - 01",
    (it) => it,
    "word:a1 number:-2 number:1 char:. word:e number:1 word:e char:+ char:- number:0 number:1",
  ],
  ["18446744073709551615 1e999", (it) => it, "number:18446744073709551615 number:undefined"],
  ['a "1', (it) => it.resetSyntax(), 'char:a char:  char:" char:1'],
  ["-12 a3", (it) => it.parseNumbers(false), "char:- char:1 char:2 word:a char:3"],
  [
    "12a -1 -x",
    (it) => it.wordChars("0", "9").wordChars("-").parseNumbers(false),
    "word:12a word:-1 word:-x",
  ],
  ["-1 -x", (it) => it.wordChars("-"), "number:-1 word:-x"],
  ["-1", (it) => it.ordinaryChar("-"), "char:- number:1"],
  [
    "é🦊ü語",
    (it) => it.wordChars(0x80, 0x10ffff).ordinaryChars("ü", "ÿ"),
    "word:é🦊 char:ü word:語",
  ],
  ["a,\xa0b é", (it) => it.whitespaceChars(",").whitespaceChars("\xa0"), "word:a word:b char:é"],
  ['«a\\«"\\/\\ud83e\\udd8a«', (it) => it.quoteChar("«"), 'string:a«"/🦊'],
  ["a\r\nb\r\r", (it) => it.eolIsSignificant(), "word:a eol:\r\n word:b eol:\r eol:\r"],
  [
    '"a\\qb" 1 "\\ud800" 2 "c\n3 "\\u12',
    (it) => it,
    "invalid-string number:1 lone-surrogate number:2 invalid-string number:3 unexpected-eof",
  ],
  [
    hex("61 FF 62 20 22 FF 22 E2"),
    (it) => it.wordChars(0x80, 0xffff),
    "word:a invalid-utf8 word:b invalid-utf8 invalid-utf8",
  ],
  ["a\ud800", (it) => it, "word:a lone-surrogate"],
  [encodeAs("\ufeffa", "utf-16be"), (it) => it, "word:a"],
])("%j is split as its syntax says", (input, configure, expected) => {
  expect(brief(configure(new Lexer(input)))).toBe(expected);
});

test("options let flawed text through", () => {
  expect(brief(new Lexer('\ud800"\\udc00"', { allowLoneSurrogates: true }))).toBe(
    "char:\ud800 string:\udc00",
  );
  expect(brief(new Lexer("\ufeff", { encoding: "utf-8" }))).toBe("char:\ufeff");
});

test("pushBack, toString and error", () => {
  const lexer = new Lexer('\n "a\\n"', { filename: "f" });
  expect(() => lexer.pushBack()).toThrow(TypeError);
  expect(() => lexer.error("no")).toThrow(TypeError);
  const string = lexer.next();
  lexer.pushBack();
  expect(() => lexer.pushBack()).toThrow(TypeError);
  expect(lexer.next()).toBe(string);
  expect([string, lexer.next(), lexer.next()].join()).toBe(
    'string "a\\n" at 2:2,eof at 2:7,eof at 2:7',
  );
  expect(lexer.error("no", string).message).toBe("f:2:2: no");
});

test("long lexemes in small chunks take one pass, and endless ones are refused", {
  tags: "slow",
}, () => {
  for (const long of [`1.${"5".repeat(3e6)}`, "w".repeat(1e6), `"${"s".repeat(1e6)}"`]) {
    expect(new Lexer(chunked(utf8(long), [64])).next().text).toHaveLength(long.length);
    const source = watched(endless(long.slice(0, 3), long.slice(3, 99)));
    const lexer = new Lexer(source, { maxTokenBytes: 1000 });
    expect(thrown(() => lexer.next())).toBe(thrown(() => lexer.next()));
    expect(source.released).toBe(true);
  }
});

test.each(['"abcd\n', '"abcd', '"\\qbcd"', "123e+"])(
  "%j is too long before it is faulty, in any chunks",
  (json) => {
    for (const input of [json, chunked(utf8(json), [1])]) {
      expect(thrown(() => new Lexer(input, { maxTokenBytes: 3 }).next()).code).toBe(
        "limit-exceeded",
      );
    }
  },
);

test("close releases the source", () => {
  const source = watched(["a ", "b"]);
  const lexer = new Lexer(source);
  lexer.next();
  lexer.close();
  expect(source.released).toBe(true);
  expect(() => lexer.next()).toThrow(/closed/);
});

test("wrong arguments are refused", () => {
  const lexer = new Lexer("");
  expect(() => lexer.wordChars("z", "a")).toThrow(RangeError);
  expect(() => lexer.quoteChar("ab")).toThrow(RangeError);
  expect(() => lexer.ordinaryChar(null)).toThrow(TypeError);
  expect(() => lexer.parseNumbers(1)).toThrow(TypeError);
  expect(() => new Lexer("", { maxDepth: 1 })).toThrow(/unknown option/);
});
