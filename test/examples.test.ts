import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { FieldDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { Decoder, Encoder } from "pulljson";
import { encodeStream } from "pulljson/stream";
import { mustQuery, parseTree, writeTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { toStandardJson } from "../examples/dialect.js";
import { Feature, readFeatures } from "../examples/geojson.js";
import { settings } from "../examples/node-factory.js";
import { Card, payment, readItems, Transfer } from "../examples/serializer.js";
import { readMessages } from "../examples/stream-messages.js";
import { readReading } from "../examples/tagged-union.js";
import { readEvent, writeEvent } from "../examples/typed-codec.js";
import { thrown } from "./support/tokens.js";

test("the tour", () => {
  const output = execFileSync(process.execPath, ["examples/tour.js"], { encoding: "utf8" });
  expect(output).toContain('2:10\tstring\t"Zoë"');
  expect(output).toContain("id: 9007199254740993 (JSON.parse gives 9007199254740992)");
  expect(output).toContain("    1.50\n  ]\n}");
});

test("a typed codec", () => {
  const json = '{"id":18446744073709551615,"at":"2024-02-29T12:00:00.250Z","details":{"n":[1]}}';
  const encoder = new Encoder();
  writeEvent(encoder, readEvent(new Decoder(json.replace("{", '{"other":[{}],'))));
  expect(encoder.toString()).toBe(json);
  expect(() => readEvent(new Decoder('{\n"id":-1}'))).toThrow(
    "2:6: expected an unsigned 64-bit id (at /id)",
  );
});

test("a tagged union", () => {
  const read = (type) => readReading(new Decoder(`{"value":9007199254740993,"type":"${type}"}`));
  expect([read("count").value, read("level").value]).toEqual([9007199254740993n, 2 ** 53]);
  expect(() => read("other")).toThrow('1:34: expected "count" or "level" (at /type)');
});

test("a node factory", () => {
  const root = parseTree('{"a":[\n1.0,\n"x",true,null]}', { factory: settings });
  const node = mustQuery(root, "a[1]");
  expect([node.line, node.parent.parent]).toEqual([3, root]);
  const encoder = new Encoder();
  writeTree(encoder, root);
  expect(encoder.toString()).toBe('{"a":[1.0,"x",true,null]}');
});

test("a dialect", () => {
  expect(toStandardJson(`{user_1: 'it\\'s "x"', "b": [1.50, true, {}]}`)).toBe(
    '{"user_1":"it\'s \\"x\\"","b":[1.50,true,{}]}',
  );
  expect(() => toStandardJson("{a: [1\n 2]}")).toThrow('2:2: expected "," or "]"');
});

test("a stream of messages", async () => {
  const fields = Array.from({ length: 50_000 }, (_, number) => ({ name: `f${number}`, number }));
  let sum = 0;
  for await (const field of readMessages(
    FieldDescriptorProtoSchema,
    Readable.from(encodeStream(fields)),
  )) {
    sum += field.number;
  }
  expect(sum).toBe((50_000 * 49_999) / 2);
});

test("GeoJSON features", async () => {
  const point = { type: "Point", coordinates: [1.5, 2] };
  const features = Array.from({ length: 5000 }, (_, id) => ({
    type: "Feature",
    id,
    geometry: id % 2 ? point : { geometries: [point], type: "GeometryCollection" },
    properties: { name: `f${id}` },
  }));
  const readAll = async (json) => {
    const found = [];
    for await (const feature of readFeatures(new Response(json))) found.push(feature);
    return found;
  };
  expect(await readAll(JSON.stringify({ features, type: "FeatureCollection" }))).toEqual(features);
  expect(Feature.decode(Feature.encode(features[0]))).toEqual(features[0]);
  await expect(readAll('{"features":[\n{"geometry":{"type":"Dot"}}]}')).rejects.toThrow(
    /^2:21: expected "Point", .* \(at \/features\/0\/geometry\/type\)$/,
  );
});

describe("a serialization layer", () => {
  const guide = readFileSync("docs/serialization.md", "utf8");
  const read = (json) => payment.read(new Decoder(json));
  function write(value) {
    const encoder = new Encoder();
    payment.write(encoder, value);
    return encoder.toString();
  }

  test("finds a type that comes last, and keeps unknown members as they are spelt", () => {
    const fee = '"fee":[1.50,18446744073709551616,"\\u00e9"]';
    const card = read(`{"id":9007199254740993,${fee},"holder":"A","type":"card"}`);
    expect(card).toBeInstanceOf(Card);
    expect(write(card)).toBe(`{"type":"card","id":9007199254740993,"holder":"A",${fee}}`);
  });

  test("places errors in both directions, as the guide shows", () => {
    const transfer = Object.assign(new Transfer(), { accounts: [1n, 2] });
    for (const action of [() => read('{"type": "card", "id": 1.5}'), () => write(transfer)]) {
      expect(guide).toContain(`| \`${thrown(action).message}\` |`);
    }
    expect(() => read('{"type":"card","id":1}')).toThrow('1:1: "holder" is missing');
    expect(() => read('{"id":1,"id":1,"type":"card"}')).toThrow('1:9: "id" is given twice');
    expect(() => read('{"type":"cash"}')).toThrow("1:9: expected a type of card or transfer");
  });

  test("reads a stream", async () => {
    const item = '{"accounts":[1],"id":2,"type":"transfer"}';
    const items = readItems(new Response(`{"items":[${item},\n{}],"more":1}`), payment);
    expect((await items.next()).value).toEqual(read(item));
    await expect(items.next()).rejects.toThrow('2:1: "type" is missing (at /items/1)');
    const whole = readItems(new Response('{"items":[],"more":1}'), payment);
    expect((await whole.next()).done).toBe(true);
    const refused = readItems(new Response('{"error":"try later"}'), payment);
    await expect(refused.next()).rejects.toThrow('1:1: "items" is missing');
  });

  test("is what the guide quotes", () => {
    const unindented = (code) => code.replace(/^ +/gm, "");
    const program = unindented(readFileSync("examples/serializer.ts", "utf8"));
    const quotes = [...guide.matchAll(/^```typescript\n(.*?)^```/gms)].map(([, code]) => code);
    expect(quotes).not.toEqual([]);
    expect(quotes.filter((code) => !program.includes(unindented(code)))).toEqual([]);
  });
});
