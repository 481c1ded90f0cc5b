import { create, fromBinary, fromJsonString, toBinary, toJsonString } from "@bufbuild/protobuf";
import {
  AnySchema,
  anyPack,
  DurationSchema,
  FloatValueSchema,
  ListValueSchema,
  StructSchema,
  UInt64ValueSchema,
  ValueSchema,
} from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { Decoder, Encoder, Kind } from "pulljson";
import { fromJson, readMessage, toJson, writeMessage } from "pulljson/protojson";
import { expect, test } from "vitest";
import { chunkSizes } from "../support/documents.js";
import { Legacy, Modern, messages, registry, writeOptions } from "../support/messages.js";
import { cases } from "../support/seed.js";
import { chunked, outcome, text, thrown } from "../support/tokens.js";

const again = (json, schema = Modern, options = {}) =>
  text(toJson(schema, fromJson(schema, json, { registry, ...options }), { registry }));
const url = (name) => `"@type":"type.googleapis.com/${name}"`;

test("messages round-trip, and protobuf-es reads and writes the same", () => {
  fc.assert(
    fc.property(messages, writeOptions, chunkSizes, (message, style, sizes) => {
      const schema = registry.getMessage(message.$typeName);
      const options = { ...style, registry };
      const ours = toJson(schema, message, options);
      expect(fromJson(schema, chunked(ours, sizes), { registry })).toEqual(message);
      // protobuf-es rounds a float field to 32 bits only on the way to binary.
      const theirs = toBinary(schema, fromJsonString(schema, text(ours), { registry }));
      expect(fromBinary(schema, theirs)).toEqual(message);
      expect(fromJson(schema, toJsonString(schema, message, options), { registry })).toEqual(
        message,
      );
      expect(Object.keys(JSON.parse(text(ours)))).toEqual(
        Object.keys(JSON.parse(toJsonString(schema, message, options))),
      );
    }),
  );
});

test.each([
  ['{"int64Field":9007199254740993}', '{"int64Field":"9007199254740993"}'],
  ['{"int64_field":9223372036854775807}', '{"int64Field":"9223372036854775807"}'],
  ['{"floatField":0.1,"doubleField":-0}', '{"floatField":0.1,"doubleField":-0}'],
  [
    '{"int32Field":"1e2","floatField":"-Infinity","doubleField":"1.5"}',
    '{"int32Field":100,"floatField":"-Infinity","doubleField":1.5}',
  ],
  ['{"bytesField":"-_8"}', '{"bytesField":"+/8="}'],
  ['{"color":"CRIMSON","colors":[2,9]}', '{"color":"RED","colors":["GREEN",9]}'],
  [
    '{"maybe":null,"ids":null,"text":null,"nothing":null,"value":null}',
    '{"nothing":null,"value":null}',
  ],
  [
    '{"labels":{"__proto__":"x"},"struct":{"__proto__":{}}}',
    '{"labels":{"__proto__":"x"},"struct":{"__proto__":{}}}',
  ],
  [
    '{"time":"2000-01-01T01:00:00.5+01:00","span":"-0.5s"}',
    '{"time":"2000-01-01T00:00:00.500Z","span":"-0.500s"}',
  ],
  ['{"steps":[1,"2",3.0]}', '{"steps":[1,2,3]}'],
  ['{"any":{}}', '{"any":{}}'],
  [`{"any":{"maybe":1,${url("sample.Modern")}}}`, `{"any":{${url("sample.Modern")},"maybe":1}}`],
  [
    `{"any":{"value":{"a":[1]},${url("google.protobuf.Struct")}}}`,
    `{"any":{${url("google.protobuf.Struct")},"value":{"a":[1]}}}`,
  ],
])("%s becomes %s", (json, expected) => {
  expect(again(json)).toBe(expected);
});

test.each([
  [0, '"GROUND"'],
  [-1, '"CELLAR"'],
  [1000, '"ROOF"'],
  [1, "1"],
])("the enum value %i is written as %s, and read back", (height, json) => {
  const message = create(Legacy, { id: "", height, nothing: 0 });
  const expected = (value) => `{"id":"","height":${value},"nothing":null}`;
  expect(text(toJson(Legacy, message))).toBe(expected(json));
  expect(text(toJson(Legacy, message, { enumAsInteger: true }))).toBe(expected(height));
  expect(fromJson(Legacy, expected(json))).toEqual(message);
});

