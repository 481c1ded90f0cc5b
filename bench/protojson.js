// Usage: npm run bench:protojson -- [--fresh]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { create, fromBinary, fromJsonString, toJsonString } from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import { fromJson, toJson } from "../dist/protojson.js";
import { machine, printTable, race, sink, times } from "./measure.js";
import { season } from "./season.js";

const { values: flags } = parseArgs({ options: { fresh: { type: "boolean" } } });

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const buf = [
  path("../node_modules/@bufbuild/buf/bin/buf"),
  "build",
  path("proto"),
  "--as-file-descriptor-set",
];

/** The well-known protos as buf builds them, repeated to about 1 MB of JSON. */
function descriptorSet(copies, ...bufFlags) {
  const bytes = execFileSync(process.execPath, [...buf, ...bufFlags, "-o", "-"]);
  return fromBinary(wkt.FileDescriptorSetSchema, Buffer.concat(Array(copies).fill(bytes)));
}

const small = create(wkt.FieldDescriptorProtoSchema, {
  name: "created_at",
  number: 12,
  label: wkt.FieldDescriptorProto_Label.OPTIONAL,
  type: wkt.FieldDescriptorProto_Type.MESSAGE,
  typeName: ".google.protobuf.Timestamp",
  oneofIndex: 0,
  jsonName: "createdAt",
  options: { deprecated: true },
});

const [textDecoder, textEncoder] = [new TextDecoder(), new TextEncoder()];

async function compare(name, schema, message, repeats) {
  const bytes = Buffer.from(toJsonString(schema, message));
  assert.deepEqual(fromJson(schema, bytes), fromJsonString(schema, bytes.toString()));
  assert.deepEqual(JSON.parse(textDecoder.decode(toJson(schema, message))), JSON.parse(bytes));
  const repeated = (action) => () => {
    for (let count = 0; count < repeats; count++) sink.value = action();
  };
  // Two races, so that no writer pays for collecting what a reader left.
  const reading = await race({
    read: repeated(() => fromJson(schema, bytes)),
    readBuffer: repeated(() => fromJsonString(schema, bytes.toString())),
    readText: repeated(() => fromJsonString(schema, textDecoder.decode(bytes))),
  });
  const writing = await race({
    write: repeated(() => toJson(schema, message)),
    writeBuffer: repeated(() => Buffer.from(toJsonString(schema, message))),
    writeText: repeated(() => textEncoder.encode(toJsonString(schema, message))),
  });
  return [
    `${name}, ${bytes.length} bytes`,
    times(Math.min(reading.readBuffer, reading.readText) / reading.read),
    times(Math.min(writing.writeBuffer, writing.writeText) / writing.write),
    times(writing.writeText / writing.write),
  ];
}

console.log(machine());
if (!flags.fresh) season();
printTable(
  "Our speed over protobuf-es's, from and to bytes",
  ["message", "read", "write", "write, against TextEncoder alone"],
  [
    await compare("descriptor set", wkt.FileDescriptorSetSchema, descriptorSet(4), 1),
    await compare(
      "with no source info",
      wkt.FileDescriptorSetSchema,
      descriptorSet(20, "--exclude-source-info"),
      1,
    ),
    await compare("one field descriptor", wkt.FieldDescriptorProtoSchema, small, 200),
  ],
);
