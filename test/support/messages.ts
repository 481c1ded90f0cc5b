// The sample schemas, and generators of their messages.
import { execFileSync } from "node:child_process";
import { create, createFileRegistry, fromBinary, fromJson, setExtension } from "@bufbuild/protobuf";
import {
  anyPack,
  DurationSchema,
  FileDescriptorSetSchema,
  ValueSchema,
} from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { anyString } from "./documents.js";

const buf = [
  "node_modules/@bufbuild/buf/bin/buf",
  "build",
  "test/protojson/proto",
  "--as-file-descriptor-set",
  "-o",
  "-",
];
export const registry = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, execFileSync(process.execPath, buf)),
);
export const [Modern, Legacy, Edition] = ["Modern", "Legacy", "Edition"].map((name) =>
  registry.getMessage(`sample.${name}`),
);

const some = (fields, requiredKeys = []) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true });
const few = (item) => fc.array(item, { maxLength: 3 });
const mapOf = (key, value) =>
  fc.dictionary(key.map(String), value, { maxKeys: 3, noNullPrototype: true });
// JSON.stringify, and so protobuf-es, writes -0 as 0.
const noNegativeZero = (numbers) => numbers.map((value) => value + 0);

const int32 = fc.integer();
const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const int64 = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const uint64 = fc.bigInt(0n, 2n ** 64n - 1n);
const color = fc.nat(3);
const bytes = fc.uint8Array({ maxLength: 80, size: "max" });
const nanos = fc.oneof(fc.nat(999_999_999), fc.constantFrom(0, 5e8, 1000));
const json = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
const duration = fc
  .tuple(fc.bigInt(0n, 315_576_000_000n), nanos, fc.constantFrom(1, -1))
  .map(([seconds, part, sign]) =>
    create(DurationSchema, { seconds: seconds * BigInt(sign), nanos: part * sign + 0 }),
  );

function modern(depth) {
  const child = depth > 0 && modern(depth - 1);
  const nested = child && {
    child,
    children: few(child),
    byFlag: mapOf(fc.boolean(), child),
    any: fc.oneof(
      child.map((it) => anyPack(Modern, it)),
      duration.map((it) => anyPack(DurationSchema, it)),
    ),
  };
  return some({
    int32Field: int32,
    uint32Field: uint32,
    sint32Field: int32,
    fixed32Field: uint32,
    sfixed32Field: int32,
    int64Field: int64,
    uint64Field: uint64,
    sint64Field: int64.map(String),
    fixed64Field: uint64,
    sfixed64Field: int64,
    floatField: noNegativeZero(fc.float()),
    doubleField: noNegativeZero(fc.double()),
    boolField: fc.boolean(),
    stringField: anyString,
    bytesField: bytes,
    color,
    maybe: fc.nat(1),
    ids: few(int64),
    steps: few(int32),
    colors: few(color),
    labels: mapOf(anyString, anyString),
    byId: mapOf(int64, color),
    choice: fc.oneof(
      anyString.map((value) => ({ case: "text", value })),
      int32.map((value) => ({ case: "boxed", value: { value } })),
      fc.constant({ case: "nothing", value: 0 }),
    ),
    time: some({ seconds: fc.bigInt(-62_135_596_800n, 253_402_300_799n), nanos }),
    span: duration,
    mask: some({ paths: few(fc.constantFrom("a", "foo_bar.baz", "x1")) }),
    struct: mapOf(anyString, json),
    value: json.map((it) => fromJson(ValueSchema, it)),
    unboxed: uint64,
    blobs: few(some({ value: bytes })),
    ...nested,
  }).map((init) => create(Modern, init));
}

const legacy = fc
  .tuple(
    some(
      {
        id: anyString,
        count: fc.nat(8),
        part: some({ flag: fc.boolean() }),
        height: fc.constantFrom(0, -1, 1000),
        nothing: fc.constant(0),
      },
      ["id"],
    ),
    some({ serial: int64, notes: fc.array(anyString, { minLength: 1 }) }),
  )
  .map(([init, extensions]) => {
    const message = create(Legacy, init);
    for (const [name, value] of Object.entries(extensions))
      setExtension(message, registry.getExtension(`sample.${name}`), value);
    return message;
  });

const edition = some({
  explicit: fc.nat(1),
  implicit: fc.nat(1),
  delimited: some({ explicit: int32 }),
}).map((init) => create(Edition, init));

export const messages = fc.oneof(modern(1), modern(0), legacy, edition);

export const writeOptions = some({
  alwaysEmitImplicit: fc.boolean(),
  enumAsInteger: fc.boolean(),
  useProtoFieldName: fc.boolean(),
});
