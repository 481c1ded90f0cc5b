import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { parse, RawNumber, stringify } from "pulljson";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadTape } from "../../src/core/kernel/tape.js";
import { DirectWriter } from "../../src/shared/writing/direct-writer.js";
import { isBuiltIn } from "../../src/value/built-in.js";
import { TUNINGS } from "../support/kernel.js";
import { cases } from "../support/seed.js";
import { steps } from "../support/steps.js";
import { utf8 } from "../support/tokens.js";
import {
  byHost,
  byScanner,
  expectSameParse,
  expectSameStringify,
  outcome,
  PROPERTIES,
  withJoining,
} from "./shortcut-properties.js";

afterEach(() => vi.restoreAllMocks());

test.each(PROPERTIES)("%s", (_, arbitraries, check) => {
  fc.assert(fc.property(...arbitraries, check), cases(1500));
});

const nested = (depth, item = "") => `${"[".repeat(depth)}${item}${"]".repeat(depth)}`;
const ID = "12345678901234567890";

describe("parse through the host", () => {
  const scans = (input, options) => steps(() => outcome(() => byHost(input, options))) > 0;

  test.each([
    ["a bare id", ` -${ID}\n`],
    ["ids", `[{"id": ${ID} },{"__proto__":${ID},"0":[${ID},9007199254740991,-0]}]`],
    ["large and small floats", `[1e308,-1E-400,${ID}.5,${ID}e0]`],
    ["digits in strings and names", `{"${ID}":"{\\"a\\":${ID},\\"b\\":1e999}"}`],
    ["escapes and pairs", '"\\ud83e\\uDD8A🦊\\n\\/a\\u0000\\\\ud800"'],
    ["a pair in a name", '{"🦊":1}'],
    ["a repeated name", `{"a":[${ID}],"b":1,"a":2}`],
    ["many containers", `[${Array(2000).fill("{}")}]`],
    ["many brackets in strings", `["${"[".repeat(2000)}"]`],
    ["deep nesting", nested(1000)],
  ])("reads %s with no scanner", (_, json) => {
    for (const input of [json, utf8(json)]) {
      for (const options of [
        {},
        { numbers: "number" },
        { allowComments: true, encoding: "utf-8" },
      ]) {
        expect(scans(input, options)).toBe(false);
        expectSameParse(input, options);
      }
    }
    expect(steps(() => byScanner(json))).toBeGreaterThan(0);
  });

  test.each([
    ["an overflow that a repeated name hides", '{"a":1e400,"a":1}'],
    ["a hidden integer that is too long", `{"a":${"9".repeat(10_001)},"a":1}`],
    ["hidden depth", `{"a":${nested(1000)},"a":1}`],
    ["hidden depth inside other depth", nested(60, `{"a":${nested(940)},"a":1}`)],
    ["a hidden lone surrogate", '{"a":"\\ud800","a":1}'],
    ["a raw lone surrogate", '"\ud800"'],
    ["an id in the place of a name", `{"a":1,${ID}:2}`],
    ["a string like a marked id", `["\\u0000${ID}",${ID}]`],
    ["a name with an escape", '{"\\n" :1}'],
    ["a deep id", nested(65, ID)],
    ["very many brackets", `["${"[".repeat(500_000)}"]`],
    ["a byte-order mark", utf8("\ufeff[1]")],
    ["UTF-16", Uint8Array.of(0x31, 0)],
    ["a bad byte", Uint8Array.of(0x22, 0xff, 0x22)],
    ["another encoding", utf8('"é"'), { encoding: "windows-1252" }],
    ["a limit on depth", "[[1]]", { maxDepth: 1 }],
    ["a limit on tokens", '"語語語"', { maxTokenBytes: 10 }],
    ["a rule", '{"a":1,"a":2}', { allowDuplicateNames: false }],
    ["raw numbers", "[1.0]", { numbers: "raw" }],
  ])("leaves %s to the scanner", (_, input, options) => {
    expect(scans(input, options)).toBe(true);
    expectSameParse(input, options);
  });

  test("leaves all to a kernel that is running", () => {
    const runs = vi.spyOn(loadTape(), "begin");
    steps(() => parse("[1]"), TUNINGS.host);
    expect(runs).toHaveBeenCalledOnce();
  });

  test("a string with more escapes than a regular expression can match is still read", {
    tags: "slow",
  }, () => {
    expect(byHost(`"${"\\n".repeat(8e6)}"`)).toHaveLength(8e6);
  });

  test("gives the host no input past its limit", () => {
    const read = (json) => steps(() => parse(json, { wasm: false }), { maxHostInput: 3 });
    expect([read("[1]"), read("[12]") > 0]).toEqual([0, true]);
  });

  test("keeps no input alive as the subject of the last match", () => {
    byHost(`[${ID}]`);
    expect(RegExp.input).toBe("");
  });

  test("reads nothing that an object only inherits", () => {
    // Options may be inherited, so this property has the name of one.
    const get = vi.fn();
    const json = `[${Array(50).fill(`{"a":${ID}}`)}]`;
    Object.defineProperty(Object.prototype, "filename", {
      get,
      set() {},
      enumerable: true,
      configurable: true,
    });
    const found = outcome(() => byHost(json));
    delete Object.prototype.filename;
    expect(found).toEqual({ value: Array(50).fill({ a: BigInt(ID) }) });
    expect(get.mock.calls.length).toBeLessThan(50);
  });

  test("does not use what a program has since put in place of JSON.parse", () => {
    vi.spyOn(JSON, "parse").mockReturnValue(0);
    const found = byHost("[1]");
    vi.restoreAllMocks();
    expect(found).toEqual([1]);
  });
});

