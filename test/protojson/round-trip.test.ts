// What is written reads back the same, and what is read is written the same; or there is an error.
import {
  clone,
  create,
  createFileRegistry,
  createRegistry,
  fromJsonString,
  setExtension,
} from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import { fromJson, toJson } from "pulljson/protojson";
import { expect, test } from "vitest";
import { Legacy, Modern, registry as samples } from "../support/messages.js";
import { text, thrown } from "../support/tokens.js";

const registry = createRegistry(samples, wkt.EmptySchema);
const Shaft = registry.getMessage("sample.Shaft");
const Any = wkt.AnySchema;
const write = (schema, message, options) => text(toJson(schema, message, { registry, ...options }));
const again = (schema, json) => write(schema, fromJson(schema, json, { registry }));
const inAny = (type, members) => `{"@type":"x/${type}",${members}}`;

test.each([
  [Shaft, '{"[sample.level]":9}'],
  [Shaft, '{"[sample.level]":-9}'],
  [Shaft, '{"[sample.level]":"GROUND"}'],
  [Shaft, '{"[sample.levels]":[9,"ROOF"]}'],
  [Shaft, '{"[sample.annex]":{"height":9,"top":-8,"heights":[7],"[sample.level]":6}}'],
  [Shaft, '{"[sample.sign]":"\ufeffa"}'],
  [Shaft, '{"[sample.extra]":{"__proto__":[-0],"$typeName":"a"}}'],
  [Any, inAny("sample.Shaft", '"next":{"height":9,"top":8}')],
  [Any, inAny("sample.Modern", '"floatField":-0,"nothing":3')],
  [Any, inAny("google.protobuf.Value", `"value":${"[".repeat(90)}${"]".repeat(90)}`)],
])("the binary form keeps value %#", (schema, json) => {
  expect(again(schema, json)).toBe(json);
});

test("an undeclared number set by protobuf-es is written too", () => {
  const message = create(Shaft);
  setExtension(message, registry.getExtension("sample.level"), 9);
  expect(write(Shaft, message)).toBe('{"[sample.level]":9}');
  expect(write(Any, wkt.anyPack(Shaft, create(Shaft, { top: 0, height: 9 })))).toContain(":9");
});

test.each([
  [Shaft, '{"[sample.sign]":¶"\\ud800"}'],
  [Shaft, '{"[sample.extra]":{¶"\\ud800":1}}'],
  [Any, inAny("sample.Modern", '"value":[¶"\\ud800"]')],
  [Any, inAny("sample.Modern", '"labels":{¶"\\ud800":""}')],
  [Any, '{"@type":¶"\\ud800/sample.Modern"}'],
])("lone surrogate %# is refused, since the binary form would replace it", (schema, marked) => {
  const options = { registry, allowLoneSurrogates: true };
  expect(thrown(() => fromJson(schema, marked.replace("¶", ""), options))).toMatchObject({
    code: "lone-surrogate",
    offset: marked.indexOf("¶"),
  });
});

test("a missing required field and bad bytes in binary form are named", () => {
  expect(() => again(Legacy, '{"[sample.twin]":{}}')).toThrow("required field sample.Legacy.id");
  const any = create(Any, { typeUrl: "x/sample.Shaft", value: Uint8Array.of(0x1a, 9) });
  expect(() => write(Modern, create(Modern, { any }))).toThrow(/^sample.Modern.any: its bytes/);
});

test("a message of the wrong type is a TypeError, at the top and inside", () => {
  const types =
    "Timestamp Duration Any FieldMask Struct ListValue Value Int32Value UInt32Value BytesValue Empty";
  const schemas = types.split(" ").map((name) => registry.getMessage(`google.protobuf.${name}`));
  for (const schema of schemas) {
    for (const other of schemas.filter((it) => it !== schema)) {
      expect(() => write(schema, create(other))).toThrow(TypeError);
    }
  }
  for (const fields of [
    { time: create(wkt.DurationSchema) },
    { span: create(wkt.TimestampSchema) },
    { blobs: [create(Any)] },
    { choice: { case: "boxed", value: create(wkt.UInt32ValueSchema) } },
    { byFlag: { true: create(Shaft) } },
    { child: { text: "sample.Modern", ...create(Shaft) } },
    { struct: { at: new Date(0) } },
    { any: { typeUrl: 1 } },
    { any: { typeUrl: "", value: "" } },
  ]) {
    expect(() => write(Modern, { ...create(Modern), ...fields })).toThrow(TypeError);
  }
});

