import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { Consumer, ENTRIES, OLDEST_PEER, PEER, ROOT, tool } from "./consumer.js";

/** Uses every entry but ProtoJSON, given a function that loads one. */
const USE_ENTRIES = `
  const [core, stream, tree, lexer, node] = await Promise.all(["", "/stream", "/tree", "/lexer", "/node"].map((entry) => load("pulljson" + entry)));
  const errorOf = (action) => { try { action(); } catch (error) { return error; } };
  const errors = [() => tree.parseTree("?"), () => new lexer.Lexer('"').next(), () => [...stream.selectSync("?", [""])]].map(errorOf);
  const decoders = [stream.selectSync("1", [""]).next().value.decoder, node.openFile("package.json")];
  console.log(errors.every((it) => it instanceof core.JsonError), decoders.every((it) => it instanceof core.Decoder), core.readValue(decoders[1]).private);`;

const USE_PROTOJSON = `
  const [{ fromJson, toJson }, { Int64ValueSchema, ApiSchema }] = await Promise.all(["pulljson/protojson", "@bufbuild/protobuf/wkt"].map(load));
  const again = (schema, json) => Buffer.from(toJson(schema, fromJson(schema, json))).toString();
  console.log(again(Int64ValueSchema, "9007199254740993"), again(ApiSchema, '{"methods":[{"syntax":1}]}'));`;

const TYPED_USE = `
  import { Decoder, type JsonError, Kind, parse, validate } from "pulljson";
  import { Lexer } from "pulljson/lexer";
  import { openFile } from "pulljson/node";
  import { fromJson } from "pulljson/protojson";
  import { selectSync } from "pulljson/stream";
  import { mustQuery, parseTree } from "pulljson/tree";
  import { TimestampSchema } from "@bufbuild/protobuf/wkt";
  export const id: bigint | undefined = new Decoder("1").expect(Kind.Number).int(64);
  export const error: JsonError | undefined = validate("1");
  export const decoders: Decoder[] = [openFile("a"), ...[...selectSync("1", [""])].map((it) => it.decoder)];
  export const seconds: bigint = fromJson(TimestampSchema, "").seconds;
  export const line: number = new Lexer("").next().line;
  const node = mustQuery(parseTree("1"), "");
  export const size: number = node.type === "object" ? node.size : 0;
  // @ts-expect-error A misspelt option.
  parse("1", { number: "raw" });
  // @ts-expect-error Internals have no declarations.
  new Decoder("1").cursor;`;

/** For each layer above the core, a text that only its code has, and that minifying keeps. */
const LAYER_MARKS = {
  values: "isRawJSON",
  codecs: "unknown member",
  schemas: "patternProperties",
  openApi: "requestBody",
  partialReader: "shownDepth",
  paths: "pulljson.any",
  lexer: "wordChars",
  node: '"node:',
};

const layersIn = (code) =>
  Object.keys(LAYER_MARKS).filter((layer) => code.includes(LAYER_MARKS[layer]));
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

/** What the code prints under import, under require, and under require with no support for ES modules. */
function underEveryLoader(consumer, code, ...flags) {
  const esm = consumer.write("use.mjs", `const load = (name) => import(name);${code}`);
  const cjs = consumer.write(
    "use.cjs",
    `const load = (name) => require(name); (async () => {${code}})();`,
  );
  return [[esm], [cjs], ["--no-experimental-require-module", cjs]].map((args) =>
    consumer.run(process.execPath, ...flags, ...args),
  );
}

describe.each(["a tarball", "a git URL"])("installed from %s", (origin) => {
  const consumer = new Consumer();
  beforeAll(
    () =>
      consumer.install(origin === "a tarball" ? inject("tarball") : `git+${pathToFileURL(ROOT)}`),
    600_000,
  );
  afterAll(() => consumer.remove());

  test("the command and the entries work without the peer, and share their classes", () => {
    expect(existsSync(join(consumer.folder, "node_modules/@bufbuild"))).toBe(false);
    expect(consumer.run("node_modules/.bin/pulljson", "get", "private", "package.json")).toBe(
      "true\n",
    );
    expect(underEveryLoader(consumer, USE_ENTRIES)).toEqual(Array(3).fill("true true true\n"));
  });

  test.each([OLDEST_PEER, PEER])("ProtoJSON works with %s", (peer) => {
    consumer.install(peer);
    const expected = '"9007199254740993" {"methods":[{"syntax":"SYNTAX_PROTO3"}]}\n';
    expect(underEveryLoader(consumer, USE_PROTOJSON)).toEqual(Array(3).fill(expected));
  });

  test.each([
    ["typed.mts", "nodenext", "nodenext"],
    ["typed.cts", "nodenext", "nodenext"],
    ["typed.ts", "preserve", "bundler"],
  ])("%s has the right types with module %s", (name, module, resolution) => {
    const flags = [
      "--strict",
      "--noEmit",
      "--target",
      "es2022",
      "--module",
      module,
      "--moduleResolution",
      resolution,
    ];
    expect(
      consumer.run(join(ROOT, "node_modules/.bin/tsc"), ...flags, consumer.write(name, TYPED_USE)),
    ).toBe("");
  });
});

