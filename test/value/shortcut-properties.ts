// `parse` through the host must agree with the scanner, and joined strings with the writer of bytes.
// Unit tests and the fuzzer share this.
import { deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { parse, stringify } from "pulljson";
import { HOST } from "../../src/value/join-strings.js";
import { awkwardValue } from "../support/awkward-values.js";
import {
  compactDocument,
  decoderOptions,
  document,
  indents,
  mutated,
  numberText,
  plainValue,
} from "../support/documents.js";
import { TUNINGS, withTuning } from "../support/kernel.js";

/** The result of an action, or all that can be seen of its error. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { ...error, type: error.name, message: error.message };
  }
}

export const byHost = (input, options) =>
  withTuning(TUNINGS.host, () => parse(input, { ...options, wasm: false }));
export const byScanner = (input, options) => withTuning(TUNINGS.off, () => parse(input, options));

export function expectSameParse(input, options) {
  const [found, expected] = [byHost, byScanner].map((read) => outcome(() => read(input, options)));
  same(found, expected);
  // The comparison above ignores the order of members.
  if (!found.type) same(...[found, expected].map((it) => outcome(() => stringify(it))));
}

export function withJoining(isInterpreter, action) {
  const before = HOST.isInterpreter;
  HOST.isInterpreter = isInterpreter;
  try {
    return action();
  } finally {
    HOST.isInterpreter = before;
  }
}

/** A view of a value that notes each use of a plain object or array in it. A cycle stays one. */
function watched(value, uses, views = new Map()) {
  const isPlain = Array.isArray(value) || value?.constructor === Object;
  if (!isPlain || JSON.isRawJSON?.(value)) return value;
  const get = (target, key) => {
    uses.push(String(key));
    return watched(target[key], uses, views);
  };
  const ownKeys = (target) => uses.push("its keys") && Reflect.ownKeys(target);
  if (!views.has(value)) views.set(value, new Proxy(value, { get, ownKeys }));
  return views.get(value);
}

export function expectSameStringify(value, options) {
  const observe = () => {
    const uses = [];
    const writes = [value, watched(value, uses)].map((it) => outcome(() => stringify(it, options)));
    return { writes, uses };
  };
  same(withJoining(true, observe), withJoining(false, observe));
}

/** Tokens on either side of each line that the shortcut draws. */
const edge = fc.constantFrom(
  ...String.raw`9007199254740991 9007199254740992 -9007199254740991 -9007199254740992 -0 -0.0 1e99 1e308 1e309
  -1E+400 1e-400 1e0000000001 1e99999999999 0e999 12345678901234567.0 12345678901234567e0 012345678901234567
  -01 1. 2.e3 -.1 1e NaN "\u0000" "\u000012345678901234567" "a\u0000" "\\u0000" "\ud800" "\udc00\ud800"
  "\uD83E\uDD8A" "\\ud800" "\ud83e\\udd8a" ":12345678901234567," "\":12345678901234567,\"" "[[{" "__proto__"`.split(
    /\s+/,
  ),
  ...[100, 101, 310, 10_001].map((digits) => "9".repeat(digits)),
  `${"9".repeat(310)}.5`,
  ...["\ud800", "\ud83e\\udd8a", "\\ud83e\udd8a", "\ufffd", "\t"].map((text) => `"${text}"`),
);

const nested = (item, depth) => `${"[".repeat(depth)}${item}${"]".repeat(depth)}`;
const depths = fc.constantFrom(0, 0, 0, 1, 62, 63, 64, 65, 70, 935, 998, 999, 1000);
const item = fc.tuple(fc.oneof(edge, edge, numberText, compactDocument), depths);
const name = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom('"a"', '"a"', '"__proto__"', '"1"') },
  edge,
);
const members = fc.array(fc.tuple(name, item), { maxLength: 3 });
const texts = fc.oneof(
  document,
  item.map((it) => nested(...it)),
  edge.map((token) => `[12345678901234567890,${token}]`),
  edge.map((token) => `{${token}:1}`),
  members.map((list) => `{${list.map(([name, it]) => `${name}:${nested(...it)}`)}}`),
  fc
    .array(fc.oneof(numberText, edge), { maxLength: 3 })
    .map((items) => `[${"0,".repeat(254)}${items}]`),
);

const numbers = fc.constantFrom("auto", "auto", "auto", "number", "raw");
const parseOptions = fc.oneof(
  fc.record({ numbers, maxDepth: fc.constantFrom(1000, 1000, 64, 66, Infinity) }),
  decoderOptions,
);

const awkwardText = fc.string({
  unit: fc.constantFrom(...'a"\\\n\x7f<é🦊\u2028', "\ud800", "\udc00"),
});
const leaf = fc.oneof(
  awkwardValue,
  plainValue,
  awkwardText,
  fc.double(),
  fc.bigInt(),
  fc.dictionary(awkwardText, awkwardValue, { maxKeys: 3 }),
);

/** Values at some depth, which now and then lead back to a container around them. */
const values = fc
  .tuple(fc.array(leaf, { maxLength: 3 }), fc.nat(40), fc.option(fc.nat(40), { freq: 2 }))
  .map(([items, depth, back]) => {
    const path = [[...items]];
    while (path.length <= depth)
      path.push(path.length % 2 ? { a: path.at(-1), b: 1 } : [0, path.at(-1)]);
    if (back !== null && back <= depth) path[0].push(path[back]);
    return path.at(-1);
  });

const stringifyOptions = fc.record(
  {
    indent: indents,
    allowLoneSurrogates: fc.boolean(),
    nonFinite: fc.constantFrom("error", "null", "string"),
    maxDepth: fc.constantFrom(1000, 1000, 0, 3, 35),
    escapeHtml: fc.constantFrom(false, false, false, true),
    multipleValues: fc.constantFrom(false, false, false, true),
    prefix: fc.constantFrom(undefined, undefined, undefined, Uint8Array.of(0x20)),
    replacer: fc.constantFrom(undefined, undefined, undefined, ["a"]),
  },
  { requiredKeys: [] },
);

/** Each property has a name, its arbitraries and its check. */
export const PROPERTIES = [
  [
    "parse through the host, against the scanner",
    [
      fc.oneof(
        texts,
        mutated(texts),
        mutated(texts).map((bytes) => Buffer.from(bytes).toString()),
      ),
      parseOptions,
    ],
    expectSameParse,
  ],
  [
    "joined strings, against the writer of bytes",
    [fc.oneof(leaf, values), fc.option(stringifyOptions, { nil: undefined })],
    expectSameStringify,
  ],
];
