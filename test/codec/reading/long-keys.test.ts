import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

const PIECE = "a".repeat(16_383);
const TEXTS = ["", "a", "b", PIECE, `${PIECE}a`, `${PIECE}b`].map((end) => PIECE + end);

test("long strings repeat just when they are equal", () => {
  const Texts = c.set(c.string());
  expect(Texts.decode(JSON.stringify(["", "a", ...TEXTS])).size).toBe(8);
  TEXTS.forEach((text, index) => {
    const json = JSON.stringify([...TEXTS, text]);
    expect(() => Texts.decode(json)).toThrow(`repeats the one at ${index} (at /6)`);
  });
});

test("no string that V8 would not hash is looked up to find a repeat", () => {
  const Unique = fromJsonSchema({ uniqueItems: true });
  const entries = new Map(TEXTS.map((text) => [text, 1]));
  const spies = [vi.spyOn(Map.prototype, "get"), vi.spyOn(Set.prototype, "has")];
  Unique.decode(Unique.encode(TEXTS));
  c.set(c.string()).decode(JSON.stringify(TEXTS));
  c.map(c.string(), c.int()).encode(entries);
  const lengths = spies.flatMap((spy) => spy.mock.calls.map(([key]) => key?.length ?? 0));
  expect(Math.max(...lengths)).toBe(PIECE.length);
});
