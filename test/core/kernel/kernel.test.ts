import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { Decoder, format, Kind, parse, validate } from "pulljson";
import { StreamDecoder, selectSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Scanner } from "../../../src/core/decoder/scanner.js";
import { Area, Size } from "../../../src/core/kernel/memory-map.js";
import { loadTape } from "../../../src/core/kernel/tape.js";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { chunked, text, tokensOf, utf8 } from "../../support/tokens.js";
import { PROPERTIES } from "./differential.js";

test.each(PROPERTIES)("the kernel changes nothing: %s", (_, arbitraries, check) => {
  fc.assert(fc.property(...arbitraries, check), { numRuns: fc.readConfigureGlobal().numRuns / 2 });
});

const records = Array.from({ length: 4000 }, (_, id) => ({ id, name: "é\n", at: [id / 7, null] }));
const bytes = utf8(JSON.stringify(records));
const lines = utf8(records.map((record) => `${JSON.stringify(record)}\n`).join(""));

/** How many bytes the scanner accepted by itself, and how many were copied to the kernel. */
function shares(action) {
  const { scan } = Scanner.prototype;
  const begin = vi.spyOn(loadTape(), "begin");
  let scanned = 0;
  Scanner.prototype.scan = function (...args) {
    const { at } = this;
    const reached = scan.apply(this, args);
    scanned += this.at - at;
    return reached;
  };
  onTestFinished(() => begin.mockRestore());
  try {
    withTuning(TUNINGS.default, action);
  } finally {
    Scanner.prototype.scan = scan;
  }
  return { scanned, copied: begin.mock.calls.reduce((sum, [, from, to]) => sum + to - from, 0) };
}

const USES = {
  read: (options) => tokensOf(new Decoder(bytes, options)),
  skip: (options) => new Decoder(bytes, options).skip(),
  extract: (options) => tokensOf(new Decoder(bytes, options).extract()),
  validate: (options) => validate(bytes, options),
  parse: (options) => parse(bytes, options),
  format: (options) => format(bytes, options),
  parseTree: (options) => parseTree(bytes, options),
  select: (options) => [...selectSync(bytes, ["*.at"], options)],
  "pulled chunks": (options) => parse(chunked(bytes, [20_000]), options),
  "JSON Lines": (options) => format(lines, { ...options, multipleValues: true }),
  "strict options": (options) => validate(bytes, { ...options, allowDuplicateNames: false }),
  "pushed chunks"(options) {
    const decoder = new StreamDecoder(options);
    for (const chunk of chunked(bytes, [20_000])) {
      decoder.push(chunk);
      while (decoder.read());
    }
  },
};

describe.each(Object.entries(USES))("%s", (_, use) => {
  test("is served by the kernel", () => {
    expect(shares(() => use({})).scanned).toBeLessThan(bytes.length / 20);
  });

  test("is not with wasm: false", () => {
    const { scanned, copied } = shares(() => use({ wasm: false }));
    expect([scanned >= lines.length, copied]).toEqual([true, 0]);
  });
});

test.each([
  [
    "five decoders read in turns",
    () => {
      const decoders = Array.from({ length: 5 }, () => new Decoder(bytes));
      while (decoders.map((decoder) => decoder.next())[0] !== Kind.EOF);
    },
  ],
  [
    "a clone that skips each container",
    () => {
      const decoder = new Decoder(bytes);
      for (decoder.read(); decoder.peek().kind !== Kind.EOF; decoder.read()) {
        if (decoder.peek().kind === Kind.ObjectOpen) decoder.clone().skip();
      }
    },
  ],
  [
    "a comment in every record",
    () => parse(text(bytes).replaceAll("},", "},/**/"), { allowComments: true }),
  ],
])("little is copied in vain for %s", (_, action) => {
  expect(shares(action).copied).toBeLessThan(10 * bytes.length);
});

test("tokens longer than a slice, many names and deep indentation are read whole", () => {
  const names = Object.fromEntries(
    Array.from({ length: 3 * Size.Names }, (_, at) => [`n${at}`, at]),
  );
  const deep = JSON.parse(`${"[1,".repeat(200)}[]${"]".repeat(200)}`);
  const value = [
    "é".repeat(Size.Slice),
    names,
    "x".repeat(Size.Slice - 3),
    deep,
    names,
    { ["n".repeat(99)]: 1 },
  ];
  withTuning(TUNINGS.forced, () => {
    expect(JSON.stringify(parse(JSON.stringify(value))) === JSON.stringify(value)).toBe(true);
    const laidOut = text(format(JSON.stringify(value), { indent: 10 }));
    expect(laidOut === JSON.stringify(value, null, 10)).toBe(true);
  });
});

