import fc from "fast-check";
import { Decoder, format, Kind } from "pulljson";
import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { chunkSizes, decoderOptions, indents, mutated } from "../support/documents.js";
import { anyCase, codecAndValue } from "./arbitraries.js";
import { everyWay, outcome, text } from "./support.js";

function* inChunks(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length] + (turn % 2);
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

/** The JSON of the next value, with the members of each object passed through `change`. */
function rewrite(decoder, change) {
  const token = decoder.read();
  if (!(token.kind & (Kind.ArrayOpen | Kind.ObjectOpen))) return token.rawString();
  const items = [];
  while (!decoder.accept(Kind.ArrayClose | Kind.ObjectClose)) {
    const name = decoder.accept(Kind.Name);
    items.push((name ? `${name.rawString()}:` : "") + rewrite(decoder, change));
  }
  return token.kind === Kind.ArrayOpen ? `[${items}]` : `{${change(items)}}`;
}

test("decode after encode is the identity, at any indent and chunking", () => {
  fc.assert(
    fc.property(
      codecAndValue,
      indents,
      fc.boolean(),
      chunkSizes,
      ([codec, value], indent, escapeHtml, sizes) => {
        const bytes = everyWay(codec, (form) => form.encode(value, { indent, escapeHtml })).value;
        expect(text(bytes)).toBe(text(format(codec.encode(value), { indent, escapeHtml })));
        expect(everyWay(codec, (form) => form.decode(bytes))).toEqual({ value });
        expect(everyWay(codec, (form) => form.decode(inChunks(bytes, sizes)))).toEqual({ value });
      },
    ),
  );
});

test("the order of members makes no difference", () => {
  fc.assert(
    fc.property(codecAndValue, ([codec, value]) => {
      const json = rewrite(new Decoder(codec.encode(value)), (members) => members.reverse());
      expect(everyWay(codec, (form) => form.decode(json))).toEqual({ value });
    }),
  );
});

const CHANGES = [
  (members) => members,
  (members) => members.reverse(),
  (members) => members.slice(1),
  (members) => [...members, ...members.slice(-1)],
  (members) => ['"other":[{"a":1}]', ...members],
];

const damaged = fc
  .tuple(codecAndValue, fc.constantFrom(...CHANGES))
  .chain(([[codec, value], change]) => {
    const json = rewrite(new Decoder(codec.encode(value)), change);
    return mutated(fc.constant(json)).map((bytes) => [codec, bytes]);
  });

test("every way of reading agrees on a damaged document", () => {
  const names = new Set();
  fc.assert(
    fc.property(
      damaged,
      fc.option(decoderOptions, { nil: undefined, freq: 2 }),
      chunkSizes,
      ([codec, bytes], options, sizes) => {
        const whole = everyWay(codec, (form) => form.decode(bytes, options));
        const chunked = everyWay(codec, (form) => form.decode(inChunks(bytes, sizes), options));
        // Only chunked input limits what is held.
        if (options?.maxTokenBytes !== 20) expect(chunked).toEqual(whole);
        names.add(whole.error?.name);
      },
    ),
  );
  expect(names).toEqual(new Set([undefined, "JsonError"]));
});

test("tryDecode agrees in every way, and starts with what decode throws", () => {
  const summary = (form, input) => {
    const { value, errors } = c.tryDecode(form, input);
    return errors ? { messages: errors.map(({ message }) => message) } : { value };
  };
  const foreign = fc
    .tuple(anyCase, codecAndValue)
    .map(([{ codec }, [other, value]]) => [codec, other.encode(value)]);
  fc.assert(
    fc.property(fc.oneof(damaged, foreign), chunkSizes, ([codec, bytes], sizes) => {
      const whole = everyWay(codec, (form) => summary(form, bytes)).value;
      expect(everyWay(codec, (form) => summary(form, inChunks(bytes, sizes))).value).toEqual(whole);
      const { value, error } = outcome(() => codec.decode(bytes));
      expect([whole.value, whole.messages?.[0]]).toEqual([value, error?.message]);
    }),
  );
});

test("firstOf gives what the first of its codecs that succeeds gives alone", () => {
  fc.assert(
    fc.property(anyCase, codecAndValue, anyCase, (before, [own, value], after) => {
      const codecs = [before.codec, after.codec, own];
      const bytes = own.encode(value);
      const expected = codecs.map((it) => outcome(() => it.decode(bytes))).find((it) => !it.error);
      expect(everyWay(c.firstOf(codecs), (form) => form.decode(bytes))).toEqual(expected);
      const written = codecs
        .map((it) => outcome(() => text(it.encode(value))))
        .find((it) => !it.error);
      expect(everyWay(c.firstOf(codecs), (form) => text(form.encode(value)))).toEqual(written);
    }),
  );
});

test("every way agrees on the values and the documents of another codec", () => {
  fc.assert(
    fc.property(anyCase, codecAndValue, ({ codec }, [other, value]) => {
      const bytes = other.encode(value);
      expect([undefined, "JsonError"]).toContain(
        everyWay(codec, (form) => form.decode(bytes)).error?.name,
      );
      const written = everyWay(codec, (form) => form.encode(value));
      if (written.error) expect(written.error.message).toMatch(/ \(at .+\)$/s);
      else expect(outcome(() => codec.decode(written.value)).error).toBeUndefined();
    }),
  );
});
