// The packed package under the tools that users build and test with.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { nodeFileTrace } from "@vercel/nft";
import { buildSync } from "esbuild";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { generateTypes } from "../schema/openapi/types/generate.js";
import { SHOP } from "../schema/openapi/types/shop.js";
import { Consumer, ENTRIES, OLDEST_PEER, ROOT, tool } from "./consumer.js";
import { inferEveryType } from "./inferred-types.js";
import { bundleWithWebpack } from "./webpack.js";

const consumer = new Consumer();
// The types of the newest peer do not load in TypeScript 5.0.
beforeAll(() => consumer.install(inject("tarball"), OLDEST_PEER), 600_000);
afterAll(() => consumer.remove());

test("every entry works under Jest with jsdom", () => {
  const checks = readFileSync(join(import.meta.dirname, "jsdom.cjs"), "utf8");
  expect(ENTRIES.filter((entry) => !checks.includes(`require("${entry}")`))).toEqual([]);
  consumer.write("jsdom.test.js", checks);
  const flags = ["--json", "--no-cache", "--env", tool("jest-environment-jsdom")];
  const report = JSON.parse(consumer.run(tool(".bin/jest"), ...flags));
  expect(report.numPassedTests).toBeGreaterThan(0);
  expect(report.numPassedTests).toBe(report.numTotalTests);
});

describe.each(["browser", "node"])("a bundle for %s that mixes import and require", (platform) => {
  const entries = ENTRIES.filter((entry) => platform === "node" || entry !== "pulljson/node");
  const bundlers = {
    esbuild: (entry) =>
      buildSync({ entryPoints: [entry], bundle: true, format: "esm", platform, write: false })
        .outputFiles[0].text,
    async vite(entry) {
      const { output } = await build({
        root: consumer.folder,
        configFile: false,
        logLevel: "silent",
        ssr: { noExternal: true },
        build: { write: false, ssr: platform === "node", rolldownOptions: { input: entry } },
      });
      return output[0].code;
    },
  };

  test.each(Object.entries(bundlers))("has one copy with %s", async (_, bundle) => {
    consumer.write("required.cjs", `exports.all = [${entries.map((it) => `require("${it}")`)}];`);
    const main = `import required from "./required.cjs";
      ${entries.map((entry, at) => `import * as entry${at} from "${entry}";`).join("")}
      const imported = [${entries.map((_, at) => `entry${at}`)}];
      console.log(imported.map((entry, at) => Object.keys(entry).every((name) => entry[name] === required.all[at][name])).join());`;
    const code = await bundle(consumer.write("mixed.mjs", main));
    expect(code.match(/WebAssembly\.Instance/g)).toHaveLength(1);
    expect(consumer.run(process.execPath, consumer.write("bundle.mjs", code))).toBe(
      `${entries.map(() => true)}\n`,
    );
  });
});

test("the files that @vercel/nft traces for a CommonJS app are enough to run it", async () => {
  const app = consumer.write(
    "traced.cjs",
    `const entries = [${ENTRIES.map((entry) => `require("${entry}")`)}];
    // The name is hidden from the tracer, which must find the ES build without an import.
    import(process.argv[2]).then(({ Decoder }) => console.log(Decoder === entries[0].Decoder));`,
  );
  const deployed = new Consumer();
  onTestFinished(() => deployed.remove());
  const { fileList } = await nodeFileTrace([app], { base: consumer.folder });
  for (const path of fileList) cpSync(join(consumer.folder, path), join(deployed.folder, path));
  expect(deployed.run(process.execPath, "traced.cjs", "pulljson")).toBe("true\n");
  expect(
    deployed.run(process.execPath, "--no-experimental-require-module", "traced.cjs", "pulljson"),
  ).toBe("false\n");
});

