import { afterEach, expect, test, vi } from "vitest";

const { isWellFormed } = String.prototype;

afterEach(() => {
  vi.unstubAllGlobals();
  Object.defineProperty(String.prototype, "isWellFormed", { value: isWellFormed });
});

async function loadWithBuffer(buffer) {
  // Loading modules needs the real Buffer, so only the feature test is shown the other one.
  vi.resetModules();
  await import("../../../src/core/bytes/host.js");
  vi.resetModules();
  const real = Buffer;
  Object.defineProperty(globalThis, "Buffer", {
    configurable: true,
    get: () => (new Error().stack.includes("findBufferMethods") ? buffer : real),
  });
  const loaded = await import("pulljson");
  vi.stubGlobal("Buffer", real);
  // The real `parse` would give a whole input to `JSON.parse`, and not convert it string by string.
  return { ...loaded, parse: (bytes) => loaded.readValue(new loaded.Decoder(bytes)) };
}

const strictPolyfill = { prototype: { utf8Write: () => JSON.parse("not my class") } };

test.each([undefined, strictPolyfill])(
  "the portable path works where Buffer is %o",
  async (buffer) => {
    const { parse, stringify } = await loadWithBuffer(buffer);
    Object.defineProperty(String.prototype, "isWellFormed", { value: undefined });
    const decode = vi.spyOn(TextDecoder.prototype, "decode");

    const value = ["plain ".repeat(20), "line\n".repeat(20), "\ufeffé語🦊".repeat(20)];
    const json = Buffer.from(JSON.stringify(value));
    const shared = new Uint8Array(new SharedArrayBuffer(json.length));
    shared.set(json);
    expect(parse(shared)).toEqual(value);
    expect(decode).toHaveBeenCalledTimes(3);
    expect(stringify(value)).toBe(JSON.stringify(value));
    expect(() => stringify("\ud800".repeat(50))).toThrow(RangeError);
    decode.mockRestore();
  },
);

test("a TextDecoder is given no resizable buffer, and is replaced in time", async () => {
  const { parse } = await loadWithBuffer(undefined);
  const totals = new Map();
  vi.stubGlobal(
    "TextDecoder",
    class extends TextDecoder {
      decode(bytes) {
        if (bytes.buffer.resizable) throw new TypeError("resizable");
        totals.set(this, (totals.get(this) ?? 0) + bytes.length);
        return super.decode(bytes);
      }
    },
  );
  const text = "a".repeat(2 ** 20);
  const bytes = new Uint8Array(new ArrayBuffer(text.length + 2, { maxByteLength: 2 ** 21 }));
  bytes.set(Buffer.from(`"${text}"`));
  for (let count = 0; count < 65; count++) expect(parse(bytes) === text).toBe(true);
  expect([...totals.values()]).toEqual([2 ** 26, 2 ** 20]);
});

test.each([
  ["22.7.0", 0],
  ["22.8.0", 1],
])("on Node %s, utf8Write gets %i long strings", async (node, calls) => {
  const claimed = { ...process.versions, node };
  const versions = vi.spyOn(process, "versions", "get").mockReturnValue(claimed);
  const { latin1Slice, ucs2Slice, utf8Slice } = Buffer.prototype;
  const utf8Write = vi.fn(Buffer.prototype.utf8Write);
  const prototype = { latin1Slice, ucs2Slice, utf8Slice, utf8Write };
  const { stringify } = await loadWithBuffer({ prototype }).finally(() => versions.mockRestore());
  utf8Write.mockClear();
  expect(stringify("é".repeat(200))).toBe(`"${"é".repeat(200)}"`);
  expect(utf8Write).toHaveBeenCalledTimes(calls);
});
