#!/usr/bin/env node
// Answers the conformance runner: length-prefixed requests on standard input, responses on output.
import { readFileSync, readSync, writeSync } from "node:fs";
import { create, createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { JsonError } from "pulljson";
import { fromJson, toJson } from "pulljson/protojson";

const schemas = readFileSync(new URL("../conformance/generated/schemas.binpb", import.meta.url));
const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, schemas));
const Request = registry.getMessage("conformance.ConformanceRequest");
const Response = registry.getMessage("conformance.ConformanceResponse");
const enumValue = (type, name) =>
  registry.getEnum(`conformance.${type}`).values.find((value) => value.name === name).number;
const JSON_OUTPUT = enumValue("WireFormat", "JSON");
const BINARY_OUTPUT = enumValue("WireFormat", "PROTOBUF");
const IGNORE_UNKNOWN = enumValue("TestCategory", "JSON_IGNORE_UNKNOWN_PARSING_TEST");

function answer({ messageType, payload, requestedOutputFormat: output, testCategory }) {
  if (messageType === "conformance.FailureSet") return ["protobufPayload", new Uint8Array()];
  const json = payload.case === "jsonPayload";
  const served = json
    ? output === JSON_OUTPUT || output === BINARY_OUTPUT
    : payload.case === "protobufPayload" && output === JSON_OUTPUT;
  if (!served) return ["skipped", "no JSON on either side"];

  // The runner sends two cases of the unstable edition whatever maximum it is given.
  if (messageType.includes(".edition_unstable.")) return ["skipped", "past edition 2023"];

  const schema = registry.getMessage(messageType);
  const ignoreUnknownFields = testCategory === IGNORE_UNKNOWN;
  let message;
  try {
    message = json
      ? fromJson(schema, payload.value, { registry, ignoreUnknownFields })
      : fromBinary(schema, payload.value);
  } catch (error) {
    return [json && !(error instanceof JsonError) ? "runtimeError" : "parseError", String(error)];
  }
  try {
    if (output === BINARY_OUTPUT) return ["protobufPayload", toBinary(schema, message)];
    return ["jsonPayload", new TextDecoder().decode(toJson(schema, message, { registry }))];
  } catch (error) {
    return ["serializeError", String(error)];
  }
}

function readExactly(length) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const count = readSync(0, bytes, at, length - at);
    if (count === 0) process.exit(0);
    at += count;
  }
  return bytes;
}

for (;;) {
  const [kind, value] = answer(fromBinary(Request, readExactly(readExactly(4).readUInt32LE())));
  const body = toBinary(Response, create(Response, { result: { case: kind, value } }));
  const reply = Buffer.concat([Buffer.alloc(4), body]);
  reply.writeUInt32LE(body.length);
  for (let at = 0; at < reply.length; ) at += writeSync(1, reply, at);
}