test.each([
  ...["abc", "", "01", "-0", "1.0", " 1", "2147483648"].map((key) => [Shaft, "byFloor", key]),
  ...["-1", "18446744073709551616"].map((key) => [Shaft, "bySerial", key]),
  [Modern, "byFlag", "1"],
])("map key %# is refused, naming the field", (schema, field, key) => {
  const error = thrown(() => write(schema, { ...create(schema), [field]: { [key]: true } }));
  expect(error).toBeInstanceOf(RangeError);
  expect(error.message).toContain(`${schema.typeName}.${schema.field[field].name}: a key`);
});

/** Shaft with other JSON names, some of which a compiler would refuse. */
function renamed(jsonNames) {
  const file = clone(wkt.FileDescriptorProtoSchema, Shaft.file.proto);
  for (const field of file.messageType.find(({ name }) => name === "Shaft").field) {
    field.jsonName = jsonNames[field.name] ?? field.jsonName;
  }
  const registry = createFileRegistry(file, (name) => samples.getFile(name));
  return [registry.getMessage("sample.Shaft"), registry];
}

test.each([
  [{ height: "x", next: "x" }, {}],
  [{ next: "height", height: "h" }, { useProtoFieldName: true }],
])("a field whose name is another's is refused if it is set: %o", (jsonNames, options) => {
  const [schema] = renamed(jsonNames);
  expect(() => write(schema, create(schema, { height: 0 }), options)).toThrow(
    /^sample.Shaft.height: .* as sample.Shaft.next \(at \/\w+\)$/,
  );
  for (const message of [create(schema, { next: {} }), create(schema)]) {
    expect(fromJson(schema, write(schema, message, options))).toEqual(message);
  }
});

test("a field named as an Any's type or as an extension is not confused with it", () => {
  const [schema, registry] = renamed({ height: "@type", next: "[sample.level]" });
  const message = create(schema, { height: 0 });
  expect(write(schema, message)).toBe('{"@type":"GROUND"}');
  expect(() => write(Any, wkt.anyPack(schema, message), { registry })).toThrow("Shaft.height");
  expect(fromJson(Any, '{"@type":"x/sample.Shaft"}', { registry }).value).toHaveLength(0);
  setExtension(message, registry.getExtension("sample.level"), 0);
  expect(() => write(schema, message, { registry })).toThrow(/^sample.level: /);
});

test("Empty in an Any is read with or without a value", () => {
  const empty = '{"@type":"x/google.protobuf.Empty"}';
  const older = (value) => inAny("google.protobuf.Empty", `"value":${value}`);
  expect([again(Any, empty), again(Any, older("{}"))]).toEqual([empty, empty]);
  for (const value of ['{"a":1}', "1", '{},"value":{}']) {
    expect(thrown(() => again(Any, older(value))).name).toBe("JsonError");
  }
});

test("what a getter throws arrives unchanged", () => {
  const error = new RangeError("the colour option is bad");
  const get = () => {
    throw error;
  };
  const failing = (object, key) => Object.defineProperty(object, key, { get, enumerable: true });
  for (const fields of [
    { child: failing(create(Modern), "maybe") },
    { labels: failing({}, "a") },
    { time: failing({}, "seconds") },
  ]) {
    expect(thrown(() => write(Modern, { ...create(Modern), ...fields }))).toBe(error);
  }
});

test.each([
  '{"int32Field":"007"}',
  '{"int64Field":"+7"}',
  '{"floatField":".5"}',
  '{"bytesField":"AQ="}',
])("%s is refused, although protobuf-es takes it", (json) => {
  expect(fromJsonString(Modern, json).$typeName).toBe("sample.Modern");
  expect(thrown(() => fromJson(Modern, json)).code).toBe("invalid-value");
});