test("every short byte sequence in a string is judged as the scanner does, at any alignment", {
  tags: "slow",
}, () => {
  const edges = [0, 0x1f, 0x22, 0x41, 0x5c, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf];
  const leads = [
    0x80, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5, 0xff,
  ];
  const read = (input, wasm) => validate(input, { wasm })?.message ?? parse(input, { wasm });
  const differing = [];
  let turn = 0;
  for (const lead of leads) {
    for (const rest of edges.flatMap((a) =>
      edges.flatMap((b) => [
        [a, b],
        [a, b, 0x80],
      ]),
    )) {
      const padding = utf8(`é${"a".repeat(turn++ % 19)}`);
      const input = Uint8Array.of(0x5b, 0x22, ...padding, lead, ...rest, 0x22, 0x5d);
      const found = withTuning(TUNINGS.forced, () => read(input, true));
      if (String(found) !== String(read(input, false))) differing.push(input);
    }
  }
  expect(differing).toEqual([]);
});

test("floats are bit-exact, next to ties too", () => {
  const nearTie = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.bigInt(0n, 9n), fc.bigInt(-1n, 1n))
    .map(([mantissa, shift, nudge]) => String(((2n * mantissa + 1n) << shift) + nudge));
  const scaled = fc
    .tuple(fc.bigInt(0n, 10n ** 20n), fc.integer({ min: -150, max: 150 }))
    .map(([digits, exponent]) => `${digits}e${exponent}`);
  const printed = fc.double({ noNaN: true, min: -1e140, max: 1e140 }).map(String);
  const numbers = fc.array(fc.oneof(nearTie, scaled, printed), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(numbers, (texts) => {
      const found = withTuning(TUNINGS.forced, () => parse(`[${texts}]`, { numbers: "number" }));
      expect(found).toEqual(texts.map(Number));
    }),
  );
});

test("the memory is at most 2 MB, holds every area, and cannot grow", () => {
  const { bytes, kernel } = loadTape();
  expect(bytes.length).toBeLessThanOrEqual(2e6);
  expect(bytes.length).toBeGreaterThanOrEqual(Area.Output + Size.Output);
  expect(() => kernel.memory.grow(1)).toThrow(RangeError);
});

describe("the built package", () => {
  /** Runs code in a new process, where `touches` counts the uses of WebAssembly. */
  function run(setup, code) {
    const script = `let touches = 0;
      const real = WebAssembly;
      Object.defineProperty(globalThis, "WebAssembly", { get() { touches++; ${setup} } });
      const { parse, validate } = await import("./dist/index.js");
      const large = JSON.stringify(Array(9000).fill(7));
      console.log(String(${code}));`;
    return execFileSync(process.execPath, ["--input-type=module", "-e", script]).toString().trim();
  }

  test("compiles the kernel at the first large input, and only once", () => {
    const code = `[touches, validate("[7]") ?? touches, validate(large, { wasm: false }) ?? touches,
      validate(large) ?? touches > 0, (touches = 0, validate(large)) ?? touches]`;
    expect(run("return real", code)).toBe("0,0,0,true,0");
  });

  test("parse compiles it only after the host has had 2 MiB", () => {
    const code = `Array.from({ length: 200 }, () => parse(large) && touches > 0).indexOf(true)`;
    expect(run("return real", code)).toBe(String(Math.floor(2 ** 21 / 18_001)));
  });

  test.each([
    ["no WebAssembly", "return undefined"],
    ["a compiler that refuses", "return { Memory: real.Memory, Module() { throw new Error(); } }"],
  ])("works with %s, and tries once", (_, setup) => {
    const code = `[validate(large) ?? touches > 0, (touches = 0, validate(large)) ?? touches,
      Array.from({ length: 200 }, () => parse(large)).pop().length, touches]`;
    expect(run(setup, code)).toBe("true,0,9000,0");
  });
});
