import { Decoder, Encoder, validate } from "pulljson";
import { expect, test } from "vitest";
import { lines, list } from "./folder.js";

function bitsOf(value, width) {
  const bytes = Buffer.alloc(width / 8);
  if (width === 32) bytes.writeFloatBE(value);
  else bytes.writeDoubleBE(value);
  return bytes.toString("hex");
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

test.each(list("floats", /\.txt$/))("floats/%s", (name) => {
  let checked = 0;
  for (const line of lines("floats", name)) {
    const [, bits32, bits64, text] = line.split(" ");
    expect(validate(text) === undefined, text).toBe(JSON_NUMBER.test(text));
    if (!JSON_NUMBER.test(text)) continue;
    // The kernel takes only a number that it sees the end of.
    const token = new Decoder(`${text}\n`).read();
    const found = [32, 64].map((width) => bitsOf(token.float(width) ?? Infinity, width));
    expect(found, text).toEqual([bits32.toLowerCase(), bits64.toLowerCase()]);
    checked++;
  }
  expect(checked).toBeGreaterThan(0);
});

test("protobuf-go/numbers.jsonl", () => {
  for (const line of lines("protobuf-go", "numbers.jsonl")) {
    const { text, corrected: _, ...expected } = JSON.parse(line);
    // The kernel takes only a number that it sees the end of.
    const token = new Decoder(`${text}\n`).read();
    const found = { written32: null, written64: null };
    for (const bits of [8, 16, 32, 64]) {
      found[`int${bits}`] = token.int(bits)?.toString() ?? null;
      found[`uint${bits}`] = token.uint(bits)?.toString() ?? null;
    }
    for (const bits of [32, 64]) {
      const value = token.float(bits);
      found[`float${bits}`] = value === undefined ? null : bitsOf(value, 64);
      if (value === undefined) continue;
      const encoder = new Encoder();
      encoder.writeFloat(value, bits);
      found[`written${bits}`] = encoder.toString();
    }
    expect(found, text).toEqual(expected);
  }
});
