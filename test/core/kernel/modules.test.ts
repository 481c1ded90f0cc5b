import { Decoder, Kind, parse } from "pulljson";
import { expect, test } from "vitest";
import { Area, Size } from "../../../src/core/kernel/memory-map.js";
import { loadTape } from "../../../src/core/kernel/tape.js";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { utf8 } from "../../support/tokens.js";

test("the table has the first 64 bits of every power of ten, rounded down", () => {
  const exact = Array.from({ length: 2 * Size.Powers }, (_, index) => {
    const power = 10n ** BigInt(Math.abs(index - Size.Powers));
    const scaled = index < Size.Powers ? (1n << 512n) / power : power << 64n;
    return BigInt(`0b${scaled.toString(2).slice(0, 64)}`);
  });
  const table = new BigUint64Array(loadTape().bytes.buffer, Area.Powers, exact.length);
  expect([...table]).toEqual(exact);
});

test("strings are made with the JS String Builtins wherever Node has them", () => {
  const major = Number.parseInt(process.versions.node, 10);
  // The versions in between have them behind a flag, or in part.
  if (major <= 20) expect(loadTape().strings).toBeUndefined();
  if (major >= 24) expect(loadTape().strings.fromAscii(Area.Repeats + 16 * 0x61, 3)).toBe("aaa");
});

test.each(["a", "é", "\n", "\ufeff", "🦊"])("strings of every length are read: %j", (first) => {
  const strings = Array.from(
    { length: 300 },
    (_, length) => first + "xyz".repeat(100).slice(0, length),
  );
  strings.push("", first.padEnd(Size.Slice - 16, "z"));
  const bytes = utf8(JSON.stringify(strings));
  withTuning(TUNINGS.forced, () => {
    expect(parse(bytes)).toEqual(strings);
    const decoder = new Decoder(bytes);
    decoder.expect(Kind.ArrayOpen);
    expect(strings.map(() => decoder.read().parsedString())).toEqual(strings);
  });
});
