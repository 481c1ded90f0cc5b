// Usage: npm run bench:codec -- [FOLDER... | --table 50kB|messages]
//   [--only decode,bounds,tryDecode,tryRead,pick,encode,schemaDecode,schemaEncode] [--match REGEXP] [--fresh]
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import Ajv from "ajv";
import fastJson from "fast-json-stringify";
import * as z from "zod";
import { infer, narrow, spell, toCodec, toJsonSchema } from "./codec-schemas.js";
import { documentsIn, TABLES } from "./documents.js";
import { generatedDocuments, inChunks } from "./generated.js";
import { codecs, Decoder, schemas, stringify } from "./library.js";
import { geometricMean, machine, printTable, race, times } from "./measure.js";
import { sink } from "./sample.js";
import { season } from "./season.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    table: { type: "string" },
    only: { type: "string" },
    match: { type: "string", default: "" },
    fresh: { type: "boolean" },
  },
});

const [textDecoder, textEncoder] = [new TextDecoder(), new TextEncoder()];
const TO_TEXT = [(bytes) => bytes.toString(), (bytes) => textDecoder.decode(bytes)];
const TO_BYTES = [(text) => Buffer.from(text), (text) => textEncoder.encode(text)];

const toZod = (schema, bound) =>
  spell({ ...z, integer: z.int, record: (item) => z.record(z.string(), item) }, schema, bound);

function prepare({ name, parts }) {
  const values = parts.map((part) => JSON.parse(part));
  const schema = infer(values);
  const plain = toCodec(schema);
  return { name, parts, values, schema, plain, compiled: codecs.compile(plain) };
}

/** An entrant that applies `action` to each input. */
const onEach = (inputs, action) => () => {
  for (const input of inputs) sink.value = action(input);
};

/** A rival enters once for each of the host's ways between bytes and text, and its best time counts. */
const bothWays = (name, ways, make) =>
  Object.fromEntries(ways.map((way, index) => [`${name} ${index}`, make(way)]));
const best = (time, ...names) =>
  Math.min(...names.flatMap((name) => [time[`${name} 0`], time[`${name} 1`]]));

/** Checks each entrant's results, and then races them. */
function compete(inputs, entrants, check) {
  const entries = Object.entries(entrants);
  for (const [, action] of entries) {
    for (const [index, input] of inputs.entries()) check(action(input), index);
  }
  return race(Object.fromEntries(entries.map(([name, action]) => [name, onEach(inputs, action)])));
}

function competeInWriting(values, entrants) {
  // Only our writers keep the sign of -0.
  const asJson = (value) => JSON.parse(JSON.stringify(value));
  return compete(values, entrants, (bytes, index) =>
    assert.deepEqual(asJson(JSON.parse(textDecoder.decode(bytes))), asJson(values[index])),
  );
}

function withAjv(jsonSchema) {
  const isValid = new Ajv().compile(jsonSchema);
  return bothWays("ajv", TO_TEXT, (toText) => (bytes) => {
    const value = JSON.parse(toText(bytes));
    return isValid(value) && value;
  });
}

/** Races our entrants against `JSON.parse` with Zod and with Ajv. `rival` is the best time of those. */
async function againstValidators({ parts, values }, zodSchema, jsonSchema, ours) {
  const zod = z.compile(zodSchema, { strict: true });
  const entrants = {
    ...ours,
    ...bothWays("zod", TO_TEXT, (toText) => (bytes) => zod.parse(JSON.parse(toText(bytes)))),
    ...withAjv(jsonSchema),
  };
  const time = await compete(parts, entrants, (value, index) =>
    assert.deepEqual(value, values[index]),
  );
  return { ...time, rival: best(time, "zod", "ajv") };
}

