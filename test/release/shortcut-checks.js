// `parse` may use the host's `JSON.parse`, and `stringify` may join strings. These checks compare each
// with the usual way on the host itself.
import { parse, RawNumber, stringify, stringifyBytes } from "pulljson";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { SUITE } from "./suite.js";

const ID = "12345678901234567890";
const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

/** What some host accepts wrongly, or what a repeated name could hide. Each character is one byte. */
const TOKENS = [
  ...`-01 1. 2.e3 -.1 +1 0x1 1e 1-1 -0 1e400 1e-400 2.2250738585072011e-308 ${ID} -${ID} 0${ID} ${ID}.5
    9007199254740991 9007199254740992 "\\ud800" "\\ud83e\\udd8a" "\\u0000${ID}" "\\x41" "\\'" "\xff" 'a'
    {"__proto__":${ID}} {${ID}:1} [1,] [,1] {"a":1,} [1}`.split(/\s+/),
  // After the first of these, some versions of V8 misread the name in the second.
  ...['{"h":[],"\\\\":0}', '{"h":[],"\\n":0}'],
  // Bytes that a lax decoder takes for UTF-8: too long a form, a surrogate, and too high a code point.
  ...['"\xc0\xaf"', '"\xe0\x80\xaf"', '"\xed\xa0\xbe\xed\xb6\x8a"', '"\xf4\x90\x80\x80"'],
  ...['"\t"', "\f1", "\xc2\xa01", "1 2", nested(600), nested(1000)],
];
const DOCUMENTS = TOKENS.flatMap((token) => [token, `{"a":${token},"a":1}`]);

const toBytes = (binary) => Uint8Array.from(binary, (it) => it.charCodeAt(0));

function outcome(action) {
  try {
    return action();
  } catch (error) {
    return `${error.name} ${error.code} ${error.message}`;
  }
}

/** The text of some bytes, or `undefined` if they are not UTF-8. */
function toText(binary) {
  try {
    return binary.includes("\0") ? undefined : decodeURIComponent(escape(binary));
  } catch {
    return undefined;
  }
}

/** Whether the host and the scanner differ on a document. Only the scanner reads chunks. */
function differs(binary) {
  const bytes = toBytes(binary);
  const inputs = [[bytes], bytes, toText(binary) ?? bytes];
  return ["auto", "number"].some((numbers) => {
    const read = (input) => [parse(input, { numbers, wasm: false })];
    const show = (input) =>
      outcome(() => stringify(read(input), { nonFinite: "string", maxDepth: 2000 }));
    return new Set(inputs.map(show)).size > 1;
  });
}

/** Both shortcuts use regular expressions, so the subject of the last match shows that they ran. */
function lastSubjectAfter(action) {
  /before/.test("before");
  action();
  return RegExp.input;
}

const cycle = { a: [] };
cycle.a.push(cycle);
const VALUES = [
  { a: [1n, -0, 1e21, 5e-324, 0.1, undefined], "é\n": '"\\\x7f\u2028🦊', b: {}, c() {} },
  [new Date(0), new RawNumber("1.0"), new String("a"), parse(nested(40))],
  ...[Number.NaN, "\ud800", { "\udc00": 1 }, new Map(), cycle].map((it) => ({ a: [it] })),
];

export const SHORTCUT_CHECKS = {
  "parse uses the host": () => [
    lastSubjectAfter(() => parse(toBytes(`[${ID}]`), { wasm: false })),
    "",
  ],
  "the host and the scanner": () => [DOCUMENTS.filter(differs), []],
  "a name with an escape in a published schema"() {
    // After this, some versions of V8 read the second name below as a backslash.
    JSON.parse('{"published":[],"\\\\":0}');
    const schema = fromJsonSchema(parse('{"enum":[{"published":[],"\\n":0},1]}'));
    return [Object.keys(toJsonSchema(schema).enum[0]), ["published", "\n"]];
  },
  JSONTestSuite: () => [Object.keys(SUITE).filter((name) => differs(SUITE[name])), []],
  "an interpreter joins strings": () => [
    lastSubjectAfter(() => stringify(["🦊"])) === "🦊",
    typeof WebAssembly !== "object",
  ],
  "text and bytes of stringify"() {
    const all = (write) =>
      VALUES.flatMap((value) => [0, 1].map((indent) => outcome(() => write(value, { indent }))));
    const fromBytes = (...args) => toText(String.fromCharCode(...stringifyBytes(...args)));
    return [all(stringify), all(fromBytes)];
  },
};
