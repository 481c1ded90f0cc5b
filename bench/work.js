// Each kind of work as this library does it, with a check that doing nothing would fail.
import { infer, toCodec } from "./codec-schemas.js";
import { inChunks } from "./generated.js";
import {
  ANY,
  canonicalize,
  codecs,
  Decoder,
  Encoder,
  format,
  Kind,
  parse,
  parseTree,
  selectSync,
  stringify,
  stringifyBytes,
  validate,
} from "./library.js";

const { Buffer, TextDecoder, TextEncoder } = globalThis;
const textDecoder = TextDecoder && new TextDecoder();
const textEncoder = TextEncoder && new TextEncoder();

// An engine's shell has none of those classes, and converts with the language alone.
export function toText(bytes) {
  if (textDecoder) return textDecoder.decode(bytes);
  return decodeURIComponent(escape(Array.from(bytes, (it) => String.fromCharCode(it)).join("")));
}

/** Bytes in the form that the host's own input has. */
export function toBytes(text) {
  if (Buffer) return Buffer.from(text);
  if (textEncoder) return textEncoder.encode(text);
  return Uint8Array.from(unescape(encodeURIComponent(text)), (it) => it.charCodeAt(0));
}

/** Reads every token and decodes every value. Returns the checksum that {@link checksum} defines. */
export function readTokens(input, options) {
  const decoder = new Decoder(input, options);
  let sum = 0;
  for (;;) {
    const token = decoder.read();
    const { kind } = token;
    if (kind === Kind.Name) sum += token.name().length;
    else if (kind === Kind.String) sum += token.parsedString().length;
    else if (kind === Kind.Number) sum += token.float() > 0 ? 1 : 0;
    else if (kind === Kind.Bool) sum += token.bool() ? 1 : 0;
    else if (kind === Kind.EOF) return sum;
  }
}

/** Writes a value with one call for each token, and returns the bytes. */
export function writeTokens(encoder, value) {
  writeEach(encoder, value);
  return encoder.finish();
}

function writeEach(encoder, value) {
  if (typeof value === "string") encoder.writeString(value);
  else if (typeof value === "boolean") encoder.writeBool(value);
  else if (value === null) encoder.writeNull();
  else if (Number.isSafeInteger(value)) encoder.writeInt(value);
  else if (typeof value === "number") encoder.writeFloat(value);
  else if (Array.isArray(value)) {
    encoder.startArray();
    for (let index = 0; index < value.length; index++) writeEach(encoder, value[index]);
    encoder.endArray();
  } else {
    encoder.startObject();
    for (const name in value) {
      encoder.writeName(name);
      writeEach(encoder, value[name]);
    }
    encoder.endObject();
  }
}

/** The length of all names and strings, plus the number of positive numbers and of `true`s. */
function checksum(value) {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return value > 0 ? 1 : 0;
  const names = Array.isArray(value) ? 0 : Object.keys(value).join("").length;
  return Object.values(value).reduce((sum, item) => sum + checksum(item), names);
}

/** Whether two values agree, numbers of any representation to 12 digits. */
function agrees(found, expected) {
  if (typeof expected === "number")
    return Math.abs(Number(found) - expected) <= Math.abs(expected) * 1e-12;
  if (typeof expected !== "object" || expected === null) return found === expected;
  const keys = Object.keys(expected);
  return (
    Object.keys(found).length === keys.length &&
    keys.every((key) => agrees(found[key], expected[key]))
  );
}

const isContainer = (value) => typeof value === "object" && value !== null;

