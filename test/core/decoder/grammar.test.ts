import fc from "fast-check";
import { Decoder, format, JsonError, parse, validate } from "pulljson";
import { selectSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { document, mutated } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked, hex, outcome, rawsOf, text, thrown, trace, utf8 } from "../../support/tokens.js";

/** Every way to read a whole document. */
const READERS = [
  (input, options) => rawsOf(new Decoder(input, options)),
  (input, options) => rawsOf(new Decoder(chunked(input, [1]), options)),
  (input, options) => {
    throw validate(input, options);
  },
  (input, options) => [...selectSync(input, ["nowhere"], options)],
  (input, options) => parse(input, { ...options, numbers: "raw" }),
  parseTree,
  format,
];

test.each([
  ['{"x":{"y":}}', "expected-value", 10, "/x/y"],
  ['[{"n":4},', "unexpected-eof", 9, "/1"],
  ["[1e,2]", "invalid-number", 3, "/0"],
  ['{"a":1E-}', "invalid-number", 8, "/a"],
  ["[8null]", "invalid-number", 2, "/0"],
  ["truex", "invalid-token", 4, ""],
  ["01", "invalid-number", 1, ""],
  ["[-]", "invalid-number", 2, "/0"],
  ["[1.]", "invalid-number", 3, "/0"],
  ["[.5]", "invalid-token", 1, "/0"],
  ["[nil]", "invalid-token", 1, "/0"],
  ["[fals]", "invalid-token", 1, "/0"],
  ["[\f]", "invalid-token", 1, "/0"],
  ["[1,,2]", "expected-value", 3, "/1"],
  ["[:", "expected-value", 1, "/0"],
  ["[1}", "expected-comma", 2, ""],
  ['[{"a":1 "b":2}]', "expected-comma", 8, "/0"],
  ['{"a" 1}', "expected-colon", 5, "/a"],
  ["{]", "expected-name", 1, ""],
  ["{}}", "expected-eof", 2, ""],
  ['"\\x"', "invalid-string", 1, ""],
  ['"a\\u12g4"', "invalid-string", 2, ""],
  ['"a\nb"', "invalid-string", 2, ""],
  ['"\\ud800"', "lone-surrogate", 1, ""],
  ['"\\ud800\\n"', "lone-surrogate", 1, ""],
  ['"\\udc00\\ud800"', "lone-surrogate", 1, ""],
  [hex("22 C1 81 22"), "invalid-utf8", 1, ""],
  [hex("22 ED B0 80 22 20"), "invalid-utf8", 1, ""],
  [hex("22 E0 9F BF 22 20"), "invalid-utf8", 1, ""],
  [hex("22 F0 8F BF BF 22"), "invalid-utf8", 1, ""],
  [hex("22 F4 90 80 80 22"), "invalid-utf8", 1, ""],
  [hex("5B E2 82"), "invalid-utf8", 1, "/0"],
  ["[".repeat(50_000), "limit-exceeded", 1000, "/0".repeat(1000)],
  ['{"id":1,"\\u0069d":2}', "duplicate-name", 8, "/id", { allowDuplicateNames: false }],
  ["[[1,2],[1,null]]", "not-allowed", 10, "/1/1", { allowHeterogeneousArrays: false }],
  ['"a"', "not-allowed", 0, "", { allowStandaloneValues: false }],
  ["8null", "invalid-number", 1, "", { multipleValues: true }],
  ["[,]", "expected-value", 1, "/0", { allowTrailingCommas: true }],
  ["{},,", "expected-eof", 3, "", { allowTrailingTopLevelComma: true }],
  ["1 /* *", "unexpected-eof", 6, "", { allowComments: true }],
  ["1 / 2", "expected-eof", 2, "", { allowComments: true }],
  [hex("31 2F 2F FF"), "invalid-utf8", 3, "", { allowComments: true }],
  ['["abc","abcd"]', "limit-exceeded", 7, "/1", { maxTokenBytes: 5 }],
  ["[12345,123456]", "limit-exceeded", 7, "/1", { maxTokenBytes: 5 }],
])("case %# is refused alike by every reader", (json, code, offset, pointer, options) => {
  const input = typeof json === "string" ? utf8(json) : json;
  for (const read of READERS) {
    expect(thrown(() => read(input, options))).toMatchObject({
      name: "JsonError",
      code,
      offset,
      pointer,
    });
  }
});

test("a scalar with no delimiter yields no token, and the error sticks", () => {
  for (const json of ["8null", "truex", "01"]) {
    const decoder = new Decoder(json, { multipleValues: true });
    const error = thrown(() => decoder.read());
    for (const method of ["read", "peek", "skip"])
      expect(thrown(() => decoder[method]())).toBe(error);
    expect(thrown(() => decoder.clone().read())).toBe(error);
  }
});

test.each([
  ['1 "a"[]{}null\n2', { multipleValues: true }, '1 "a" [ ] { } null 2'],
  ["/**/[1/* é */,//\r2]//", { allowComments: true }, "[ 1 2 ]"],
  [hex("31 2F 2F E8"), { allowComments: true, allowInvalidUtf8: true }, "1"],
  ['[{"a":1,},]', { allowTrailingCommas: true }, '[ { "a" 1 } ]'],
  ["{},", { allowTrailingTopLevelComma: true }, "{ }"],
  ["1,2,", { allowTrailingTopLevelComma: true, multipleValues: true }, "1 2"],
  ["[[true,false],[]]", { allowHeterogeneousArrays: false }, "[ [ true false ] [ ] ]"],
  ['{"a":{"a":1}}', { allowDuplicateNames: false }, '{ "a" { "a" 1 } }'],
])("%s is read with %o", (json, options, expected) => {
  expect(rawsOf(new Decoder(json, options)).join(" ")).toBe(expected);
});