test.each([
  ["object({})", false],
  ["compile(object({}))", true],
])("a bundle of %s by webpack generates code: %s", async (codec, generates) => {
  const { code, mayGenerate } = await bundleWithWebpack(
    consumer,
    `import { ${codec.match(/\w+/g)} } from "pulljson/codec"; console.log(${codec}.decode("{}"));`,
  );
  expect([/\bFunction\(/.test(code), mayGenerate]).toEqual([generates, generates]);
  expect(consumer.run(process.execPath, "route.bundle.js")).toBe("{}\n");
});

const TYPED_USE = `
  ${ENTRIES.map((entry, at) => `export * as entry${at} from "${entry}";`).join("\n")}
  import { Decoder, Encoder, format, Kind, stringifyBytes, type Token } from "pulljson";
  import * as c from "pulljson/codec";
  import { Lexer } from "pulljson/lexer";
  import { readChunks } from "pulljson/node";
  import { AsyncDecoder, encodeStream, StreamDecoder } from "pulljson/stream";
  const [decoder, encoder] = [new Decoder("1"), new Encoder()] as const;
  const results = [stringifyBytes(1), format("1"), encoder.bytes(), encoder.take(), encoder.finish(), decoder.read().rawBytes(),
    decoder.readRaw(), decoder.unread(), new StreamDecoder().unread(), ...readChunks("a"), c.string().encode("")];
  export const bodies = [new Blob(results), ...results.map((it) => new Response(it))];
  export async function send() { for await (const chunk of encodeStream([])) new Response(chunk); }

  // Annotations that were written before results had a narrower type.
  export let plain: Uint8Array = stringifyBytes(1);
  export const write: (value: unknown) => Uint8Array = stringifyBytes;
  export const chunks: [AsyncGenerator<Uint8Array>, IterableIterator<Uint8Array>] = [encodeStream([]), readChunks("a")];

  export const kind: Kind.String | Kind.Name = Kind.String;
  export const anyKind: Kind = kind;
  // @ts-expect-error Another kind.
  export const wrong: Kind.String = Kind.Name;
  export const integer = (bits: 32 | 64): number | bigint | undefined => decoder.read().int(bits);
  export const tokens: Token[] = [...decoder];
  export const items: AsyncGenerator<Decoder> = new AsyncDecoder(new Response("[]")).items();
  export const lines: number[] = [...new Lexer("")].map((it) => it.line);`;

const PROTOJSON_USE = `
  import { TimestampSchema } from "@bufbuild/protobuf/wkt";
  import { fromJson, toJson } from "pulljson/protojson";
  new Response(toJson(TimestampSchema, fromJson(TimestampSchema, "")));`;

const DISPOSING_USE = `
  import { Decoder } from "pulljson";
  import { Lexer } from "pulljson/lexer";
  import { AsyncDecoder } from "pulljson/stream";
  export async function awaited() { await using decoder = new AsyncDecoder("1"); return await decoder.read(); }
  export function first() { using decoder = new Decoder("1"), lexer = new Lexer("1"); return [decoder.read(), lexer.next()]; }`;

/** Makes one of each kind of thing that has a class, or that holds one. */
const MAKING = `
  import { Decoder, EncodedText, Encoder, RawNumber, validate } from "pulljson";
  import * as c from "pulljson/codec";
  import { Lexer } from "pulljson/lexer";
  import { fromJsonSchema } from "pulljson/schema";
  import { AsyncDecoder, StreamDecoder } from "pulljson/stream";
  import { parseTree } from "pulljson/tree";
  export const User = c.object({ id: c.int(), name: c.optional(c.string()) });
  export const made = {
    codec: c.array(User), field: c.optional(User), schema: fromJsonSchema({}), decoder: new Decoder("1"),
    token: new Decoder("1").read(), encoder: new Encoder(), text: new EncodedText("a"), error: validate("?"),
    number: new RawNumber("1"), lexer: new Lexer(""), pushed: new StreamDecoder(), tree: parseTree("1"),
    awaited: new AsyncDecoder("1"),
  };`;

/** Uses what a module of the other format has made. */
const mixing = (path) => `${MAKING}
  // @ts-ignore Older compilers object to an ES module here, and still take its types.
  import type * as other from "${path}";
  import { TimestampSchema } from "@bufbuild/protobuf/wkt";
  import { readMessage } from "pulljson/protojson";
  declare const theirs: typeof other;
  // @ts-expect-error The other module's types are known.
  theirs.made.decoder satisfies string;
  export const same: typeof made = theirs.made;
  export const Users = c.array(c.object({ ...theirs.User.fields, friend: theirs.made.field }));
  export const id: number = Users.read(theirs.made.decoder)[0].id;
  export const seconds: bigint = readMessage(TimestampSchema, theirs.made.decoder).seconds;`;

const COMPILERS = {
  "5.0": tool("typescript-oldest/bin/tsc"),
  "of this project": join(ROOT, "node_modules/typescript/bin/tsc"),
  "at its newest": tool("typescript-newest/bin/tsc"),
};

describe.each(Object.entries(COMPILERS))("TypeScript %s", (version, compiler) => {
  /** What the compiler says of the code, as an ES module and as CommonJS. */
  function complaints(code, lib) {
    const files = ["use.mts", "use.cts"].map((name) => consumer.write(name, code));
    const flags = `--strict --noEmit --target es2022 --module nodenext --lib ${lib}`.split(" ");
    return consumer.run(process.execPath, compiler, ...flags, ...files);
  }

  test("takes the types, and bytes as a body, with the DOM's library", () => {
    expect(complaints(TYPED_USE + PROTOJSON_USE, "es2022,dom")).toBe("");
  });

  test.each(["cts", "mts"])("mixes what a .%s has made with the other format", (from) => {
    const to = from === "cts" ? "mts" : "cts";
    consumer.write(`made.${from}`, MAKING);
    const file = consumer.write(`mixed.${to}`, mixing(`./made.${from.replace("t", "j")}`));
    const flags =
      "--strict --declaration --emitDeclarationOnly --outDir mixed --target es2022 --module nodenext";
    expect(consumer.run(process.execPath, compiler, ...flags.split(" "), file)).toBe("");
  });

  test("types the bodies of an OpenAPI document, and names their codecs in declarations", async () => {
    consumer.write("shop.d.ts", await generateTypes(SHOP));
    const code = readFileSync(join(ROOT, "test/schema/openapi/types/use.ts"), "utf8");
    const flags =
      "--strict --declaration --emitDeclarationOnly --outDir api --target es2022 --module nodenext";
    const files = ["api.mts", "api.cts"].map((name) => consumer.write(name, code));
    expect(consumer.run(process.execPath, compiler, ...flags.split(" "), ...files)).toBe("");
    const declared = readFileSync(join(consumer.folder, "api/api.d.mts"), "utf8");
    expect(declared).toMatch(/ api: \S*OpenApi<paths>;/);
    expect(declared).toMatch(/ team: \S*OpenApiCodec<paths, "put", "\/teams\/{id}", 200>;/);
  });

  test.skipIf(version === "5.0")("takes `using` where its library is loaded", () => {
    expect(complaints(DISPOSING_USE, "es2022,dom,esnext.disposable")).toBe("");
  });
});

test.each(ENTRIES)("a project that imports only %s can emit declarations", (entry) => {
  const code = inferEveryType(entry, (text) => consumer.write("infer.mts", text));
  expect(code.match(/^export /gm).length).toBeGreaterThan(20);
  const flags = "--strict --declaration --emitDeclarationOnly --skipLibCheck --outDir types";
  const target = "--target es2022 --module nodenext";
  // Each file has a run of its own, or one could use what another has imported.
  for (const [version, name] of [
    ["of this project", "infer.mts"],
    ["at its newest", "infer.cts"],
  ]) {
    const args = [...`${flags} ${target}`.split(" "), consumer.write(name, code)];
    expect(consumer.run(process.execPath, COMPILERS[version], ...args)).toBe("");
  }
});
