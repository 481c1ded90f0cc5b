// Each kind of work as this library does it, with a check that doing nothing would fail.
import assert from "node:assert/strict";
import npmCanonicalize from "canonicalize";
import { inChunks } from "./documents.js";
import * as library from "./library.js";

const { ANY, canonicalize, Decoder, format, Kind, parse, selectSync, stringifyBytes, validate } =
  library;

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

/** The length of all names and strings, plus the number of positive numbers and of `true`s. */
export function checksum(value) {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return value > 0 ? 1 : 0;
  const names = Array.isArray(value) ? 0 : Object.keys(value).join("").length;
  return Object.values(value).reduce((sum, item) => sum + checksum(item), names);
}

/** Whether two values agree, numbers of any representation to 12 digits. */
export function agrees(found, expected) {
  if (typeof expected === "number")
    return Math.abs(Number(found) - expected) <= Math.abs(expected) * 1e-12;
  if (typeof expected !== "object" || expected === null) return found === expected;
  const keys = Object.keys(expected);
  return (
    Object.keys(found).length === keys.length &&
    keys.every((key) => agrees(found[key], expected[key]))
  );
}

function textLength(token) {
  if (token.kind === Kind.Name) return token.name().length;
  return token.kind === Kind.String ? token.parsedString().length : 0;
}

const isContainer = (value) => typeof value === "object" && value !== null;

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

/** A string, or a number with its fraction and exponent. */
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|\d[\d.e+-]*/gi;

/** Rounds long integers to doubles, since `canonicalize` refuses to do that silently. */
function roundIntegers(json) {
  const round = (token) => (/^\d{16,}$/.test(token) ? String(Number(token)) : token);
  return json.replace(STRING_OR_NUMBER, round);
}

/** A part of a document: its bytes, those with long integers rounded, its value, and a path to select. */
export function prepare(bytes) {
  const json = bytes.toString();
  const value = JSON.parse(json);
  return { bytes, rounded: Buffer.from(roundIntegers(json)), value, path: recordPath(value) };
}

const writesTheValue = (run, part) =>
  assert(agrees(JSON.parse(Buffer.from(run(part)).toString()), part.value));

/** Requires a checker to pass the document, and to find a fault that is put into its last byte. */
function findsTheFault(run, part) {
  assert.equal(run(part), undefined);
  const bytes = Buffer.from(`${part.bytes.toString().trimEnd().slice(0, -1)} ?`);
  assert.equal(run({ bytes }).offset, bytes.length - 1);
}

/**
 * The kinds of work, each with a `run` and a `check`. `options` go to every decoder, and `source`
 * makes its input of the bytes.
 */
export function createWork(options, source = (bytes) => bytes) {
  const layout = { ...options, indent: 2 };
  return {
    tokens: {
      run: ({ bytes }) => readTokens(source(bytes), options),
      check: (run, part) => assert.equal(run(part), checksum(part.value)),
    },
    validate: { run: ({ bytes }) => validate(source(bytes), options), check: findsTheFault },
    skip: {
      run({ bytes }) {
        try {
          return new Decoder(source(bytes), options).skip();
        } catch (error) {
          return error;
        }
      },
      check: findsTheFault,
    },
    parse: {
      run: ({ bytes }) => parse(source(bytes), options),
      check: (run, part) => assert(agrees(run(part), part.value)),
    },
    format: { run: ({ bytes }) => format(source(bytes), layout), check: writesTheValue },
    // The build of an older commit may not have it.
    ...(canonicalize && {
      canonicalize: {
        run: ({ rounded }) => canonicalize(source(rounded), options),
        check: (run, part) =>
          assert(Buffer.from(run(part)).toString() === npmCanonicalize(part.value)),
      },
    }),
    select: {
      run({ bytes, path }) {
        let count = 0;
        for (const { decoder } of selectSync(source(bytes), [path], options)) {
          if (decoder.read().kind !== Kind.EOF) count++;
        }
        return count;
      },
      check: (run, part) => assert.equal(run(part), countMatches(part.value, part.path)),
    },
    stringify: { run: ({ value }) => stringifyBytes(value), check: writesTheValue },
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
      check: (run, part) => assert.equal(run(part), countContainers(part.value)),
    },
    "two in turns, with texts": {
      run({ bytes }) {
        const first = new Decoder(source(bytes), options);
        const second = new Decoder(source(bytes), options);
        let sum = 0;
        for (let token = first.read(); token.kind !== Kind.EOF; token = first.read()) {
          sum += textLength(token) + textLength(second.read());
        }
        return sum;
      },
      check(run, { bytes, value }) {
        const onlyTexts = JSON.stringify(value, (_, it) =>
          typeof it === "number" || it === true ? 0 : it,
        );
        assert.equal(run({ bytes }), 2 * checksum(JSON.parse(onlyTexts)));
      },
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
      check: (run, part) => assert.equal(run(part), countContainers(part.value)),
    },
  };
}

/** The work that the `--no-wasm` and `--chunks` flags ask for. */
export function workFor(flags) {
  let options = flags["no-wasm"] ? { wasm: false } : undefined;
  try {
    validate("0", options);
  } catch {
    // A build that has no kernel does not know the option either.
    options = undefined;
  }
  return createWork(options, flags.chunks ? (bytes) => inChunks(bytes) : undefined);
}
