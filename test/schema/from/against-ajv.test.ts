import fc from "fast-check";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { everyWay, outcome, text } from "../../codec/support.js";
import { cases } from "../../support/seed.js";
import { ajvFor } from "../ajv.js";
import { schema, value } from "../arbitraries.js";

const ajv = ajvFor({ strict: false, validateFormats: false });
/** A format that changes nothing, but has the codec take the paths that formats need. */
const formats = { marked: c.transform(c.string(), { decode: (it) => it, encode: (it) => it }) };
const samples = fc.array(value, { minLength: 12, maxLength: 12 });

test("verdicts are Ajv's, in reading and in writing", () => {
  const verdicts = new Set();
  const property = fc.property(schema, samples, fc.boolean(), (given, values, hasFormats) => {
    const isValid = ajv["draft-2020-12"].compile(given);
    const codec = fromJsonSchema(given, hasFormats ? { formats } : undefined);
    for (const value of values) {
      const json = JSON.stringify(value);
      const valid = isValid(value);
      verdicts.add(valid);
      const decoded = everyWay(codec, (form) => form.decode(json));
      if (valid) expect(decoded).toEqual({ value });
      else expect(decoded.error?.name, json).toBe("JsonError");
      const chunks = Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
      expect(outcome(() => codec.decode(chunks))).toEqual(decoded);
      expect(c.tryDecode(codec, json).errors?.[0].message).toBe(decoded.error?.message);

      const written = outcome(() => JSON.parse(text(c.compile(codec).encode(value))));
      if (valid) expect(written).toEqual({ value });
      else expect(written.error?.message, json).toMatch(/\(at .*\)$/);
    }
  });
  fc.assert(property, cases(60));
  expect(verdicts.size).toBe(2);
});

test.each(["draft-2020-12", "draft-07"])(
  "a schema that is given back as %s means the same",
  (target) => {
    const property = fc.property(schema, samples, (given, values) => {
      const codec = fromJsonSchema(given);
      const isValid = ajv[target].compile(toJsonSchema(codec, { target }));
      // Draft 7 cannot count, and so may accept more.
      const isLoosened = target === "draft-07" && /"(min|max)Contains"/.test(JSON.stringify(given));
      for (const value of values) {
        const valid = !c.tryDecode(codec, JSON.stringify(value)).errors;
        if (valid || !isLoosened) expect(isValid(value)).toBe(valid);
      }
    });
    fc.assert(property, cases(30));
  },
);
