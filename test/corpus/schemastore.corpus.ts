// Schemas of real configuration files, from SchemaStore, with files that its authors call valid or invalid.
import { existsSync } from "node:fs";
import { parse } from "pulljson";
import { compile, tryDecode } from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { list, pathOf, read } from "./folder.js";

/** The schemas that are refused, and why. */
const REFUSED = {
  // It is only a reference to a file outside the store.
  "circleciconfig.json": "leads to nothing",
  "yamllint.json": 'the keyword "unevaluatedProperties" is not supported',
};

/** The invalid files that break only a `format`, which has no effect. */
const BREAK_A_FORMAT = [
  "all-contributors/non-uri-avatar.json",
  "all-contributors/non-uri-profile.json",
];

const names = list("schemastore/schemas", /\.json$/);

/** A schema is found by the last step of its address. */
function load(uri) {
  const name = uri.slice(uri.lastIndexOf("/") + 1).replace(/(\.json)?$/, ".json");
  return names.includes(name) ? parse(read("schemastore/schemas", name)) : undefined;
}

function filesFor(name, verdict) {
  const stem = name.slice(0, -".json".length);
  const folder = `schemastore/${verdict}/${stem}`;
  const files = existsSync(pathOf(folder)) ? list(folder, /\.json$/) : [];
  return files.map((file) => [`${stem}/${file}`, read(folder, file)]);
}

test("the sample is whole", () => {
  const count = (verdict) => names.flatMap((name) => filesFor(name, verdict)).length;
  expect([names.length, count("valid"), count("invalid")]).toEqual([196, 595, 143]);
});

test.each(names)("%s", (name) => {
  const make = () => fromJsonSchema(load(name), { load });
  if (name in REFUSED) return expect(make).toThrow(REFUSED[name]);
  const plain = make();
  for (const codec of [plain, compile(plain)]) {
    for (const [file, bytes] of filesFor(name, "valid")) {
      const { value, errors } = tryDecode(codec, bytes);
      expect(errors?.[0].message, file).toBeUndefined();
      expect(value, file).toEqual(parse(bytes));
      expect(parse(codec.encode(value)), file).toEqual(value);
    }
    for (const [file, bytes] of filesFor(name, "invalid")) {
      const passes = tryDecode(codec, bytes).errors === undefined;
      expect(passes, file).toBe(BREAK_A_FORMAT.includes(file));
      if (!passes) expect(() => codec.encode(parse(bytes)), file).toThrow();
    }
  }
});