test("unknown fields and enum names are skipped on request", () => {
  const json = `{"x":{"y":[]},"color":"BLUE","colors":["BLUE",1],"byId":{"1":"BLUE"},"any":{${url("google.protobuf.Int32Value")},"x":1,"value":2}}`;
  expect(again(json, Modern, { ignoreUnknownFields: true })).toBe(
    `{"colors":["RED"],"any":{${url("google.protobuf.Int32Value")},"value":2}}`,
  );
});

// ¶ stands before the token at fault.
test.each([
  ['{"int32Field":¶2147483648}', "out-of-range", "Modern.int32_field"],
  ['{"int32Field":¶1.5}', "invalid-value", "Modern.int32_field"],
  ['{"uint64Field":¶" 1"}', "invalid-value", "Modern.uint64_field"],
  ['{"floatField":¶1e39}', "out-of-range", "Modern.float_field"],
  ['{"doubleField":¶true}', "unexpected-kind", "Modern.double_field"],
  ['{"boolField":¶"true"}', "unexpected-kind", "Modern.bool_field"],
  ['{"bytesField":¶"a"}', "invalid-value", "Modern.bytes_field"],
  ['{"bytesField":¶"é=aa"}', "invalid-value", "Modern.bytes_field"],
  ['{"color":¶"BLUE"}', "invalid-value", "Modern.color"],
  ['{"ids":[1,¶null]}', "unexpected-kind", "Modern.ids"],
  ['{"children":[{"maybe":1},¶7]}', "unexpected-kind", "Modern.children"],
  ['{"byId":{"1":1,¶"1.0":2}}', "duplicate-name", "Modern.by_id"],
  ['{"byFlag":{¶"yes":{}}}', "invalid-value", "Modern.by_flag"],
  ['{"int32Field":1,¶"int32_field":1}', "duplicate-name", "Modern.int32_field"],
  ['{"blobs":[],¶"blobs":[]}', "duplicate-name", "Modern.blobs"],
  ['{"text":"",¶"boxed":1}', "invalid-value", "Modern.boxed"],
  ['{"child":{¶"[sample.serial]":1}}', "invalid-value", "unknown field"],
  ['{"time":¶"0000-01-01T00:00:00Z"}', "invalid-value", "Modern.time"],
  ['{"time":¶"2000-01-01t00:00:00Z"}', "invalid-value", "Modern.time"],
  ['{"span":¶"315576000001s"}', "invalid-value", "Modern.span"],
  ['{"mask":¶"a_b"}', "invalid-value", "Modern.mask"],
  ['{"struct":{"a":¶1e999}}', "out-of-range", "Modern.struct"],
  ['{"any":¶{"a":1}}', "invalid-value", "Modern.any"],
  ['{"any":{"@type":¶"sample.Modern"}}', "invalid-value", "registry"],
  [`{"any":¶{${url("sample.Legacy")}}}`, "invalid-value", "required"],
  [`{"any":{${url("sample.Modern")},¶${url("sample.Modern")}}}`, "duplicate-name", "@type"],
  [
    `{"any":{${url("google.protobuf.Value")},"value":1,¶"value":1}}`,
    "duplicate-name",
    "Modern.any",
  ],
  [`{"any":{${url("google.protobuf.Value")},¶"x":1}}`, "invalid-value", "Modern.any"],
  [`{"any":{${url("google.protobuf.Value")}¶}}`, "invalid-value", "Modern.any"],
  ['{"[sample.serial]":1,¶"[sample.serial]":1}', "duplicate-name", "sample.serial", Legacy],
  ['{¶"[sample.twin]":{}}', "invalid-value", "sample.twin", Legacy],
  ["{}¶{}", "expected-eof", "second"],
])("%s is %s", (marked, code, words, schema = Modern) => {
  const error = thrown(() => fromJson(schema, marked.replace("¶", ""), { registry }));
  expect(error).toMatchObject({
    name: "JsonError",
    code,
    offset: marked.indexOf("¶"),
    message: expect.stringContaining(words),
  });
});

test.each([
  [Modern, '{"child":', "{}", "}"],
  [ValueSchema, "[", "1", "]"],
  [ListValueSchema, "[", "[]", "]"],
  [StructSchema, '{"a":', "{}", "}"],
  [AnySchema, '{"value":', "{}", `,${url("google.protobuf.Any")}}`],
])("nesting %# stops at the recursion limit", (schema, open, core, close) => {
  const nested = (depth) => open.repeat(depth - 1) + core + close.repeat(depth - 1);
  expect(fromJson(schema, nested(100), { registry }).$typeName).toBe(schema.typeName);
  expect(thrown(() => fromJson(schema, nested(101), { registry })).code).toBe("limit-exceeded");
  expect(thrown(() => fromJson(schema, nested(3), { registry, recursionLimit: 2 })).code).toBe(
    "limit-exceeded",
  );
});

