// What docs/hosts.md says that the package requires of its host is all that it requires.
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ENTRIES } from "./release/consumer.js";
import { expectPassed } from "./release/report.js";

const LANGUAGE =
  `Array ArrayBuffer BigInt Boolean DataView Date Error Float32Array Float64Array Function
  Infinity Int8Array Int16Array Int32Array JSON Map Math NaN Number Object Promise RangeError Reflect RegExp Set
  String Symbol SyntaxError TypeError Uint8Array Uint16Array Uint32Array WeakMap WeakSet globalThis
  decodeURI decodeURIComponent parseFloat parseInt undefined`.split(/\s+/);
const TIMERS = ["clearTimeout", "setTimeout"];
const OPTIONAL = [
  "Buffer",
  "ReadableStream",
  "TextDecoder",
  "TextEncoder",
  "URL",
  "WeakRef",
  "WebAssembly",
  "escape",
];

/** Methods that Hermes lacks, or that are later than ES2022. */
const MISSING_METHODS =
  `Array.prototype.at String.prototype.at Object.getPrototypeOf(Uint8Array).prototype.at
  Promise.allSettled Promise.any String.prototype.isWellFormed String.prototype.toWellFormed
  Error.captureStackTrace`.split(/\s+/);

/** What the checks themselves need. */
const FOR_CHECKS = ["encodeURIComponent", "escape", "unescape"];

const portableEntries = ENTRIES.filter((entry) => entry !== "pulljson/node");
const alias = Object.fromEntries(
  portableEntries.map((entry) => [entry, `./src${entry.slice("pulljson".length)}/index.ts`]),
);
const bundle = (contents, options) =>
  buildSync({
    stdin: { contents, resolveDir: "test/release" },
    bundle: true,
    write: false,
    logLevel: "error",
    alias,
    ...options,
  }).outputFiles[0].text;

test("the portable entries name no other global", () => {
  const names = [...Object.getOwnPropertyNames(globalThis), "navigator", "self", "window"];
  const others = names.filter(
    (name) => /^\w+$/.test(name) && ![...LANGUAGE, ...TIMERS].includes(name),
  );
  const code = bundle(
    portableEntries.map((entry, at) => `export * as entry${at} from "${entry}";`).join(""),
    {
      format: "esm",
      external: ["@bufbuild/protobuf"],
      define: Object.fromEntries(others.map((name) => [name, `GLOBAL_${name}`])),
    },
  );
  const named = new Set(code.match(/(?<=GLOBAL_)\w+/g));
  expect(named).toContain("WebAssembly");
  expect([...named].filter((name) => !OPTIONAL.includes(name))).toEqual([]);
  // Hermes lacks these, and a run reaches only some of the code.
  expect(code.match(/.*(\.at\(-|Promise\.(allSettled|any)\b).*/g)).toBeNull();
});

/** Polyfills that do less than the standard asks, each in a way that exists in the wild. */
const POOR_POLYFILLS = {
  TextDecoder: class {
    decode = (bytes) => new TextDecoder().decode(bytes);
  },
  TextEncoder: class {
    encode = (text) => new TextEncoder().encode(text);
  },
  Buffer: { prototype: {} },
};

test.each([
  ["nothing else", "es2022", {}],
  ["poor polyfills", "es2017", POOR_POLYFILLS],
])(
  "the checks pass with the language, timers and %s, as %s",
  { tags: "slow" },
  async (_, target, extras) => {
    const host = createContext({}, { codeGeneration: { strings: false, wasm: false } });
    runInContext(
      `${MISSING_METHODS.map((method) => `delete ${method};`).join("")}
    for (const name of Object.getOwnPropertyNames(globalThis)) {
      if (!${JSON.stringify([...LANGUAGE, ...FOR_CHECKS])}.includes(name)) delete globalThis[name];
    }`,
      host,
    );
    Object.assign(host, { setTimeout, clearTimeout }, extras);
    const main = `import "./protobuf-text.js"; import { runChecks } from "./checks.js";
    globalThis.report = runChecks("language");`;
    runInContext(bundle(main, { target }), host);
    expectPassed(await host.report, { kernel: false, generatedCode: false });
  },
);
