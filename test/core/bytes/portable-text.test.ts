import fc from "fast-check";
import { expect, test } from "vitest";
import { putUtf8, textOfUtf8, textOfUtf16 } from "../../../src/core/bytes/portable-text.js";

const units = fc.oneof(fc.nat(0x7f), fc.nat(0xffff), fc.integer({ min: 0xdbfe, max: 0xdc01 }));
const texts = fc.array(units).map((codes) => String.fromCharCode(...codes));
const long = `\ufeff${"aé語🦊".repeat(3000)}`;

test("UTF-8 is decoded as by TextDecoder, bad bytes too", () => {
  const host = new TextDecoder("utf-8", { ignoreBOM: true });
  const edges = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xc2, 0xe0, 0xed, 0xf0, 0xf4);
  fc.assert(
    fc.property(fc.array(fc.oneof(edges, fc.nat(255))), (list) => {
      const bytes = Uint8Array.from(list);
      expect(textOfUtf8(bytes)).toBe(host.decode(bytes));
    }),
  );
  expect(textOfUtf8(Buffer.from(long))).toBe(long);
});

test("UTF-8 is written as by TextEncoder, and UTF-16 keeps every unit", () => {
  const check = (text) => {
    const room = new Uint8Array(3 * text.length);
    expect(room.subarray(0, putUtf8(room, text))).toEqual(new TextEncoder().encode(text));
    expect(textOfUtf16(Buffer.from(`${text}rest`, "utf16le"), 2 * text.length)).toBe(text);
  };
  fc.assert(fc.property(texts, check), { examples: [[long]] });
});
