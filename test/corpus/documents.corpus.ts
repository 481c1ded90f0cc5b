import { Decoder, Encoder, format, Kind, parse, stringify } from "pulljson";
import { parseTree } from "pulljson/tree";
import { expect, test } from "vitest";
import { chunked, hex, text, tokensOf, trace, valueOfToken } from "../support/tokens.js";
import { lines, list, read } from "./folder.js";

function writeTyped(encoder, token) {
  const value = valueOfToken(token);
  if (token.kind === Kind.Name) encoder.writeName(value);
  else if (token.kind === Kind.String) encoder.writeString(value);
  else if (token.kind === Kind.Number) encoder.writeFloat(value, 64);
  else if (token.kind === Kind.Bool) encoder.writeBool(value);
  else encoder.writeToken(token);
}

test("protobuf-go/documents.jsonl", () => {
  for (const row of lines("protobuf-go", "documents.jsonl").map((line) => JSON.parse(line))) {
    const bytes = hex(row.hex);
    const steps = trace(new Decoder(bytes));
    expect(steps.at(-1).kind === Kind.EOF, row.hex).toBe(row.valid);
    if (!row.valid) continue;
    // protobuf-go does not end a line at a lone CR.
    const loneReturn = /\r(?!\n)/.test(text(bytes));
    const found = steps.map(({ kind, pos, line, column, raw, value }, index) => {
      const place = loneReturn ? row.tokens[index].slice(2, 4) : [line, column];
      return [kind, pos, ...place, raw, value].slice(0, row.tokens[index].length);
    });
    expect(found, row.hex).toEqual(row.tokens);
    if (row.encoded === undefined) continue;
    const encoder = new Encoder({ indent: row.indent });
    for (const token of tokensOf(new Decoder(bytes))) writeTyped(encoder, token);
    expect(encoder.toString(), row.hex).toBe(row.encoded);
  }
});

test.each(list("roundtrip", /\.json$/))("%s", (name) => {
  const bytes = read("roundtrip", name);
  expect(format(bytes)).toEqual(new Uint8Array(bytes));
  expect(stringify(parse(bytes, { numbers: "raw" }))).toBe(text(bytes));
  expect(parseTree(bytes).toString()).toBe(text(bytes));
});

test.each(list("bench", /\.json$/))("values of %s", (name) => {
  const bytes = read("bench", name);
  const value = JSON.parse(bytes);
  const expected = JSON.stringify(value);
  expect(JSON.stringify(parse(bytes, { numbers: "number" })) === expected).toBe(true);
  expect(stringify(parse(chunked(bytes, [4099]), { numbers: "number" })) === expected).toBe(true);
  expect(stringify(value, { indent: 2 }) === JSON.stringify(value, null, 2)).toBe(true);
});
