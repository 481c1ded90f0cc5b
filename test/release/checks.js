// One set of checks for every runtime. It uses nothing but the package and web standards.
import { DurationSchema } from "@bufbuild/protobuf/wkt";
import { Decoder, Encoder, format, JsonError, parse, stringify, validate } from "pulljson";
import { Lexer } from "pulljson/lexer";
import { fromJson, toJson } from "pulljson/protojson";
import {
  encodeStream,
  PartialValue,
  parseStream,
  readRecords,
  StreamDecoder,
  select,
  stringifyStream,
} from "pulljson/stream";
import { parseTree, queryAll } from "pulljson/tree";

const text = (bytes) => new TextDecoder().decode(bytes);
const strings = [
  "",
  "short",
  "plain ".repeat(2000),
  "line\n".repeat(9),
  "\ufeffé語🦊".repeat(3000),
];
const floats = Array.from(
  { length: 5000 },
  (_, index) => Math.sin(index + 1) * 10 ** ((index % 60) - 30),
);

// Wrapping the kernel's exports shows whether it ran.
let kernelRan = false;
const { Instance } = WebAssembly;
WebAssembly.Instance = class extends Instance {
  get exports() {
    const { scan } = super.exports;
    if (scan === undefined) return super.exports;
    const watchedScan = (...args) => {
      kernelRan = true;
      return scan(...args);
    };
    return { ...super.exports, scan: watchedScan };
  }
};

/** Returns what was found and what was expected, by check. `url` serves an envelope of records as a stream. */
export async function runChecks(url) {
  const sample = { strings, floats, flags: [true, null] };
  const error = validate('{"é":\n[1,]}');
  const encoder = new Encoder();
  encoder.writeFloat(new Decoder("7.038531e-26").read().float(32), 32);
  const pushed = new StreamDecoder();
  for (const chunk of ['"\ud83e', '\udd8a"']) pushed.push(chunk);
  let sum = 0n;
  for await (const { decoder } of select((await fetch(url)).body, ["rows.*.id"]))
    sum += decoder.read().int(64) - 2n ** 60n;
  let streamed = "";
  for await (const chunk of encodeStream([1n, "a"])) streamed += text(chunk);
  const { total, rows } = await parseStream(await fetch(url));
  const envelope = stringifyStream({ total: Promise.resolve(total), rows: rows.values() });
  const echoed = await parseStream(new Response(envelope));
  const lines = [];
  for await (const { line, error } of readRecords(new Blob(["1\n[\n2"])))
    lines.push(error?.code ?? line);

  return {
    kernelRan,
    stringify: [stringify(sample, { indent: 1 }) === JSON.stringify(sample, null, 1), true],
    parse: [
      JSON.stringify(parse(JSON.stringify(sample), { numbers: "number" })) ===
        JSON.stringify(sample),
      true,
    ],
    integer: [String(parse("9007199254740993")), "9007199254740993"],
    float32: [encoder.toString(), "7.038531e-26"],
    format: [text(format("[ 1.0 ]")), "[1.0]"],
    error: [
      `${error instanceof JsonError} ${error.line}:${error.column} ${error.pointer}`,
      "true 2:4 /é/1",
    ],
    surrogate: [validate('"\ud800"').code, "lone-surrogate"],
    utf16: [parse(Uint8Array.of(0xff, 0xfe, 0x22, 0, 0xac, 0x20, 0x22, 0)), "€"],
    legacy: [parse(Uint8Array.of(0x22, 0x95, 0x5c, 0x22), { encoding: "shift_jis" }), "表"],
    pushed: [pushed.read().parsedString(), "🦊"],
    fetched: [String(sum), String((20_000 * 19_999) / 2)],
    streamed: [streamed, '[1,"a"]'],
    envelope: [`${total} ${rows.length} ${rows.at(-1).id - 2n ** 60n}`, "20000 20000 19999"],
    echoed: [stringify(echoed) === stringify({ total, rows }), true],
    records: [lines.join(), "1,unexpected-eof,3"],
    partial: [stringify(new PartialValue().push('{"a":["é\\n')), '{"a":["é\\n"]}'],
    tree: [queryAll(parseTree('{"2":1.0,"1":[]}'), "*").join(), "1.0,[]"],
    lexer: [new Lexer("'é'").quoteChar("'").next().value, "é"],
    protojson: [text(toJson(DurationSchema, fromJson(DurationSchema, '"1.5s"'))), '"1.500s"'],
    rawJSON: [JSON.rawJSON ? stringify([JSON.rawJSON("1.0")]) : "[1.0]", "[1.0]"],
  };
}
