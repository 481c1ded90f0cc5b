// Kinds of fault that cut across entry points, each tried on all that it can reach.
import { constants } from "node:buffer";
import { inspect } from "node:util";
import { StructSchema } from "@bufbuild/protobuf/wkt";
import {
  Decoder,
  EncodedText,
  Encoder,
  format,
  JsonError,
  Kind,
  parse,
  readValue,
  stringify,
  validate,
} from "pulljson";
import { Lexer } from "pulljson/lexer";
import { openFile } from "pulljson/node";
import { fromJson, toJson } from "pulljson/protojson";
import { encodeStream, StreamDecoder, select, selectSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { chunked, hex, pushing, thrown, tokensOf, trace, utf8, watched } from "./support/tokens.js";

describe("a number that runs into the end of the input", () => {
  test.each(["[100,12", '{"a":1.5', "[[-0", "[1e5"])("gives no token in %s", (json) => {
    const pushed = new StreamDecoder();
    for (const steps of [
      trace(new Decoder(json)),
      trace(new Decoder(chunked(utf8(json), [1]))),
      trace(pushed, pushing(pushed, [json])),
    ]) {
      expect(steps.at(-1)).toMatchObject({ code: "unexpected-eof", offset: json.length });
      expect(steps.at(-2).end).toBeLessThan(json.length);
    }
  });

  test("is no match", () => {
    const matches = selectSync('{"ids":[100,12', ["ids.1"]);
    expect(thrown(() => matches.next()).code).toBe("unexpected-eof");
  });

  test("is whole at the top level, and in an extracted value", () => {
    expect(parse("12")).toBe(12);
    expect(readValue([...selectSync("[12]", ["0"])][0].decoder)).toBe(12);
  });
});

test("a setter on Object.prototype takes no member", () => {
  Object.defineProperty(Object.prototype, "trap", { set() {}, configurable: true });
  try {
    const json = JSON.stringify(Array(2000).fill({ trap: 1 }));
    for (const wasm of [true, false])
      expect(JSON.stringify(parse(json, { wasm })) === json).toBe(true);
  } finally {
    delete Object.prototype.trap;
  }
});

describe("in other hands", () => {
  const json = `["${"secret ".repeat(9999)}", 1]`;
  const decoder = new Decoder(json);
  const [, token] = tokensOf(decoder);
  const lexer = new Lexer("9007199254740993");
  const objects = { decoder, token, lexer, lexeme: lexer.next(), pushed: new StreamDecoder() };
  Object.assign(objects, { encoder: new Encoder(), text: new EncodedText("a") });

  test.each(Object.entries(objects))("a %s is short", (_, object) => {
    expect(JSON.stringify(object).length).toBeLessThan(150);
    expect(inspect(object).length).toBeLessThan(200);
  });

  test("an error keeps its message and its place", () => {
    const error = validate("[1,]", { filename: "f" });
    const { message, code, offset, line, column, pointer } = error;
    const place = { offset, line, column, pointer, filename: "f" };
    expect(JSON.parse(JSON.stringify(error))).toEqual({
      ...place,
      name: "JsonError",
      message,
      code,
      option: "allowTrailingCommas",
    });
  });

  test("equal tokens compare as equal, whatever was asked of them", () => {
    const [, other, next] = tokensOf(new Decoder(json, { wasm: false }));
    token.position();
    expect(other).toEqual(token);
    expect(next).not.toEqual(token);
  });
});

test("a string that is too long for the engine is a JsonError", { tags: "slow" }, () => {
  const bytes = Buffer.alloc(constants.MAX_STRING_LENGTH + 9, "a");
  bytes.write('["');
  bytes.write('"]', bytes.length - 2);
  const options = { maxTokenBytes: Infinity };
  const [, token] = tokensOf(new Decoder(bytes, options));
  for (const read of [
    () => parse(bytes, options),
    () => token.parsedString(),
    () => token.rawString(),
  ]) {
    expect(thrown(read)).toMatchObject({ code: "limit-exceeded", offset: 1, pointer: "/0" });
  }
});

describe("an error of the caller's arrives unchanged", () => {
  const advising = thrown(() => new Encoder().writeString("\ud800"));

  test.each([new RangeError("the colour option is bad"), advising, undefined])("%s", (error) => {
    const fail = () => {
      throw error;
    };
    const getter = Object.defineProperty({}, "a", { get: fail, enumerable: true });
    for (const value of [[getter], [{ toJSON: fail }]]) {
      expect(thrown(() => stringify(value))).toBe(error);
    }
  });

  test("but a source's failure to clean up does not hide a fault", () => {
    const source = {
      [Symbol.iterator]: () => ({
        next: () => ({ value: utf8("[?") }),
        return: () => Symbol() + 1,
      }),
    };
    expect(thrown(() => parse(source)).code).toBe("invalid-token");
  });
});

test.each([
  ["format", (options) => format("1", options), "allowComments indent"],
  ["parse", (options) => parse("1", options), "allowComments numbers"],
  ["parseTree", (options) => parseTree("1", options), "allowComments factory"],
  ["fromJson", (options) => fromJson(StructSchema, "{}", options), "allowComments registry"],
  ["toJson", (options) => toJson(StructSchema, {}, options), "indent registry"],
  ["openFile", (options) => openFile("package.json", options), "allowComments filename"],
  ["select", (options) => select("1", [""], options).next(), "allowComments signal"],
  ["encodeStream", (options) => encodeStream([], options).next(), "indent signal"],
])("%s lists all its options for an unknown one", async (_, call, expected) => {
  const error = await (async () => call({ allowComment: true }))().catch((it) => it);
  expect(error.message.split(/,? /)).toEqual(expect.arrayContaining(expected.split(" ")));
});

describe("advice", () => {
  test.each([
    ["[/**/]", "allowComments", true],
    ["[1,]", "allowTrailingCommas", true],
    ["1,", "allowTrailingTopLevelComma", true],
    ["1 2", "multipleValues", true],
    ['"\\ud800"', "allowLoneSurrogates", true],
    [hex("22 e9 22"), "encoding", "windows-1252"],
    ["[".repeat(1001) + "]".repeat(1001), "maxDepth", 1001],
  ])("names an option that works: %#", (input, option, value) => {
    expect(validate(input).option).toBe(option);
    expect(validate(input, { [option]: value })).toBeUndefined();
  });

  test.each([
    () => parse("1\n2"),
    () => parseTree("1\n2"),
    () => fromJson(StructSchema, "{} {}"),
    () => parse("[1,-]"),
    () => parse("-/**/1", { allowComments: true }),
    () => parse(hex("22 80 22"), { encoding: "big5" }),
    () => new Encoder().writeRaw("[1,]"),
    () => new Encoder().writeRaw("1 2"),
  ])("is not given where it would not work: %s", (action) => {
    const error = thrown(action);
    expect(error).toBeInstanceOf(JsonError);
    expect([error.option, /option/.test(error.message)]).toEqual([undefined, false]);
  });

  test("is carried by the errors of writers too", () => {
    expect(thrown(() => stringify(["\ud800"])).option).toBe("allowLoneSurrogates");
    expect(thrown(() => stringify([[]], { maxDepth: 1 })).option).toBe("maxDepth");
  });
});

test.each([
  ['data: {"a":1}', "server-sent events"],
  ["event: ping", "server-sent events"],
  ["\x1b[32m{}", "colour code"],
  ["{}\0\0\0", "NUL padding"],
  ["[object Object]", "never stringified"],
  ['{"a":[object Promise]}', "never stringified"],
  ["\x1e{}", "RFC 7464"],
])("the cause of %j is named, in any chunks", (json, cause) => {
  expect(validate(json).message).toContain(cause);
  expect(validate(chunked(utf8(json), [1])).message).toBe(validate(json).message);
});

test("expect says that the input is empty only if it is", () => {
  expect(thrown(() => new Decoder(" ").expect(Kind.Null)).message).toContain("input is empty");
  const decoder = new Decoder("1,", { multipleValues: true, allowTrailingTopLevelComma: true });
  decoder.read();
  expect(thrown(() => decoder.expect(Kind.Null)).message).not.toContain("empty");
});

test.each([0, 9000])(
  "a broken record of %i more bytes is traced to the line it began on",
  (size) => {
    const json = `${'{"n":1}\n'.repeat(2000)}{"${"é".repeat(size)}":\n{"n":3}${"\n".repeat(size)}\n{"n":4}`;
    for (const input of [json, chunked(utf8(json), [700])]) {
      const { line, message } = validate(input, { multipleValues: true });
      expect(line).toBe(2003 + size);
      expect(message).toContain("the value began on line 2001");
    }
    expect(validate("1\n[?]", { multipleValues: true }).message).not.toContain("began");
  },
);

describe.each([
  ["Decoder", Decoder, (token) => token.rawString()],
  ["Lexer", Lexer, (lexeme) => lexeme.text],
])("a %s", (_, Reader, spell) => {
  test("iterates up to the end, and goes on after a break", () => {
    const reader = new Reader(watched(["[1,", "2]"]));
    for (const _ of reader) break;
    expect([...reader].map(spell).join("")).toMatch(/^1,?2]$/);
    expect([...reader]).toEqual([]);
  });

  test("is closed by using", () => {
    const source = watched(["[1,", "2]"]);
    {
      using reader = new Reader(source);
      reader.next();
      expect(source.released).toBe(false);
    }
    expect(source.released).toBe(true);
  });
});