/** The compact JSON of a value, with every digit of a bigint. */
function spell(value) {
  if (typeof value === "bigint") return String(value);
  if (!isContainer(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  return `{${Object.keys(value).map((name) => `${JSON.stringify(name)}:${spell(value[name])}`)}}`;
}

function countContainers(value) {
  if (!isContainer(value)) return 0;
  return Object.values(value).reduce((sum, item) => sum + countContainers(item), 1);
}

/** The path to one field of each record, in the largest collection of a document. */
function recordPath(value) {
  if (!isContainer(value)) return [];
  const names = Object.keys(value);
  if (Array.isArray(value) || names.length > 100) {
    const record = value[names[0]];
    const hasFields = isContainer(record) && !Array.isArray(record);
    return hasFields ? [ANY, Object.keys(record)[0]] : [0];
  }
  const sizes = names.map((name) => JSON.stringify(value[name]).length);
  const largest = names[sizes.indexOf(Math.max(...sizes))];
  return [largest, ...recordPath(value[largest])];
}

function countMatches(value, [step, ...rest]) {
  if (step === undefined) return value === undefined ? 0 : 1;
  if (!isContainer(value)) return 0;
  const items = step === ANY ? Object.values(value) : [value[step]];
  return items.reduce((sum, item) => sum + countMatches(item, rest), 0);
}

/** The JSON texts of a document, each in the forms that some work starts from. */
export function prepare(texts, needs) {
  const values = texts.map((text) => JSON.parse(text));
  const plain = needs("codec") && toCodec(infer(values));
  const compiled = plain && codecs.compile(plain);
  return texts.map((text, index) => ({
    text,
    bytes: toBytes(text),
    value: values[index],
    exact: needs("to text") && parse(text),
    path: needs("select") && recordPath(values[index]),
    tree: needs("toValue") && parseTree(text),
    plain,
    compiled,
  }));
}

export const givesTheChecksum = (run, part) => run(part) === checksum(part.value);
export const givesTheValue = (run, part) => agrees(run(part), part.value);
export const writesTheValue = (run, part) => agrees(JSON.parse(toText(run(part))), part.value);
export const givesTheExactValue = (run, part) => spell(run(part)) === part.text;
export const writesTheText = (run, part) => run(part) === part.text;
const countsTheContainers = (run, part) => run(part) === countContainers(part.value);

/** Requires a checker to pass the document, and to find a fault that is put into its last byte. */
function findsTheFault(run, part) {
  const bytes = toBytes(`${toText(part.bytes).trimEnd().slice(0, -1)} ?`);
  return run(part) === undefined && run({ bytes }).offset === bytes.length - 1;
}

/** The kinds of work. Each has a `run`, which takes a part (see `prepare`), and a `check` of that. */
export function createWork(flags) {
  const noKernel = { wasm: false };
  const options = flags["no-wasm"] ? noKernel : undefined;
  const source = flags.chunks ? (bytes) => inChunks(bytes) : (bytes) => bytes;
  const layout = { ...options, indent: 2 };
  const reused = new Encoder();
  return {
    tokens: { run: ({ bytes }) => readTokens(source(bytes), options), check: givesTheChecksum },
    parse: { run: ({ bytes }) => parse(source(bytes), options), check: givesTheValue },
    "parse, no kernel": {
      run: ({ bytes }) => parse(source(bytes), noKernel),
      check: givesTheValue,
    },
    "parse of text": { run: ({ text }) => parse(text, options), check: givesTheExactValue },
    "parse of text, no kernel": {
      run: ({ text }) => parse(text, noKernel),
      check: givesTheExactValue,
    },
    validate: { run: ({ bytes }) => validate(source(bytes), options), check: findsTheFault },
    format: { run: ({ bytes }) => format(source(bytes), layout), check: writesTheValue },
    "compiled codec, reading": {
      run: ({ bytes, compiled }) => compiled.decode(source(bytes), options),
      check: givesTheValue,
    },
    "plain codec, reading": {
      run: ({ bytes, plain }) => plain.decode(source(bytes), options),
      check: givesTheValue,
    },
    "plain codec, no kernel": {
      run: ({ bytes, plain }) => plain.decode(source(bytes), noKernel),
      check: givesTheValue,
    },
    toValue: { run: ({ tree }) => tree.toValue(), check: givesTheValue },

    "stringify to text": { run: ({ exact }) => stringify(exact), check: writesTheText },
    stringifyBytes: { run: ({ value }) => stringifyBytes(value), check: writesTheValue },
    "reused Encoder": {
      run({ value }) {
        reused.reset();
        return writeTokens(reused, value);
      },
      check: writesTheValue,
    },
    "new Encoder": { run: ({ value }) => writeTokens(new Encoder(), value), check: writesTheValue },
    "compiled codec, writing": {
      run: ({ value, compiled }) => compiled.encode(value),
      check: writesTheValue,
    },
    "plain codec, writing": {
      run: ({ value, plain }) => plain.encode(value),
      check: writesTheValue,
    },

    canonicalize: {
      run: ({ bytes }) => canonicalize(source(bytes), options),
      check: writesTheValue,
    },
    select: {
      run({ bytes, path }) {
        let count = 0;
        for (const { decoder } of selectSync(source(bytes), [path], options)) {
          if (decoder.read().kind !== Kind.EOF) count++;
        }
        return count;
      },
      check: (run, part) => run(part) === countMatches(part.value, part.path),
    },
    "two in turns": {
      run({ bytes }) {
        const first = new Decoder(source(bytes), options);
        const second = new Decoder(source(bytes), options);
        let count = 0;
        for (let { kind } = first.read(); kind !== Kind.EOF; { kind } = first.read()) {
          if (second.read().kind & kind & (Kind.ObjectOpen | Kind.ArrayOpen)) count++;
        }
        return count;
      },
      check: countsTheContainers,
    },
    "clone at every container": {
      run({ bytes }) {
        const decoder = new Decoder(source(bytes), options);
        let count = 0;
        for (let { kind } = decoder.read(); kind !== Kind.EOF; { kind } = decoder.read()) {
          if (!(kind & (Kind.ObjectOpen | Kind.ArrayOpen))) continue;
          const ahead = decoder.clone();
          if (ahead.read().kind !== Kind.EOF) count++;
          ahead.read();
        }
        return count;
      },
      check: countsTheContainers,
    },
  };
}