describe("stringify in an interpreter", () => {
  const joined = (value, options) => withJoining(true, () => stringify(value, options));

  test("joins strings there, and only there", () => {
    const closes = vi.spyOn(DirectWriter.prototype, "close");
    const value = { a: [1n, -0, "é\n", null, undefined, new RawNumber("1.0")], b: {} };
    expect(joined(value)).toBe('{"a":[1,-0,"é\\n",null,null,1.0],"b":{}}');
    expect(joined([{ a: 1 }], { indent: 1 })).toBe('[\n {\n  "a": 1\n }\n]');
    expect(closes).not.toHaveBeenCalled();
    withJoining(false, () => stringify(value));
    expect(closes).toHaveBeenCalled();
  });

  test("reads each property once, also on the way to an error", () => {
    const get = vi.fn(() => Number.NaN);
    const value = [Object.defineProperty({}, "a", { get, enumerable: true })];
    expect(() => joined(value)).toThrow("cannot write NaN (at /0/a)");
    expect(get).toHaveBeenCalledOnce();
  });

  test("takes more names than it remembers, inherited ones, and calls from a toJSON", () => {
    expectSameStringify(
      Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [`n${at}`, at])),
    );
    expectSameStringify(Object.create({ inherited: 1 }));
    expectSameStringify([new RawNumber("1.0"), { toJSON: () => stringify([new RawNumber("2")]) }]);
  });

  test("does not use what a program has since put in place of JSON.stringify", () => {
    vi.spyOn(JSON, "stringify").mockReturnValue("0");
    const found = joined(["\n"]);
    vi.restoreAllMocks();
    expect(found).toBe('["\\n"]');
  });
});

describe("what was put in place of JSON's functions before the import", () => {
  const [{ text }] = buildSync({
    stdin: {
      contents: 'export { parse, stringify } from "../../src/index.ts";',
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    write: false,
    globalName: "pulljson",
  }).outputFiles;

  test.each([
    ["a function", "({ [name]: () => 0 })[name]"],
    ["a bound function", "({ [name]: () => 0 })[name].bind(null)"],
    ["a proxy", "new Proxy(JSON[name], { apply: () => 0 })"],
    ["nothing", "undefined"],
  ])("is not used if it is %s", (_, replacement) => {
    const script = `delete globalThis.WebAssembly;
      for (const name of ["parse", "stringify"]) JSON[name] = ${replacement};
      ${text}
      pulljson.stringify(pulljson.parse('["a"]'))`;
    expect(runInNewContext(script)).toBe('["a"]');
  });
});

test("a bound function is not taken for the host's own where its source text looks so, as in JavaScriptCore", () => {
  vi.spyOn(Function.prototype, "toString").mockReturnValue("function parse() { [native code] }");
  const found = [JSON.parse, JSON.parse.bind(JSON)].map((it) => isBuiltIn(it, "parse"));
  vi.restoreAllMocks();
  expect(found).toEqual([true, false]);
});
