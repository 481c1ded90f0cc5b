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

const ALLOWED_REFUSALS = [
  /^the keyword "\$(dynamic|recursive)Ref" is not supported/,
  /^the keyword "unevaluated(Items|Properties)" is not supported/,
  // These name a meta-schema with vocabularies of its own.
  /^the \$schema "http:\/\/localhost/,
  /^the "\$ref" "https?:\/\/json-schema\.org\/.* leads to nothing/,
];

/** The suite's other documents are read from its folder. */
function load(uri) {
  const [, path] = uri.split("http://localhost:1234/");
  return path && parse(read("json-schema/remotes", path), { numbers: "raw" });
}

describe.each([
  ["draft2020-12", "draft-2020-12", 1309, 1168],
  ["draft2019-09", "draft-2019-09", 1259, 1143],
  ["draft7", "draft-07", 927, 923],
  ["draft4", "draft-04", 618, 614],
])("%s", (folder, target, total, taken) => {
  const groups = list(`json-schema/${folder}`, /\.json$/).flatMap((name) =>
    File.decode(read("json-schema", folder, name)).map(({ description, schema, tests }) => ({
      title: `${name}: ${description}`,
      made: outcome(() => fromJsonSchema(parse(schema, { numbers: "raw" }), { target, load })),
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
      const { message } = made.error;
      expect(
        ALLOWED_REFUSALS.some((it) => it.test(message)),
        message,
      ).toBe(true);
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
