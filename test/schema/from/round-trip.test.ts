// The reader and the writer of a schema agree, whatever a value looks like before it is written.
import fc from "fast-check";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { outcome, text } from "../../codec/support.js";
import { awkward, awkwardValue } from "../../support/awkward-values.js";
import { cases } from "../../support/seed.js";
import { schema, value } from "../arbitraries.js";

/** What the format "marked" of the generated schemas stands for. */
const marked = fc.constantFrom("marked", "int32", "int64", "double", "date-time");
const formats = {
  marked: c.transform(c.string(), { decode: (it) => it, encode: (it) => it }),
  "date-time": c.date(),
};

/** Schemas that say little accept many values, so these come beside the generated ones. */
const item = fc.constantFrom(
  {},
  { type: "string" },
  { type: ["string", "null"] },
  { format: "marked" },
);
const container = fc.record(
  {
    items: item,
    additionalProperties: item,
    properties: fc.record({ a: item }),
    required: fc.constant(["a"]),
    uniqueItems: fc.constant(true),
    minProperties: fc.nat(2),
    maxProperties: fc.nat(2),
  },
  { requiredKeys: [] },
);

const codec = fc
  .tuple(fc.oneof(schema, container), marked, fc.boolean())
  .map(([given, name, isCompiled]) => {
    const source = JSON.stringify(given).replaceAll('"marked"', `"${name}"`);
    const plain = fromJsonSchema(JSON.parse(source), { formats });
    return { ...(isCompiled ? c.compile(plain) : plain), [fc.toStringMethod]: () => source };
  });
const some = (arbitrary) => fc.array(arbitrary, { minLength: 12, maxLength: 12 });

test("whatever encode writes, decode accepts", () => {
  let count = 0;
  const values = some(fc.oneof(value.chain(awkward), awkwardValue));
  const property = fc.property(codec, values, ({ encode, decode }, all) => {
    for (const given of all) {
      const { value: bytes, error } = outcome(() => encode(given));
      if (error) {
        expect(error.message).toMatch(/\(at .*\)$/);
        continue;
      }
      count++;
      expect(outcome(() => decode(bytes)).error, text(bytes)).toBeUndefined();
    }
  });
  fc.assert(property, cases(300));
  expect(count).toBeGreaterThan(100);
});

/** Texts whose values are converted or rounded, to stand for the number 3 and the string "b". */
const number = fc.constantFrom("3", "3.0", "-0", "10000000000000000", "1e21", "9007199254740993.0");
const string = fc.constantFrom('"b"', '"7"', '"1970-01-01T00:00:00Z"');
const json = fc
  .tuple(value, number, string)
  .map(([given, three, b]) => JSON.stringify(given).replace("3", three).replace('"b"', b));

test("whatever decode gives, encode accepts", () => {
  let count = 0;
  const property = fc.property(codec, some(json), ({ encode, decode }, texts) => {
    for (const given of texts) {
      const read = outcome(() => decode(given));
      if (read.error) continue;
      count++;
      expect(outcome(() => encode(read.value)).error, given).toBeUndefined();
    }
  });
  fc.assert(property, cases(300));
  expect(count).toBeGreaterThan(100);
});