const CONTESTS = {
  async decode(document) {
    const { schema, plain, compiled } = document;
    const { rival, ...time } = await againstValidators(
      document,
      toZod(schema),
      toJsonSchema(schema),
      {
        compiled: compiled.decode,
        plain: plain.decode,
      },
    );
    return {
      "decode, compiled / Zod or Ajv": rival / time.compiled,
      "decode, plain / Zod or Ajv": rival / time.plain,
    };
  },

  /** Every string has a least and a greatest length, and every number a minimum and a maximum. */
  async bounds(document) {
    const { schema } = document;
    const codec = codecs.compile(toCodec(schema, (make, bounds) => make(bounds)));
    const zod = toZod(schema, (make, bounds) =>
      make()
        .min(bounds.minimum ?? bounds.minLength)
        .max(bounds.maximum ?? bounds.maxLength),
    );
    const { rival, compiled } = await againstValidators(document, zod, toJsonSchema(schema, true), {
      compiled: codec.decode,
    });
    return { "decode with bounds, compiled / Zod or Ajv": rival / compiled };
  },

  async tryDecode({ parts, values, compiled }) {
    const entrants = {
      decode: compiled.decode,
      tryDecode: (bytes) => codecs.tryDecode(compiled, bytes).value,
    };
    const time = await compete(parts, entrants, (value, index) =>
      assert.deepEqual(value, values[index]),
    );
    return { "tryDecode / decode": time.decode / time.tryDecode };
  },

  async tryRead({ parts, values, compiled }) {
    const entrants = {
      read: (bytes) => compiled.read(new Decoder(bytes)),
      tryRead: (bytes) => codecs.tryRead(compiled, new Decoder(bytes)).value,
    };
    const time = await compete(parts, entrants, (value, index) =>
      assert.deepEqual(value, values[index]),
    );
    return { "tryRead / read": time.read / time.tryRead };
  },

  async pick({ parts, values, schema }) {
    const narrowed = narrow(schema);
    if (!narrowed) return {};
    const plain = toCodec(narrowed);
    const zod = toZod(narrowed);
    const entrants = {
      compiled: codecs.compile(plain).decode,
      plain: plain.decode,
      ...bothWays("native", TO_TEXT, (toText) => (bytes) => JSON.parse(toText(bytes))),
    };
    const time = await compete(parts, entrants, (value, index) =>
      assert.deepEqual(zod.parse(value), zod.parse(values[index])),
    );
    return {
      "two fields, compiled / JSON.parse": best(time, "native") / time.compiled,
      "two fields, plain / JSON.parse": best(time, "native") / time.plain,
    };
  },

  async encode({ values, schema, plain, compiled }) {
    const fast = fastJson(toJsonSchema(schema));
    const entrants = {
      compiled: compiled.encode,
      plain: plain.encode,
      ...bothWays("fast", TO_BYTES, (toBytes) => (value) => toBytes(fast(value))),
      ...bothWays("native", TO_BYTES, (toBytes) => (value) => toBytes(JSON.stringify(value))),
    };
    const time = await competeInWriting(values, entrants);
    return {
      "encode, compiled / fast-json-stringify": best(time, "fast") / time.compiled,
      "encode, compiled / JSON.stringify": best(time, "native") / time.compiled,
      "encode, plain / JSON.stringify": best(time, "native") / time.plain,
    };
  },

  async schemaDecode({ parts, values, schema }) {
    const jsonSchema = toJsonSchema(schema);
    const { decode } = codecs.compile(schemas.fromJsonSchema(jsonSchema));
    // Our large integers are exact, and Ajv's are rounded.
    const time = await compete(parts, { decode, ...withAjv(jsonSchema) }, (value, index) =>
      assert.deepEqual(JSON.parse(stringify(value)), values[index]),
    );
    return { "fromJsonSchema, decode / Ajv": best(time, "ajv") / time.decode };
  },

  async schemaEncode({ values, schema }) {
    const jsonSchema = toJsonSchema(schema);
    const { encode } = codecs.compile(schemas.fromJsonSchema(jsonSchema));
    const fast = fastJson(jsonSchema);
    const rivals = bothWays("fast", TO_BYTES, (toBytes) => (value) => toBytes(fast(value)));
    const time = await competeInWriting(values, { encode, ...rivals });
    return { "fromJsonSchema, encode / fast-json-stringify": best(time, "fast") / time.encode };
  },
};

function chooseDocuments() {
  if (flags.table) return TABLES[flags.table]();
  const isWanted = ({ name }) => positionals.length === 0 || name === "200-byte messages";
  return positionals.flatMap(documentsIn).concat(generatedDocuments().filter(isWanted));
}
const documents = chooseDocuments().map(prepare);

console.log(machine());
if (!flags.fresh) {
  season();
  // The functions that codecs share meet every schema first, with and without the kernel.
  for (const { parts, values, plain, compiled } of documents) {
    for (const codec of [plain, compiled]) {
      codec.decode(inChunks(parts[0], 999), { wasm: codec === plain });
      codec.decode(codec.encode(values[0], { indent: 1 }));
    }
  }
}

const chosen = documents.filter(({ name }) => new RegExp(flags.match).test(name));
const rows = new Map();
for (const [contest, run] of Object.entries(CONTESTS)) {
  if (flags.only && !flags.only.split(",").includes(contest)) continue;
  for (const [column, document] of chosen.entries()) {
    for (const [title, ratio] of Object.entries(await run(document))) {
      if (!rows.has(title)) rows.set(title, Array(chosen.length).fill(undefined));
      rows.get(title)[column] = ratio;
    }
  }
}
printTable(
  "Our speed over the rival's, from and to bytes",
  ["", ...chosen.map(({ name }) => name), "geometric mean"],
  [...rows].map(([title, ratios]) => [
    title,
    ...ratios.map((ratio) => (ratio ? times(ratio) : "")),
    times(geometricMean(ratios.filter(Boolean))),
  ]),
);
