import { ok, deepStrictEqual as same } from "node:assert";
import fc from "fast-check";
import { ANY, Decoder, format, JsonError, Kind, readValue, validate } from "pulljson";
import { StreamDecoder, select, selectSync } from "pulljson/stream";
import {
  chunkSizes,
  commentedDocument,
  compactDocument,
  decoderOptions,
  document,
  mutated,
} from "../support/documents.js";
import {
  chunked,
  encodeAs,
  outcome,
  pushing,
  summarize,
  summarizeError,
  text,
  trace,
} from "../support/tokens.js";
import { fuzz } from "./budget.js";
import { referenceValues } from "./reference.js";

const one = fc.oneof(compactDocument, document, commentedDocument);
const texts = fc.oneof(
  one,
  fc
    .tuple(one, fc.constantFrom("", "\n", ","), fc.oneof(one, fc.constant("")))
    .map((parts) => parts.join("")),
  one.map((json) => json.replace(/(?<![[{])[\]}]/, ",$&")),
);
const inputs = mutated(texts);

/** The same, at the end of enough valid input to fill several windows. */
const longInputs = fc
  .tuple(one, inputs, fc.integer({ min: 3000, max: 20_000 }))
  .map(([item, tail, size]) => {
    const head = `{"é":[${`${item},`.repeat(Math.ceil(size / item.length))}`;
    return new Uint8Array(Buffer.concat([Buffer.from(head), tail, Buffer.from("]}")]));
  });

function valuesOf(input, options) {
  const decoder = new Decoder(input, options);
  const values = [];
  while (decoder.peek().kind !== Kind.EOF) values.push(readValue(decoder, { numbers: "number" }));
  return values;
}

fuzz("options against a reference", [inputs, decoderOptions], (bytes, all) => {
  // JSON.parse, and so the reference, cannot give NaN.
  const options = { ...all, encoding: "utf-8", maxTokenBytes: undefined, allowNonFinite: false };
  const expected = outcome(() => referenceValues(bytes, options));
  const error = validate(bytes, options);
  same(error === undefined, !expected.error);
  if (error) return;
  same(valuesOf(bytes, options), expected.value);
  same(
    referenceValues(format(bytes, { ...options, indent: 1 }), {
      ...options,
      allowInvalidUtf8: false,
      allowControlCharacters: false,
    }),
    expected.value,
  );
});

const encoded = fc
  .tuple(inputs, fc.constantFrom("utf-16le", "utf-16be", "utf-32le", "utf-32be"), fc.nat(3))
  .map(([bytes, encoding, cut]) =>
    encodeAs(text(bytes), encoding).subarray(0, cut === 1 ? -1 : undefined),
  );

fuzz(
  "chunkings and encodings against whole input",
  [fc.oneof(inputs, encoded), chunkSizes, decoderOptions],
  (bytes, sizes, options) => {
    const expected = trace(new Decoder(bytes, options));
    same(trace(new Decoder(chunked(bytes, sizes), options)), expected);
    const decoder = new StreamDecoder(options);
    same(trace(decoder, pushing(decoder, chunked(bytes, sizes))), expected);
    ok(validate(bytes, options)?.frame().split("\n").length !== 1);
  },
);

const NAMES = ["a", "é", ""];
const script = fc.array(
  fc.constantFrom("read", "read", "read", "peek", "skip", "skipTo", "extract", "clone"),
  { minLength: 1 },
);

/** Repeats a script to the end of the input, or to a syntax error. */
function play(start, actions, call = (decoder, method) => decoder[method](NAMES)) {
  const log = [];
  let decoder = start;
  for (let turn = 0; log.at(-1)?.kind !== Kind.EOF; turn++) {
    const action = [...actions, "read"][turn % (actions.length + 1)];
    const { value, error } = outcome(() => action !== "clone" && call(decoder, action));
    if (error) {
      log.push(summarizeError(error));
      if (error.code !== "unexpected-kind") break;
    } else if (action === "clone") decoder = decoder.clone?.() ?? decoder;
    else if (action === "extract") log.push(trace(value));
    else if (action.startsWith("skip"))
      log.push([
        value === true ? undefined : value,
        decoder.depth,
        decoder.offset,
        decoder.pointer(),
      ]);
    else log.push(summarize(value, decoder));
  }
  return log;
}

fuzz(
  "mixed calls on long input against whole input",
  [longInputs, chunkSizes, decoderOptions, script],
  (bytes, sizes, all, actions) => {
    // A value's length is limited on chunked input only.
    const options = { ...all, allowComments: true, maxTokenBytes: undefined };
    const expected = play(new Decoder(bytes, options), actions);
    same(play(new Decoder(chunked(bytes, sizes), options), actions), expected);
    const decoder = new StreamDecoder(options);
    const call = pushing(decoder, chunked(bytes, sizes));
    same(
      play(decoder, actions, (_, method) => call(method, NAMES)),
      expected,
    );
  },
);

const paths = fc.array(fc.array(fc.constantFrom(ANY, ANY, "é", "a", 0, 1), { maxLength: 4 }), {
  maxLength: 3,
});

fuzz(
  "select against selectSync and validate",
  [fc.oneof(inputs, longInputs), chunkSizes, paths],
  async (bytes, sizes, wanted) => {
    const options = { allowComments: true };
    const [whole, pushed] = await Promise.all(
      [selectSync(bytes, wanted, options), select(chunked(bytes, sizes), wanted, options)].map(
        async (run) => {
          const matches = [];
          try {
            for await (const match of run) matches.push(match);
          } catch (error) {
            ok(error instanceof JsonError);
            same(error.message, validate(bytes, options).message);
            matches.push({ index: error.offset });
          }
          return matches.map(({ index, path, decoder }) => [
            index,
            path,
            decoder && trace(decoder),
          ]);
        },
      ),
    );
    same(pushed, whole);
  },
);