test.each([
  [{ int32Field: 2 ** 31 }, RangeError, "int32_field"],
  [{ uint32Field: "1" }, TypeError, "uint32_field"],
  [{ uint64Field: -1n }, RangeError, "uint64_field"],
  [{ int64Field: 0.5 }, TypeError, "int64_field"],
  [{ stringField: "\ud800" }, RangeError, "string_field"],
  [{ bytesField: [1] }, TypeError, "bytes_field"],
  [{ steps: [1, 0.5] }, RangeError, "steps"],
  [{ ids: 1n }, TypeError, "ids"],
  [{ labels: new Map() }, TypeError, "labels"],
  [{ children: [create(Modern, { maybe: 1 }), {}] }, TypeError, "children"],
  [{ time: { seconds: 2n ** 40n, nanos: 0 } }, RangeError, "time"],
  [{ span: { seconds: 1n, nanos: -1 } }, RangeError, "span"],
  [{ mask: { paths: ["a_1"] } }, RangeError, "mask"],
  [{ mask: {} }, TypeError, "mask"],
  [{ struct: { a: Number.NaN } }, RangeError, "struct"],
  [{ value: create(ValueSchema) }, TypeError, "value"],
  [{ any: create(AnySchema, { typeUrl: "x/none" }) }, TypeError, "any"],
])("writing %o names the field and changes nothing", (fields, type, name) => {
  const encoder = new Encoder();
  const error = thrown(() =>
    writeMessage(Modern, { ...create(Modern), ...fields }, encoder, { registry }),
  );
  expect([error.constructor, error.message.split(":")[0], encoder.length]).toEqual([
    type,
    `sample.Modern.${name}`,
    0,
  ]);
});

test.each([
  [{ steps: [1, 2, 0.5] }, "steps", "/steps/2"],
  [{ choice: { case: "text", value: 1 } }, "text", "/text"],
  [{ choice: { case: "boxed", value: { value: "" } } }, "boxed", "/boxed"],
  [{ labels: { a: "", "b/~": 1 } }, "labels", "/labels/b~1~0"],
  [{ byId: { 1: 1, x: 1 } }, "by_id", "/byId/x"],
  [{ struct: { a: [0, { b: Number.NaN }] } }, "struct", "/struct/a/1/b"],
  [
    { children: [create(Modern), create(Modern, { ids: [1n, 2n ** 63n] })] },
    "ids",
    "/children/1/ids/1",
  ],
  [{ any: anyPack(DurationSchema, create(DurationSchema, { nanos: 2e9 })) }, "any", "/any/value"],
  [{ any: anyPack(Modern, create(Modern, { span: { nanos: 2e9 } })) }, "span", "/any/span"],
])("write error %# has the pointer of the value in the JSON", (fields, name, pointer) => {
  const { message } = thrown(() => toJson(Modern, { ...create(Modern), ...fields }, { registry }));
  expect(message).toMatch(new RegExp(`^sample.Modern.${name}: .* \\(at ${pointer}\\)$`));
});

test("the pointer of a write error has the names that would be written", () => {
  const message = create(Modern, { byFlag: { true: { int32Field: 0.5 } } });
  expect(() => toJson(Modern, message)).toThrow("(at /byFlag/true/int32Field)");
  expect(() => toJson(Modern, message, { useProtoFieldName: true })).toThrow(
    "(at /by_flag/true/int32_field)",
  );
  expect(() => toJson(Modern, {})).toThrow(/^sample.Modern: .*\[object Object\]$/);
});

test("an error that advises an option also has it as data", () => {
  const any = anyPack(Modern, create(Modern));
  const options = [
    () => fromJson(AnySchema, `{${url("sample.Modern")}}`),
    () => toJson(AnySchema, any),
    () => fromJson(Modern, '{"x":1}'),
    () => fromJson(Modern, "{}", { recursionLimit: 0 }),
    () => toJson(Modern, create(Modern, { child: {} }), { maxDepth: 1 }),
    () => toJson(Modern, create(Modern, { stringField: "\ud800" })),
  ].map((fail) => {
    const { option, message } = thrown(fail);
    expect(message).toContain(`the ${option} option`);
    return option;
  });
  expect(options.join(" ")).toBe(
    "registry registry ignoreUnknownFields recursionLimit maxDepth allowLoneSurrogates",
  );
});

