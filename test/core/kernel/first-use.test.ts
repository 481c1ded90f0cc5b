import { expect, onTestFinished, test, vi } from "vitest";

test("only a call that takes the option `wasm` tries to compile the kernel", async () => {
  vi.resetModules();
  const { Encoder, parse, stringify, validate } = await import("pulljson");
  const c = await import("pulljson/codec");
  const { fromJsonSchema, toStandardSchema } = await import("pulljson/schema");
  const { toNode } = await import("pulljson/tree");
  const attempts = vi.spyOn(WebAssembly, "Memory");
  onTestFinished(() => {
    attempts.mockRestore();
    // The spy spoils the attempt, so a later file in this process must not get these modules.
    vi.resetModules();
  });

  const value = Array(5000).fill("word");
  const json = JSON.stringify(value);
  new Encoder().writeRaw(json);
  c.raw().encode(Buffer.from(json));
  if (JSON.rawJSON) stringify(JSON.rawJSON(`"${value}"`));
  toNode(value);
  fromJsonSchema({ const: value, default: value }).decode(json, { wasm: false });
  toStandardSchema(c.array(c.string()))["~standard"].validate(Array(20_000).fill("word"));
  // These read back what they write.
  c.set(c.float(32)).encode(new Set(Array.from({ length: 20_000 }, (_, index) => index + 0.1)));
  fromJsonSchema({ oneOf: [{ maxItems: 1 }, { minItems: 2 }] }).encode(value);
  fromJsonSchema({ propertyNames: { minLength: 1 } }).encode({ [json]: 1 });
  parse(json, { wasm: false });
  expect(attempts).not.toHaveBeenCalled();
  validate(json);
  expect(attempts).toHaveBeenCalledOnce();
});
