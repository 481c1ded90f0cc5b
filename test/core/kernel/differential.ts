// The same calls with and without the kernel must show the same. Unit tests and the fuzzer share this.
import { deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { ANY, Decoder, format, Kind, parse, readValue, validate } from "pulljson";
import { StreamDecoder, selectSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import {
  chunkSizes,
  commentedDocument,
  compactDocument,
  decoderOptions,
  document,
  indents,
  mutated,
  numberText,
} from "../../support/documents.js";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { chunked, pushing, summarize, summarizeError, text, trace } from "../../support/tokens.js";

const one = fc.oneof(compactDocument, compactDocument, document, commentedDocument);
const several = fc.array(one, { minLength: 1, maxLength: 6 });
const texts = fc.oneof(
  one,
  several.map((items) => `[${items}]`),
  several.map((items) => items.join("\n")),
  fc
    .tuple(one, fc.nat(80))
    .map(([item, depth]) => `${'{"a":[1,'.repeat(depth)}${item}${"]}".repeat(depth)}`),
  fc
    .tuple(one, one)
    .map(
      ([item, last]) => `{"é":[${`${item},\r\n`.repeat(Math.ceil(5000 / item.length))}${last}]}`,
    ),
  fc
    .array(fc.oneof(numberText, fc.constant("1e999")))
    .map((items) => `{"a":[${items}],"b":[[${items}]]}`),
);

const tunings = fc.oneof(
  fc.constantFrom(TUNINGS.forced, TUNINGS.small, { compileAt: 0 }),
  fc.record({
    compileAt: fc.constant(0),
    minRun: fc.integer({ min: 1, max: 20 }),
    minSlice: fc.integer({ min: 1, max: 40 }),
    maxSlice: fc.integer({ min: 40, max: 400 }),
    entries: fc.integer({ min: 1, max: 40 }),
    maxRest: fc.nat(50),
  }),
);

const shared = [
  fc.oneof(
    texts.map((json) => Buffer.from(json)),
    mutated(texts),
  ),
  fc.oneof(fc.constant({ multipleValues: true }), decoderOptions),
  fc.option(chunkSizes),
  tunings,
];

/** The result of an action, or all that can be seen of its error. */
function attempt(action) {
  try {
    return action();
  } catch (error) {
    return summarizeError(error);
  }
}

function compare(observe) {
  return (bytes, options, sizes, tuning, ...rest) => {
    const input = () => (sizes ? chunked(bytes, sizes) : bytes);
    const expected = observe(input, { ...options, wasm: false }, ...rest);
    same(
      withTuning(tuning, () => observe(input, options, ...rest)),
      expected,
    );
  };
}

const NAMES = ["a", "", "é"];
const exactly = (token, decoder) => [summarize(token, decoder), token.int(), token.bigint()];

/** What can be done with a decoder, each returning what it shows. */
const MOVES = {
  read: (decoder) => exactly(decoder.read(), decoder),
  peek: (decoder) => exactly(decoder.peek(), decoder),
  next: (decoder) => [decoder.next(), decoder.lastText(), decoder.lastInt()],
  skip: (decoder) => decoder.skip(),
  skipTo: (decoder) => decoder.skipTo(NAMES),
  pieces(decoder) {
    let joined = "";
    for (let last = false, text = ""; !last; joined += text) ({ text, last } = decoder.readPiece());
    // A string that was read in pieces leaves no text to compare.
    return [joined, decoder.offset, decoder.pointer(), decoder.next()];
  },
  raw: (decoder) => text(decoder.readRaw()),
  value: (decoder) => readValue(decoder),
  extract: (decoder) => trace(decoder.extract()),
  extractValue: (decoder) => readValue(decoder.extract(), { numbers: "raw" }),
  lookAhead(decoder) {
    const ahead = decoder.clone();
    return [ahead.read().rawString(), attempt(() => ahead.skip()), exactly(ahead.read(), ahead)];
  },
  interrupt: (_, options) =>
    parse('[{"b":"\\n","a":2.5},"another decoder"]', { wasm: options.wasm }),
};

function play(input, options, moves) {
  const decoder = new Decoder(input(), options);
  const kept = [];
  const seen = [];
  for (let turn = 0; turn < 200 && decoder.last().kind !== Kind.EOF; turn++) {
    seen.push(attempt(() => MOVES[moves[turn % moves.length]](decoder, options)));
    seen.push(attempt(() => exactly(decoder.last(), decoder)));
    kept.push(decoder.last());
  }
  // Tokens outlive the tape.
  return [
    seen,
    kept.map((token) => attempt(() => exactly(token, decoder))),
    attempt(() => decoder.skipTo([])),
  ];
}

function playPushed(input, options, methods) {
  const decoder = new StreamDecoder(options);
  const chunks = input();
  const call = pushing(decoder, chunks instanceof Uint8Array ? [chunks] : chunks);
  return Array.from({ length: 60 }, (_, turn) =>
    attempt(() => {
      const result = call(methods[turn % methods.length], NAMES);
      if (result instanceof Decoder) return trace(result);
      return result.kind ? exactly(result, decoder) : [result, decoder.offset, decoder.pointer()];
    }),
  );
}

function useLayers(input, options, indent, numbers) {
  const paths = [[ANY], ["a", 1], [ANY, ANY, "a"]];
  const error = validate(input(), options);
  return [
    error && summarizeError(error),
    attempt(() => parse(input(), { ...options, numbers })),
    attempt(() => text(format(input(), { ...options, indent }))),
    attempt(() => parseTree(input(), options).toString()),
    attempt(() =>
      Array.from(selectSync(input(), paths, options), ({ path, decoder }) => [
        path,
        attempt(() => readValue(decoder)),
        decoder.pointer(),
        decoder.offset,
      ]),
    ),
  ];
}

const sequenceOf = (names) => fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 12 });

/** Each property has a name, its arbitraries and its check. */
export const PROPERTIES = [
  ["tokens", shared, compare((input, options) => trace(new Decoder(input(), options)))],
  [
    "any calls",
    [...shared, sequenceOf(["read", "read", "read", ...Object.keys(MOVES)])],
    compare(play),
  ],
  [
    "pushed input",
    [...shared, sequenceOf(["read", "read", "peek", "skip", "skipTo", "extract"])],
    compare(playPushed),
  ],
  ["layers", [...shared, indents, fc.constantFrom("auto", "number", "raw")], compare(useLayers)],
];