describe("the packed package", () => {
  const consumer = new Consumer();
  const tarball = inject("tarball");
  beforeAll(() => consumer.install(tarball, PEER), 600_000);
  afterAll(() => consumer.remove());

  const bundle = (contents, options) =>
    buildSync({
      stdin: { contents, resolveDir: consumer.folder },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      ...options,
    }).outputFiles[0].text;

  test("passes publint and attw", () => {
    expect(consumer.run(tool(".bin/publint"), "--strict", tarball)).toContain("All good");
    expect(consumer.run(tool(".bin/attw"), tarball)).toContain("No problems found");
  });

  test("has no side effects on import", () => {
    const entries = ENTRIES.filter((entry) => !entry.endsWith("protojson")).map(
      (entry) => `"${entry}"`,
    );
    const script = `
      const hosts = [globalThis, JSON, Symbol, ...[Object, Array, String, Number, BigInt, Error, Uint8Array, Buffer].flatMap((it) => [it, it.prototype])];
      const state = () => JSON.stringify([hosts.map((it) => Reflect.ownKeys(it).map(String)), process.eventNames()]);
      const before = state();
      for (const entry of [${entries}]) await import(entry);
      console.log(state() === before);`;
    expect(consumer.run(process.execPath, consumer.write("effects.mjs", script))).toBe("true\n");
    const unused = entries.map((entry) => `import ${entry};`).join("");
    expect(bundle(unused, { platform: "node", logLevel: "error" })).toBe("");
  });

  test.each([
    ["Kind", "pulljson", 300],
    ["kindName, SCALAR, ANY", "pulljson", 600],
    ["JsonError", "pulljson", 2000],
    ["RawNumber", "pulljson", 3000],
    ["Lexer", "pulljson/lexer", 30_000],
  ])("bundles { %s } of %s in under %i bytes, with no kernel", (names, entry, limit) => {
    const code = bundle(`export { ${names} } from "${entry}";`);
    expect(code).not.toContain("WebAssembly");
    expect(code.length).toBeLessThan(limit);
  });

  test("leaves PartialReader out of a bundle that does not import it", () => {
    const hasIt = (names) =>
      bundle(`export { ${names} } from "pulljson/codec";`).includes("shownDepth");
    expect([hasIt("object, array, tagged, compile"), hasIt("PartialReader")]).toEqual([
      false,
      true,
    ]);
  });

  test("gives every exported class and function its own name", () => {
    const code = `
      const entries = await Promise.all(${JSON.stringify(ENTRIES)}.map(load));
      const functions = entries.flatMap(Object.entries).filter(([, it]) => typeof it === "function");
      console.log(functions.length > 30, functions.filter(([name, it]) => it.name !== name).join());`;
    expect(underEveryLoader(consumer, code)).toEqual(Array(3).fill("true \n"));
  });

  test("has source maps that lead a stack trace to the source", () => {
    const installed = join(consumer.folder, "node_modules/pulljson");
    const sources = readdirSync(join(installed, "dist"))
      .filter((name) => /\.c?js$/.test(name))
      .flatMap((name) => JSON.parse(readFileSync(join(installed, "dist", `${name}.map`))).sources);
    expect(sources.filter((path) => !existsSync(join(installed, "dist", path)))).toEqual([]);

    const code = `
      const [{ stringify }, { parseTree }] = await Promise.all(["pulljson", "pulljson/tree"].map(load));
      for (const action of [() => stringify(1, { indnt: 1 }), () => parseTree("?")]) {
        try { action(); } catch (error) { console.log(error.stack); }
      }`;
    for (const stacks of underEveryLoader(consumer, code, "--enable-source-maps")) {
      // What stands in the source at the place of each frame.
      const frames = [...stacks.matchAll(/pulljson\/(src\/.*):(\d+):(\d+)/g)].map(
        ([, path, line, column]) =>
          readFileSync(join(installed, path), "utf8")
            .split("\n")
            [line - 1].slice(column - 1),
      );
      expect(stacks).not.toContain("pulljson/dist");
      expect(frames[1]).toMatch(/^createError\(TypeError,/);
      expect(frames).toContainEqual(expect.stringMatching(/^createError\(JsonError,/));
      expect(frames.filter((text) => !/^(new )?[\w.]+(<.*>)?\(/.test(text))).toEqual([]);
    }
  });

  // The manual states the sizes that this prints.
  test.each([
    ["Decoder, Encoder", "pulljson", 36_000, []],
    ["parse, stringify", "pulljson", 44_000, ["values"]],
    ["object, array, string, int64, optional", "pulljson/codec", 54_000, ["values", "codecs"]],
    ["fromJsonSchema", "pulljson/schema", 89_000, ["values", "codecs", "schemas"]],
    ["fromOpenApi", "pulljson/schema", 93_000, ["values", "codecs", "schemas", "openApi"]],
  ])(
    "bundles { %s } of %s in %i gzipped bytes, with no other layer",
    (names, entry, limit, layers) => {
      const code = bundle(`export { ${names} } from "${entry}";`);
      const [minified, gzipped] = [Buffer.byteLength(code), gzipSync(code, { level: 9 }).length];
      console.log(`${names}: ${kilobytes(minified)} minified, ${kilobytes(gzipped)} gzipped`);
      expect(layersIn(code)).toEqual(layers);
      expect(gzipped).toBeLessThanOrEqual(limit);
    },
  );

  test("has the mark of every layer in a bundle of all that it exports", () => {
    const code = bundle(ENTRIES.map((entry) => `export * from "${entry}";`).join(""), {
      platform: "node",
    });
    expect(layersIn(code)).toEqual(Object.keys(LAYER_MARKS));
  });
});
