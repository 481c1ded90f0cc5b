import fc from "fast-check";
import { Decoder, EncodedText, Encoder, writeValue } from "pulljson";
import { expect, test } from "vitest";
import { thrown } from "../../support/tokens.js";

const step = (key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;

const NAME_WRITERS = [
  (encoder, name) => encoder.writeName(name),
  (encoder, name) => new EncodedText(name).writeName(encoder),
  (encoder, name) => {
    const decoder = new Decoder(JSON.stringify({ [name]: 0 }), { allowLoneSurrogates: true });
    decoder.read();
    encoder.writeToken(decoder.read());
  },
];

/** Things that must leave the pointer as it is. */
const INTERLUDES = [
  () => {},
  (encoder) => encoder.take(),
  (encoder) => thrown(() => writeValue(encoder, { a: [new Map()] })),
  (encoder) => thrown(() => encoder.writeRaw('{"a":[1,2,')),
  (encoder) =>
    thrown(() =>
      encoder.atomically(() => {
        encoder.endArray();
        encoder.writeName("other");
        encoder.startObject();
        throw new Error("undone");
      }),
    ),
];

const names = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom('"', "~/", "0", "<\ud800"));
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: "medium" },
    fc.oneof(fc.integer(), fc.string()),
    fc.array(tie("tree"), { maxLength: 4 }),
    fc.dictionary(names, tie("tree"), { maxKeys: 4 }),
  ),
}));
const options = fc.record({
  indent: fc.nat(2),
  escapeHtml: fc.boolean(),
  multipleValues: fc.boolean(),
  allowLoneSurrogates: fc.constant(true),
  prefix: fc.constant(Uint8Array.of(0x22)),
});

test("pointer is that of the value that is due, or of the object where a name is due", () => {
  fc.assert(
    fc.property(tree, options, fc.infiniteStream(fc.nat()), (root, settings, dice) => {
      const encoder = new Encoder(settings);
      const pick = (list) => list[dice.next().value % list.length];
      function check(pointer) {
        pick(INTERLUDES)(encoder);
        expect(encoder.pointer()).toBe(pointer);
      }
      function write(value, pointer) {
        check(pointer);
        if (pick([true, false, false, false, false])) {
          if (pick([true, false])) writeValue(encoder, value);
          else encoder.writeRaw(JSON.stringify(value));
        } else if (Array.isArray(value)) {
          encoder.startArray();
          for (const [index, item] of value.entries()) write(item, pointer + step(index));
          expect(encoder.pointer()).toBe(pointer + step(value.length));
          encoder.endArray();
        } else if (typeof value === "object") {
          encoder.startObject();
          for (const [name, item] of Object.entries(value)) {
            check(pointer);
            pick(NAME_WRITERS)(encoder, name);
            write(item, pointer + step(name));
          }
          new EncodedText("last").writeMember(encoder, 1);
          check(pointer);
          encoder.endObject();
        } else if (typeof value === "string") {
          encoder.writePiece(value, false);
          check(pointer);
          encoder.writePiece("", true);
        } else encoder.writeIntArray([value, value]);
      }
      write(root, "");
      expect(encoder.pointer()).toBe("");
    }),
  );
});

test("reset starts again at the root", () => {
  const encoder = new Encoder();
  encoder.startArray();
  encoder.writeNull();
  encoder.reset();
  encoder.startArray();
  expect(encoder.pointer()).toBe("/0");
});
