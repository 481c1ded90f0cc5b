import { ok, deepStrictEqual as same } from "node:assert";
import { fromBinary, fromJsonString, ScalarType, toBinary } from "@bufbuild/protobuf";
import fc from "fast-check";
import { JsonError } from "pulljson";
import { fromJson, toJson } from "pulljson/protojson";
import { chunkSizes, numberText, stringText } from "../support/documents.js";
import { messages, registry, writeOptions } from "../support/messages.js";
import { chunked, outcome, text } from "../support/tokens.js";
import { fuzz } from "./budget.js";

const quoted = (texts) => texts.map((content) => `"${content}"`);
const duration = quoted(fc.stringMatching(/^[-+]?(0|\d{0,12}|31557600000[01])(\.\d{0,10})?s$/));
const replacement = fc.oneof(
  numberText,
  quoted(numberText),
  stringText,
  duration,
  fc.constantFrom("null", "true", "{}", "[]", "[null]"),
  quoted(
    fc.constantFrom(
      ..."NaN RED AQ== AQ= 007 +7 .5 @type value child 0001-01-01T00:00:00+01:00".split(" "),
    ),
  ),
);

/** A message's JSON with one name or scalar replaced. */
const altered = fc
  .tuple(messages, writeOptions, fc.nat(), replacement)
  .map(([message, style, at, other]) => {
    const schema = registry.getMessage(message.$typeName);
    const json = text(toJson(schema, message, { ...style, registry }));
    const scalars = [...json.matchAll(/"(?:[^"\\]|\\.)*"|[^[\]{},:"]+/g)];
    const { index = 0, 0: old = json } = scalars[at % scalars.length] ?? {};
    const before = json.slice(0, index);
    return [schema.typeName, before, other, json.slice(index + old.length)];
  });

/** A replacement in the place of a Duration, which a random place seldom is. */
const span = fc
  .oneof(duration, replacement)
  .map((other) => ["sample.Modern", '{"span":', other, "}"]);

fuzz(
  "ProtoJSON against protobuf-es",
  [fc.oneof({ arbitrary: altered, weight: 5 }, span), chunkSizes, fc.boolean()],
  ([type, before, other, after], sizes, ignoreUnknownFields) => {
    const schema = registry.getMessage(type);
    const json = before + other + after;
    const options = { registry, ignoreUnknownFields };
    const ours = outcome(() => fromJson(schema, chunked(Buffer.from(json), sizes), options));
    const theirs = outcome(() => fromJsonString(schema, json, options));
    if (ours.error) ok(ours.error instanceof JsonError, ours.error);
    const place = placeOf(schema, before, after);
    if (place && isDocumented(place, other)) return;
    const normal = (message) => outcome(() => fromBinary(schema, toBinary(schema, message))).value;
    same(ours.error && "refused", theirs.error && "refused", ours.error ?? theirs.error);
    if (!ours.error) same(normal(ours.value), normal(theirs.value));
  },
);

const MARK = "¶ the replacement";

/** What the schema expects between `before` and `after`; `undefined` for a field's name. */
function placeOf(root, before, after) {
  const holdsMark = (value) => JSON.stringify(value).includes(MARK);
  let [schema, json, place] = [root, JSON.parse(`${before}"${MARK}"${after}`), {}];
  for (;;) {
    if (schema.typeName.startsWith("google.protobuf.")) {
      if (/\dValue|(Bytes|Float|Double)Value/.test(schema.name))
        return { ...place, scalar: schema.fields[0].scalar };
      if (schema.name !== "Any") return { ...place, wellKnown: schema.name };
      schema = registry.getMessage(json["@type"]?.split("/").at(-1));
      if (schema === undefined) return undefined;
      if (schema.typeName.startsWith("google.protobuf.")) continue;
    }
    const name = Object.keys(json).find((key) => holdsMark(json[key]));
    const field =
      schema.fields.find((it) => it.jsonName === name || it.name === name) ??
      registry.getExtension(name?.slice(1, -1));
    if (field === undefined) return undefined;
    json = json[name];
    if (field.fieldKind === "map" && MARK in json) return { scalar: field.mapKey };
    place = { wholeExtension: field.kind === "extension" && json === MARK };
    if (field.fieldKind === "map" || field.fieldKind === "list")
      json = Object.values(json).find(holdsMark);
    if (!field.message) return { ...place, scalar: field.scalar, enum: field.enum };
    schema = field.message;
  }
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;

/** Whether the decimal value of a JSON number has no fraction. */
function isWhole(number) {
  const [, whole, fraction = "", exponent = 0] = /(\d+)(?:\.(\d+))?(?:e(.*))?/i.exec(number);
  return !/[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
}

/** The rows of "Differences from protobuf-es" in docs/protojson.md that bear on reading. */
function isDocumented(place, other) {
  const isQuoted = other.startsWith('"');
  const content = isQuoted ? JSON.parse(other) : other;
  const value = Number(content);
  const isNumber = JSON_NUMBER.test(content);
  const type = ScalarType[place.scalar] ?? "";
  const isInteger = /INT|FIXED/.test(type) || (place.enum && !isQuoted);
  if (other === "null") return place.wholeExtension;
  if (type === "BYTES")
    return (
      isQuoted &&
      (/\s/.test(content) ||
        (content.includes("=") && !/^([^=]{4})*([^=]{2}==|[^=]{3}=)$/.test(content)))
    );
  if (
    place.enum?.open === false &&
    !isQuoted &&
    Number.isInteger(value) &&
    !place.enum.value[value]
  )
    return true;
  if (isInteger && isNumber) {
    if (!isWhole(content)) return Number.isInteger(value);
    return type.endsWith("64") && (isQuoted ? /[.e]/i.test(content) : Math.abs(value) >= 2 ** 53);
  }
  if (isInteger || type === "FLOAT" || type === "DOUBLE") {
    return isQuoted && !isNumber && Number.isFinite(value);
  }
  return false;
}