test("a long input is read alike with and without the kernel, up to any fault", () => {
  const faults = ["", '"ids":[1,true]', '"text":"","boxed":1', '"maybe":1,"maybe":1', '"x":}'];
  fc.assert(
    fc.property(messages, fc.constantFrom(...faults), (message, fault) => {
      const schema = registry.getMessage(message.$typeName);
      const json = text(toJson(schema, message, { registry }));
      const input = `[${`${json},`.repeat(1 + 9000 / json.length)}{${fault}}]`;
      const [fast, plain] = [true, false].map((wasm) => {
        const decoder = new Decoder(input, { wasm });
        const read = [];
        const { error } = outcome(() => {
          for (decoder.next(); !decoder.accept(Kind.ArrayClose); )
            read.push(readMessage(schema, decoder, { registry }));
        });
        return [read, error?.message, decoder.offset];
      });
      expect(fast[0][0]).toEqual(message);
      expect(fast).toEqual(plain);
    }),
    cases(40),
  );
});

test("a message is laid out as the encoder lays out any JSON", () => {
  const layouts = fc.record({ indent: fc.constantFrom(0, 2, "\t"), escapeHtml: fc.boolean() });
  fc.assert(
    fc.property(messages, writeOptions, layouts, (message, style, layout) => {
      const schema = registry.getMessage(message.$typeName);
      const options = { ...style, registry };
      const [direct, copied] = [
        (encoder) => writeMessage(schema, message, encoder, options),
        (encoder) => encoder.writeRaw(toJson(schema, message, options)),
      ].map((write) => {
        const encoder = new Encoder(layout);
        encoder.startArray();
        write(encoder);
        write(encoder);
        encoder.endArray();
        return text(encoder.finish());
      });
      expect(direct).toBe(copied);
    }),
  );
});

test("the order of a message's properties does not change its JSON", () => {
  const names = ["maybe", "child", "unboxed", "struct", "mask", "span", "time"];
  const values = fromJson(
    Modern,
    '{"maybe":1,"child":{},"unboxed":1,"struct":{},"mask":"a","span":"1s","time":"2000-01-01T00:00:00Z"}',
  );
  fc.assert(
    fc.property(fc.shuffledSubarray(names), (order) => {
      const message = Object.assign(
        create(Modern),
        Object.fromEntries(order.map((name) => [name, values[name]])),
      );
      expect(text(toJson(Modern, message))).toBe(toJsonString(Modern, message));
    }),
  );
});

test("floats and 64-bit integers get the digits that the encoder gives them", () => {
  const decimal = fc.tuple(fc.integer(), fc.nat(16)).map(([digits, at]) => digits / 10 ** at);
  const dyadic = fc.tuple(fc.nat(99), fc.nat(24)).map(([count, at]) => count / 2 ** at);
  const nearRound = fc
    .tuple(fc.bigInt(1n, 184_467_440_736n), fc.bigInt(-2100n, 2100n))
    .map(([upper, rest]) => upper * 100_000_000n + rest);
  fc.assert(
    fc.property(fc.oneof(fc.float(), decimal, dyadic), nearRound, (float, integer) => {
      const encoder = new Encoder();
      encoder.writeFloat(float, 32);
      expect(text(toJson(FloatValueSchema, { value: float }))).toBe(encoder.toString());
      expect(text(toJson(UInt64ValueSchema, { value: integer }))).toBe(`"${integer}"`);
    }),
    cases(3000),
  );
});

test("a required field must be set, and unknown binary fields are left out", () => {
  expect(() => toJson(Legacy, create(Legacy))).toThrow(
    "sample.Legacy.id: the required field is not set",
  );
  const message = {
    ...create(Legacy, { id: "" }),
    $unknown: [{ no: 150, wireType: 0, data: Uint8Array.of(1) }],
  };
  expect(text(toJson(Legacy, message, { registry, indent: 1 }))).toBe('{\n "id": ""\n}');
});

test("wrong arguments are refused", () => {
  expect(() => fromJson("Modern", "{}")).toThrow(/message descriptor/);
  expect(() => fromJson(Modern, "{}", { registry: [] })).toThrow(/Registry/);
  expect(() => readMessage(Modern, new Decoder("{}"), { maxDepth: 1 })).toThrow(/unknown option/);
  expect(() => writeMessage(Modern, create(Modern), {})).toThrow(/Encoder/);
  const inObject = new Encoder();
  inObject.startObject();
  expect(() => writeMessage(Modern, create(Modern), inObject)).toThrow(
    "sample.Modern: cannot write a value here",
  );
});
