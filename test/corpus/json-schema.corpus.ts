// The JSON Schema Test Suite. Schemas and values are read from the files' own bytes, so that numbers
// keep their spelling.
import { parse } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { everyWay, outcome } from "../codec/support.js";
import { list, read } from "./folder.js";

const Case = c.object({ description: c.string(), data: c.raw(), valid: c.boolean() });
const File = c.array(c.object({ description: c.string(), schema: c.raw(), tests: c.array(Case) }));

const LEFT_OUT = `not if then else contains minContains maxContains patternProperties dependencies
  dependentRequired dependentSchemas unevaluatedItems unevaluatedProperties \\$dynamicRef`.split(
  /\s+/,
);
const ALLOWED_REFUSAL = new RegExp(
  `^the keyword "(${LEFT_OUT.join("|")})" is not supported|^the \\$schema "http://localhost|^the "\\$ref" "[^#].* leads to nothing`,
);

describe.each([
  ["draft2020-12", "draft-2020-12", 1309, 803],
  ["draft7", "draft-07", 927, 730],
])("%s", (folder, target, total, taken) => {
  const groups = list(`json-schema/${folder}`, /\.json$/).flatMap((name) =>
    File.decode(read("json-schema", folder, name)).map(({ description, schema, tests }) => ({
      title: `${name}: ${description}`,
      made: outcome(() => fromJsonSchema(parse(schema, { numbers: "raw" }), { target })),
      tests,
    })),
  );
  const countCases = (some) => some.flatMap(({ tests }) => tests).length;

  test(`${taken} of its ${total} cases have a schema that is taken`, () => {
    const accepted = groups.filter(({ made }) => made.value);
    expect([countCases(groups), countCases(accepted)]).toEqual([total, taken]);
  });

  test.each(groups.map((group) => [group.title, group]))("%s", (title, { made, tests }) => {
    if (made.error) {
      expect(made.error.name).toBe("TypeError");
      expect(made.error.message).toMatch(ALLOWED_REFUSAL);
      return;
    }
    // The numbers in a schema that is given back are doubles.
    const again = /^bignum/.test(title) ? made.value : fromJsonSchema(toJsonSchema(made.value));
    for (const { description, data, valid } of tests) {
      const decoded = everyWay(made.value, (codec) => codec.decode(data));
      if (valid) expect(decoded, description).toEqual({ value: parse(data) });
      else expect(decoded.error?.name, description).toBe("JsonError");
      expect(c.tryDecode(again, data).errors === undefined, description).toBe(valid);

      const value = parse(data, { numbers: "raw" });
      const written = everyWay(made.value, (codec) => parse(codec.encode(value)));
      if (valid) expect(written, description).toEqual(decoded);
      else expect(written.error?.name, description).toMatch(/^(Type|Range)Error$/);
    }
  });
});
