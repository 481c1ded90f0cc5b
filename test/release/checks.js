// One set of checks for every host. Each check gives what it found and what it expected.
import { calls, hasStringBuiltins } from "./watch-kernel.js";

// The blank line keeps the import above first.

import { BytesValueSchema, DurationSchema, Int64ValueSchema } from "@bufbuild/protobuf/wkt";
import {
  canonicalize,
  Decoder,
  EncodedText,
  Encoder,
  format,
  JsonError,
  parse,
  readValue,
  stringify,
  stringifyBytes,
  validate,
} from "pulljson";
import * as c from "pulljson/codec";
import { Lexer } from "pulljson/lexer";
import { fromJson, toJson } from "pulljson/protojson";
import { fromJsonSchema, toJsonSchema, toStandardSchema } from "pulljson/schema";
import {
  AsyncDecoder,
  encodeStream,
  PartialValue,
  parseStream,
  readRecords,
  StreamDecoder,
  select,
  stringifyStream,
} from "pulljson/stream";
import { parseTree, queryAll } from "pulljson/tree";
import { SHORTCUT_CHECKS } from "./shortcut-checks.js";

/** Decodes UTF-8 with the language alone. */
const text = (bytes) =>
  decodeURIComponent(Array.from(bytes, (it) => `%${it.toString(16).padStart(2, "0")}`).join(""));

async function gather(items, show) {
  const shown = [];
  for await (const item of items) shown.push(show(item));
  return shown;
}

async function* inTurn(...items) {
  yield* items;
}

