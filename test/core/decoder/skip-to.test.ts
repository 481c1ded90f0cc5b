import fc from "fast-check";
import { Decoder, Kind } from "pulljson";
import { StreamDecoder } from "pulljson/stream";
import { expect, test } from "vitest";
import { chunkSizes, decoderOptions, documentsWith, mutated } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked, pushing, summarizeError, thrown } from "../../support/tokens.js";

// Names that are equal once unescaped, and names that agree in size and first byte.
const LONG = `i${"x".repeat(33)}`;
const spellings = ["", "id", "ix", "\\u0069d", "é", "\\u00e9", '\\"', "🦊", LONG];
const names = fc.subarray(["", "id", "ix", "é", '"', "🦊", LONG, "\\u0069d"]);
const documents = documentsWith(
  fc.constantFrom("", "", "", " ", "\n", " ".repeat(900)),
  fc.constantFrom(...spellings.map((spelling) => `"${spelling}"`)),
);

/** What `skipTo` must do, a token at a time. */
function readTo(decoder, wanted) {
  const { depth } = decoder;
  for (;;) {
    const token = decoder.read();
    if (token.kind === Kind.EOF || decoder.depth < depth) return -1;
    if (token.kind === Kind.Name && decoder.depth === depth && wanted.includes(token.name())) {
      return wanted.indexOf(token.name());
    }
  }
}

/** Reads once and then takes the steps, again and again, to EOF or an error. */
function play(decoder, steps, call) {
  const log = [];
  try {
    while (call("read").kind !== Kind.EOF) {
      for (const step of steps) {
        const result = Array.isArray(step) ? call("skipTo", step) : call(step).kind;
        log.push([result, decoder.depth, decoder.offset, decoder.pointer()]);
      }
    }
  } catch (error) {
    log.push(summarizeError(error));
  }
  return log;
}

test("skipTo ends where reading would, with any options, chunks and faults", () => {
  const inputs = mutated(fc.tuple(documents, documents).map(([a, b]) => `{"ix":${a},"id":${b}}`));
  const script = fc.array(fc.oneof(names, fc.constantFrom("read", "peek")), { maxLength: 4 });
  fc.assert(
    fc.property(inputs, script, chunkSizes, decoderOptions, (bytes, steps, sizes, options) => {
      const model = new Decoder(bytes, options);
      const expected = play(model, steps, (method, wanted) =>
        wanted ? readTo(model, wanted) : model[method](),
      );
      for (const input of [bytes, chunked(bytes, sizes)]) {
        const decoder = new Decoder(input, options);
        expect(play(decoder, steps, (method, wanted) => decoder[method](wanted))).toEqual(expected);
      }
      const pushed = new StreamDecoder(options);
      expect(play(pushed, steps, pushing(pushed, chunked(bytes, sizes)))).toEqual(expected);
    }),
    cases(400),
  );
});

test("only the names of the open object count, and a later skip passes them", () => {
  const decoder = new Decoder('[{"a":{"id":1},"\\u0069d":2,"b":3},{"id":4},5]');
  decoder.read();
  decoder.read();
  expect([decoder.skipTo(["b", "id"]), decoder.read().int()]).toEqual([1, 2]);
  expect([decoder.skipTo(["id"]), decoder.last().kind]).toEqual([-1, Kind.ObjectClose]);
  decoder.skip();
  expect(decoder.read().int()).toBe(5);
});

test.each([["id"], [[1]], [undefined]])("skipTo(%j) is refused, and consumes nothing", (wrong) => {
  const pushed = new StreamDecoder();
  pushed.push("[");
  for (const decoder of [new Decoder("[]"), pushed]) {
    expect(thrown(() => decoder.skipTo(wrong))).toBeInstanceOf(TypeError);
    expect(decoder.read().kind).toBe(Kind.ArrayOpen);
  }
});
