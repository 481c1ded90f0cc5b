// The messages that the ProtoJSON benchmark converts. Their schemas are in bench/proto.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { create, createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { below, LATIN, many, word } from "./generated.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function descriptorSet(source, copies, ...flags) {
  const buf = [path("../node_modules/@bufbuild/buf/bin/buf"), "build", path(source)];
  const output = ["--as-file-descriptor-set", "-o", "-"];
  const bytes = execFileSync(process.execPath, [...buf, ...flags, ...output]);
  const repeated = Buffer.concat(Array(copies).fill(bytes));
  // buf adds fields of its own, which have no JSON form.
  return fromBinary(FileDescriptorSetSchema, repeated, { readUnknownFields: false });
}

const registry = createFileRegistry(descriptorSet("proto", 1));

const bytes = (length) => Uint8Array.from(many(length, () => below(256)));
const time = () => ({ seconds: BigInt(1.7e9 + below(1e8)), nanos: below(1000) * 1e6 });
const sentence = (words) => many(words, () => word(LATIN, 2 + below(8))).join(" ");

const order = (index) => ({
  id: 2n ** 60n + BigInt(below(2e9)) * 1009n,
  customer: {
    id: BigInt(below(1e9)),
    displayName: sentence(2),
    email: `${word(LATIN, 8)}@example.com`,
    verified: index % 3 > 0,
  },
  state: below(4),
  createTime: time(),
  lines: many(1 + below(4), () => ({
    sku: word(LATIN, 10),
    quantity: 1 + below(9),
    priceMicros: BigInt(below(1e5) * 1e4),
    weight: Math.fround(below(1e4) / 100),
  })),
  total: below(1e6) / 100,
  labels: { region: word(LATIN, 6), [["channel", "campaign"][below(2)]]: word(LATIN, 5) },
  payment: below(2)
    ? { case: "cardToken", value: word(LATIN, 24) }
    : { case: "invoiceNumber", value: BigInt(below(1e9)) },
  etag: bytes(16),
  note: index % 4 === 0 ? sentence(6) : undefined,
});

const series = () => ({
  name: word(LATIN, 16),
  interval: { seconds: BigInt(below(60)), nanos: below(2) * 5e8 },
  times: many(20, () => 17n * 10n ** 17n + BigInt(below(2e9)) * 1_000_003n),
  values: many(20, () => below(2e9) / 7919),
  weights: many(20, () => Math.fround(below(2e9) / 2e9)),
  counts: many(20, () => below(5000)),
  quantiles: { 50: below(1e4) / 10, 90: below(1e4) / 10, 99: below(1e4) / 10 },
});

const entry = (index) => ({
  time: time(),
  source: `services/${word(LATIN, 9)}`,
  text: sentence(5 + below(20)) + ["", ' "quoted"\n', " café 日本語", ""][index % 4],
  tags: many(below(4), () => word(LATIN, 6)),
  details: {
    path: `/${word(LATIN, 12)}`,
    millis: below(1e5) / 10,
    cached: index % 2 === 0,
    peer: { host: word(LATIN, 8), ports: [below(65_536), 443] },
  },
  status: 200 + below(300),
  traceId: bytes(16),
});

/** A case is a name, a schema, and messages that are converted one by one. */
function generated(name, type, inits) {
  const schema = registry.getMessage(`bench.${type}`);
  return { name, schema, messages: inits.map((init) => create(schema, init)) };
}

function descriptors(name, ...how) {
  const messages = [descriptorSet("proto/imports.proto", ...how)];
  return { name, schema: FileDescriptorSetSchema, messages };
}

export const cases = [
  generated("page of orders", "OrderPage", [{ orders: many(500, order), nextPageToken: "next" }]),
  generated("one order", "Order", many(200, order)),
  generated("metrics", "Metrics", [{ series: many(200, series) }]),
  generated("log", "Log", [{ entries: many(600, entry) }]),
  descriptors("descriptors", 5, "--exclude-source-info"),
  descriptors("descriptors with source info", 1),
];