function errorOf(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const sample = {
  strings: ["", "short", "plain ".repeat(2000), "line\n".repeat(9), "\ufeffé語🦊".repeat(3000)],
  floats: Array.from(
    { length: 5000 },
    (_, index) => Math.sin(index + 1) * 10 ** ((index % 600) - 300),
  ),
  flags: [true, null],
};
const isSample = (value) => JSON.stringify(value) === JSON.stringify(sample);

// These are compiled on import and first used later, when a Worker may no longer generate code.
const Sample = c.object({
  strings: c.array(c.string()),
  floats: c.array(c.float()),
  flags: c.array(c.nullable(c.boolean())),
});
const Tree = c.lazy(() => c.object({ id: c.int64(), children: c.array(Tree) }));
const [CompiledSample, CompiledTree] = [c.compile(Sample), c.compile(Tree)];

/** These need only the language and, for streams, timers. */
const LANGUAGE = {
  stringify: () => [stringify(sample, { indent: 1 }) === JSON.stringify(sample, null, 1), true],
  parse() {
    const json = JSON.stringify(sample);
    const read = () => isSample(parse(json, { numbers: "number" }));
    // `validate` loads the kernel, which from then on serves `parse` too.
    return [
      [read(), validate(json) === undefined, read()],
      [true, true, true],
    ];
  },
  ...SHORTCUT_CHECKS,
  "large output, twice": () => [
    [1, 2].map(() => stringifyBytes("a".repeat(2.2e6)).length),
    [2.2e6 + 2, 2.2e6 + 2],
  ],
  integers() {
    const json = "[9007199254740993,-9223372036854775808,18446744073709551615]";
    const huge = new Decoder("18446744073709551616e3").read();
    return [
      [stringify(parse(json)), huge.int(), huge.uint(64)],
      [json, undefined, undefined],
    ];
  },
  float32() {
    const encoder = new Encoder();
    encoder.writeFloat(new Decoder("7.038531e-26").read().float(32), 32);
    return [encoder.toString(), "7.038531e-26"];
  },
  "encoded text"() {
    const encoder = new Encoder();
    new EncodedText("é🦊").writeString(encoder);
    return [encoder.toString(), '"é🦊"'];
  },
  format: () => [text(format("[ 1.0 ]")), "[1.0]"],
  canonicalize: () => [text(canonicalize('{"é":1.50,"a":1e3}')), '{"a":1000,"é":1.5}'],
  error() {
    const error = validate('{"é":\n["🦊",]}');
    return [
      [error instanceof JsonError, error.line, error.column, error.pointer, error.frame()],
      [true, 2, 6, "/é/1", '["🦊",]}\n      ^'],
    ];
  },
  "an error as JSON"() {
    const errors = [validate("\n x"), errorOf(() => fromJson(DurationSchema, "\n x"))];
    const places = JSON.parse(JSON.stringify(errors)).map(({ line, column }) => ({ line, column }));
    return [places, Array(2).fill({ line: 2, column: 2 })];
  },
  "the caller in a trace"() {
    function handler(read) {
      try {
        return read();
      } catch (error) {
        return error.stack.includes("handler");
      }
    }
    const reads = [() => parse('{"a" 1}'), () => c.int().decode('"x"')];
    return [[...reads, () => fromJson(DurationSchema, "1")].map(handler), [true, true, true]];
  },
  "resizable and shared buffers"() {
    const json = stringifyBytes(["plain ".repeat(9), "é"]);
    const types = [ArrayBuffer, globalThis.SharedArrayBuffer ?? ArrayBuffer];
    const results = types.map((Type) => {
      const bytes = new Uint8Array(new Type(json.length, { maxByteLength: 2 * json.length }));
      bytes.set(json);
      const values = [
        parse(bytes, { wasm: false }),
        readValue(new Decoder(bytes, { wasm: false })),
      ];
      return [...values, validate(bytes.subarray(1)).code];
    });
    const value = ["plain ".repeat(9), "é"];
    return [results, Array(2).fill([value, value, "expected-eof"])];
  },
  "short strings": () => [parse(`[${'"plain","é",'.repeat(999)}0]`).slice(-3), ["plain", "é", 0]],
  surrogates: () => [
    [
      validate('"\ud800"').code,
      errorOf(() => stringify(`${"a".repeat(200)}\udc00`)).name,
      parse('"\\ud800"', { allowLoneSurrogates: true }) === "\ud800",
    ],
    ["lone-surrogate", "RangeError", true],
  ],
  disposal() {
    const dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
    const asyncDispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
    const methods = [
      ...[new Decoder("1"), new Lexer("")].map((it) => it[dispose]),
      ...[new AsyncDecoder("1"), encodeStream([])].map((it) => it[asyncDispose]),
    ];
    return [methods.map((it) => typeof it), Array(4).fill("function")];
  },
  utf16: () => [parse(Uint8Array.of(0xff, 0xfe, 0x22, 0, 0xac, 0x20, 0x22, 0)), "€"],
  "windows-1252": () => [parse(Uint8Array.of(0x22, 0x80, 0x22), { encoding: "windows-1252" }), "€"],
  rawJSON: () => [JSON.rawJSON ? stringify([JSON.rawJSON("1.0")]) : "[1.0]", "[1.0]"],
  pushed() {
    const decoder = new StreamDecoder();
    for (const chunk of ['"\ud83e', '\udd8a"']) decoder.push(chunk);
    return [decoder.read().parsedString(), "🦊"];
  },
  partial: () => [stringify(new PartialValue().push('{"a":["é\\n')), '{"a":["é\\n"]}'],
  streamed: async () => [(await gather(encodeStream([1n, "a"]), text)).join(""), '[1,"a"]'],
  batched: async () => [
    (await gather(encodeStream(inTurn(1n, "a"), { batch: true }), text)).join(""),
    '[1,"a"]',
  ],
  "parsed from chunks": async () => [
    isSample(
      await parseStream(
        inTurn(...(await gather(encodeStream([sample], { multipleValues: true }), (it) => it))),
        { numbers: "number" },
      ),
    ),
    true,
  ],
  async "left early"() {
    const source = inTurn("[1,", "2,", "3]");
    const found = [];
    for await (const { decoder } of select(source, ["*"]))
      if (found.push(readValue(decoder))) break;
    return [
      [found, (await source.next()).done],
      [[1], true],
    ];
  },
  async "async decoder"() {
    const decoder = new AsyncDecoder(inTurn('{"a":[1,', '"é"]}'));
    await decoder.read();
    await decoder.skipTo(["a"]);
    return [await gather(decoder.items(), (item) => readValue(item)), [1, "é"]];
  },
  records: async () => [
    await gather(readRecords(inTurn("1\n[", "\n2")), ({ line, error }) => error?.code ?? line),
    [1, "unexpected-eof", 3],
  ],
  codecs: () => [
    [Sample, CompiledSample].map((it) => isSample(it.decode(it.encode(sample)))),
    [true, true],
  ],
  "compiled recursive codec"() {
    const json = `{"id":9007199254740993,"children":[${Array(999).fill('{"id":1,"children":[]}')}]}`;
    return [text(CompiledTree.encode(CompiledTree.decode(json))) === json, true];
  },
  "codec formats"() {
    const codec = c.tuple([c.date(), c.bytes(), c.tagged("is", { a: c.object({ n: c.uint() }) })]);
    const json = '["2024-02-29T01:02:03.004Z","AQID",{"is":"a","n":1}]';
    const error = errorOf(() => codec.decode(json.replace(":1", ":-1")));
    return [
      [text(codec.encode(codec.decode(json))), error.pointer],
      [json, "/2/n"],
    ];
  },
  "every problem of a value"() {
    const codec = c.object({
      name: c.string({ maxLength: 1 }),
      tags: c.set(c.int({ minimum: 0 })),
      id: c.firstOf([c.int(), c.string()]),
    });
    const { errors } = c.tryDecode(codec, '{"name":"🦊","tags":[1,-1]}');
    return [errors.map(({ path }) => path), [["tags", 1], ["id"]]];
  },
  "reviver and replacer"() {
    const double = (_, value) => (typeof value === "bigint" ? 2n * value : value);
    return [stringify(parse("[9007199254740993]", double), double), "[36028797018963972]"];
  },
  schemas() {
    const User = c.object({ id: c.int({ minimum: 1 }), name: c.string({ pattern: /^\S/ }) });
    const again = fromJsonSchema(toJsonSchema(User));
    const { issues } = toStandardSchema(User)["~standard"].validate({ id: 0, name: "é" });
    const errors = ['{"id":1,"name":" "}', '{"id":0,"name":"é"}'].map(
      (json) => errorOf(() => again.decode(json)).pointer,
    );
    return [
      [again.decode('{"id":1,"name":"é"}'), errors, issues[0].path],
      [{ id: 1, name: "é" }, ["/name", "/id"], ["id"]],
    ];
  },
  tree: () => [queryAll(parseTree('{"2":1.0,"1":[]}'), "*").join(), "1.0,[]"],
  lexer: () => [new Lexer("'é'").quoteChar("'").next().value, "é"],
  protojson() {
    const again = (schema, json) => text(toJson(schema, fromJson(schema, json)));
    return [
      [
        again(DurationSchema, '"1.5s"'),
        again(Int64ValueSchema, "9007199254740993"),
        again(BytesValueSchema, '"AQI"'),
      ],
      ['"1.500s"', '"9007199254740993"', '"AQI="'],
    ];
  },
};

/** These need `ReadableStream`. */
const WEB_STREAMS = {
  async "written as a stream"() {
    const stream = stringifyStream({ total: Promise.resolve(2), rows: inTurn(1n, "é") });
    return [await parseStream(stream), { total: 2, rows: [1, "é"] }];
  },
  async cancelled() {
    const rows = inTurn(1);
    await stringifyStream({ rows }).cancel();
    return [(await rows.next()).done, true];
  },
};

/** These need the rest of the web's standards. `url` serves an envelope of 20,000 records. */
const WEB = {
  legacy: () => [parse(Uint8Array.of(0x22, 0x95, 0x5c, 0x22), { encoding: "shift_jis" }), "表"],
  async fetched(url) {
    let sum = 0n;
    for await (const { decoder } of select((await fetch(url)).body, ["rows.*.id"]))
      sum += decoder.read().int(64) - 2n ** 60n;
    return [Number(sum), (20_000 * 19_999) / 2];
  },
  async echoed(url) {
    const { total, rows } = await parseStream(await fetch(url));
    const echoed = await parseStream(new Response(stringifyStream({ total, rows: rows.values() })));
    return [
      [
        total,
        Number(rows[19_999].id - 2n ** 60n),
        stringify(echoed) === stringify({ total, rows }),
      ],
      [20_000, 19_999, true],
    ];
  },
  blob: async () => [await gather(readRecords(new Blob(["1\n2"])), ({ line }) => line), [1, 2]],
  async aborted() {
    const controller = new AbortController();
    const waiting = parseStream(new ReadableStream(), { signal: controller.signal });
    controller.abort(new Error("too slow"));
    return [await waiting.catch((error) => error.message), "too slow"];
  },
};

/** The checks for each level of host. */
const CHECKS = {
  language: LANGUAGE,
  streams: { ...LANGUAGE, ...WEB_STREAMS },
  web: { ...LANGUAGE, ...WEB_STREAMS, ...WEB },
};

/** Runs the checks of a level, and returns a report in JSON. */
export async function runChecks(level, url) {
  const before = { ...calls };
  const [found, expected] = [{}, {}];
  for (const [name, check] of Object.entries(CHECKS[level])) {
    try {
      [found[name], expected[name]] = await check(url);
    } catch (error) {
      [found[name], expected[name]] = [`${error}\n${error.stack}`, "no error"];
    }
  }
  const ran = (name) => calls[name] > before[name];
  const used = { kernel: ran("scan"), generatedCode: CompiledSample !== Sample };
  const stringModule = {
    canRun: used.kernel && hasStringBuiltins(),
    ran: ran("fromAscii") && ran("fromUtf16"),
  };
  return JSON.stringify({ found, expected, used, stringModule });
}
