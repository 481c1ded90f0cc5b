import { afterEach, expect, test, vi } from "vitest";

const { isWellFormed } = String.prototype;

afterEach(() => {
  vi.unstubAllGlobals();
  Object.defineProperty(String.prototype, "isWellFormed", { value: isWellFormed });
});

const strictPolyfill = { prototype: { utf8Write: () => JSON.parse("not my class") } };

test.each([undefined, strictPolyfill])(
  "the portable path works where Buffer is %o",
  async (buffer) => {
    // Loading modules needs the real Buffer, so only the feature test is shown the other one.
    vi.resetModules();
    await import("../../../src/core/bytes/host.js");
    vi.resetModules();
    const real = Buffer;
    Object.defineProperty(globalThis, "Buffer", {
      configurable: true,
      get: () => (new Error().stack.includes("findBufferMethods") ? buffer : real),
    });
    const { parse, stringify } = await import("pulljson");
    vi.stubGlobal("Buffer", real);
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