test("a sequence of no values is valid, but one value is otherwise due", () => {
  expect(validate(" ", { multipleValues: true })).toBeUndefined();
  expect(format("", { multipleValues: true })).toHaveLength(0);
  expect(validate("").message).toMatch(/empty/);
  expect(thrown(() => format(" ")).code).toBe("unexpected-eof");
});

describe("messages", () => {
  test("have the documented form", () => {
    const error = validate('{"servers": [\n{\n  "port": 80 "host"', { filename: "config.json" });
    expect(error).toBeInstanceOf(SyntaxError);
    expect(error.message).toBe(
      'config.json:3:14: expected "," or "}", found string (at /servers/0)',
    );
    expect(error.frame()).toBe('  "port": 80 "host"\n             ^');
    expect(validate('["ééé",?]').column).toBe(8);
  });

  test.each([
    ['{ // note\n"a":1}', /comment.*allowComments/],
    ["[1 /* note */]", /comment.*allowComments/],
    ["# note", /# comment/],
    ["[1,]", /trailing comma.*allowTrailingCommas/],
    ['{"a":1,}', /trailing comma.*allowTrailingCommas/],
    ["{},", /trailing comma.*allowTrailingTopLevelComma/],
    ["{}\n{}", /second value.*multipleValues/],
    ["1 true", /second value/],
    [hex("22 63 61 66 E9 22"), /legacy code page.*encoding/],
    ["{'a':1}", /single quotes/],
    ["[“a”]", /curly quotes/],
    ["{a:1}", /unquoted name/],
    ["[NaN]", /"NaN": a JavaScript value/],
    ["[-Infinity]", /"Infinity": a JavaScript value/],
    ['{"a":None}', /Python/],
    ["```json\n{}\n```", /Markdown code fence/],
    ["<!DOCTYPE html>", /HTML page/],
    [hex("1F 8B 08 00"), /gzip/],
    ["[1,\xa02]", /no-break space/],
    ["[1\xa0]", /no-break space/],
    ["[007]", /leading zero/],
    ['"\\ud800"', /allowLoneSurrogates/],
  ])("name the cause of %s", (json, cause) => {
    const bytes = typeof json === "string" ? utf8(json) : json;
    expect(validate(bytes).message).toMatch(cause);
    expect(validate(chunked(bytes, [1])).message).toBe(validate(bytes).message);
  });

  test.each(["1F C2 80", "1F EF BF BD", "1F FF", "1F"])("do not take %s for gzip", (digits) => {
    const { message } = validate(hex(digits));
    expect(message).not.toMatch(/gzip/);
    for (const size of [1, 2, 3]) {
      expect(validate(chunked(hex(`${digits} 20 20 20 20`), [size])).message).toBe(message);
    }
  });

  test("are short and printable, whatever the input", () => {
    const error = validate(
      `{"\\u001b${"x".repeat(5e6)}":["語\u202e\u{e0001}",\t\x1b${"y".repeat(5e6)}`,
    );
    expect(error.message.length).toBeLessThan(250);
    const [excerpt, caret] = error.frame().split("\n");
    expect(excerpt).toMatch(/^…x+":\["語\\u202e\\u\{e0001}", \\u001by+…$/);
    expect(caret.length - 1).toBe(excerpt.indexOf("\\u001b") + 1);
    expect(error.message).not.toMatch(/\p{Cc}/u);
  });
});

test("every proper prefix of a container is an unexpected end", () => {
  const bytes = utf8('{"é🦊\\ud83e\\udd8a\\n": [-1.5e+3, true, false, null, {}]}');
  for (let length = 0; length < bytes.length; length++) {
    expect(validate(bytes.subarray(0, length))).toMatchObject({
      code: "unexpected-eof",
      offset: length,
    });
  }
});

test("a mutated document is accepted exactly when JSON.parse accepts it", () => {
  const options = { encoding: "utf-8", allowInvalidUtf8: true, allowLoneSurrogates: true };
  fc.assert(
    fc.property(mutated(document), (bytes) => {
      let expected: unknown;
      try {
        expected = JSON.parse(text(bytes));
      } catch {
        expect(validate(bytes, options)).toBeInstanceOf(JsonError);
        return;
      }
      expect(trace(new Decoder(bytes, options)).at(-1).kind).toBe(1);
      expect(parse(bytes, { ...options, numbers: "number" })).toEqual(expected);
    }),
    cases(2000),
  );
});

describe("small integers", () => {
  const spellings = (length) =>
    length === 0
      ? [""]
      : spellings(length - 1).flatMap((head) => [..."019-.e,]}:/= "].map((unit) => head + unit));

  test.each(["[%]", '{"a":%}', "[%0]"])(
    "end where JSON.parse ends them, in %s",
    { tags: "slow" },
    (frame) => {
      const differing = spellings(3)
        .flatMap((rest) => [..."07-"].map((first) => frame.replace("%", first + rest)))
        .filter((json) => {
          const ours = validate(json) ? undefined : parse(json, { numbers: "number" });
          return JSON.stringify(ours) !== JSON.stringify(outcome(() => JSON.parse(json)).value);
        });
      expect(differing).toEqual([]);
    },
  );

  test.each([1, 2, 3])("obey a maxTokenBytes of %i", (maxTokenBytes) => {
    const fits = "7".repeat(maxTokenBytes);
    expect(validate(`[${fits},0,0]`, { maxTokenBytes })).toBeUndefined();
    expect(validate(`[${fits}7,0,0]`, { maxTokenBytes })).toMatchObject({
      code: "limit-exceeded",
      offset: 1,
    });
  });
});
