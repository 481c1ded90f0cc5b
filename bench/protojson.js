// Usage: npm run bench:protojson -- [--fresh]
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { fromJsonString, toJsonString } from "@bufbuild/protobuf";
import { fromJson, toJson } from "../dist/protojson.js";
import { geometricMean, machine, printTable, race, times } from "./measure.js";
import { cases } from "./proto-messages.js";
import { sink } from "./sample.js";
import { season } from "./season.js";

const { values: flags } = parseArgs({ options: { fresh: { type: "boolean" } } });

const [textDecoder, textEncoder] = [new TextDecoder(), new TextEncoder()];

/** Checks that each library reads what the other writes, and returns the JSON that both will read. */
function checkedInputs({ schema, messages }) {
  return messages.map((message) => {
    assert.deepEqual(fromJson(schema, toJsonString(schema, message)), message);
    const ours = Buffer.from(toJson(schema, message));
    // protobuf-es does not round a float to 32 bits, so its message is compared by way of our JSON.
    assert.deepEqual(Buffer.from(toJson(schema, fromJsonString(schema, String(ours)))), ours);
    return ours;
  });
}

const each = (items, action) => () => {
  for (const item of items) sink.value = action(item);
};

/** Our speed over that of protobuf-es, which gets the faster of two ways between bytes and text. */
async function compare({ schema, messages }, inputs) {
  // Two races, so that no writer pays for collecting what a reader left.
  const read = await race({
    ours: each(inputs, (bytes) => fromJson(schema, bytes)),
    buffer: each(inputs, (bytes) => fromJsonString(schema, bytes.toString())),
    text: each(inputs, (bytes) => fromJsonString(schema, textDecoder.decode(bytes))),
  });
  const write = await race({
    ours: each(messages, (message) => toJson(schema, message)),
    buffer: each(messages, (message) => Buffer.from(toJsonString(schema, message))),
    text: each(messages, (message) => textEncoder.encode(toJsonString(schema, message))),
  });
  return [read, write].map(({ ours, buffer, text }) => Math.min(buffer, text) / ours);
}

console.log(machine());
if (!flags.fresh) season();
// Both libraries have seen every schema before anything is timed.
const inputs = cases.map(checkedInputs);
const ratios = [];
for (const [index, it] of cases.entries()) ratios.push(await compare(it, inputs[index]));
const meanSize = (parts) => String(Math.round(Buffer.concat(parts).length / parts.length));
const means = [0, 1].map((column) => geometricMean(ratios.map((row) => row[column])));
printTable(
  "Our speed over protobuf-es's, from and to bytes",
  ["message", "bytes", "read", "write"],
  [
    ...cases.map(({ name }, index) => [name, meanSize(inputs[index]), ...ratios[index].map(times)]),
    ["geometric mean", "", ...means.map(times)],
  ],
);
