import { expect, test } from "vitest";
import { Cursor, open, toSettings } from "../../../src/core/internal.js";
import { chunked, thrown, utf8 } from "../../support/tokens.js";

/** A floor below the top level. */
const TO_THE_END = -1;

function cursorOn(json, options, internal) {
  const settings = { ...toSettings(options), ...internal };
  return Cursor.open(open(chunked(utf8(json), [0x1_0000]), settings), settings);
}

test("a clone keeps the limit on skipped strings", () => {
  const json = `["${"a".repeat(1_400_000)}"]`;
  const skip = (internal) =>
    cursorOn(json, { maxTokenBytes: 1_300_000 }, internal).clone().advance(TO_THE_END);
  expect(skip({ maxSkippedBytes: Infinity })).toBe(true);
  expect(thrown(() => skip({})).code).toBe("limit-exceeded");
});

test("buffers are reused while tokens are read only if none is kept", () => {
  const json = `[${`"${"a".repeat(1000)}",`.repeat(800)}0]`;
  function countBuffers(internal) {
    const cursor = cursorOn(json, {}, internal);
    const buffers = new Set();
    do {
      cursor.next();
      buffers.add(cursor.scanner.window.bytes);
    } while (cursor.scanner.level.depth > 0);
    return buffers.size;
  }
  expect(countBuffers({})).toBe(Math.ceil(json.length / 0x1_0000));
  expect(countBuffers({ keepsNoTokens: true })).toBeLessThanOrEqual(3);
});
