import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { liveExports, pinBindings } from "../../build/pin-bindings.js";

/** Bundles the files as the build does, and returns the pinned code and what `main.ts` prints. */
function pinAndRun(files, declared = []) {
  const folder = mkdtempSync(join(tmpdir(), "pulljson-pin-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { outputFiles } = buildSync({
    absWorkingDir: folder,
    entryPoints: ["main.ts", "other.ts"].filter((name) => name in files),
    bundle: true,
    splitting: true,
    format: "esm",
    outdir: ".",
    outExtension: { ".js": ".mjs" },
    write: false,
  });
  const live = new Set(outputFiles.flatMap(({ text }) => liveExports(text)));
  const chunks = outputFiles.map(({ path, text }) => {
    const pinned = pinBindings(text, { live, declared: new Set(declared) }).toString();
    writeFileSync(path, pinned);
    return pinned;
  });
  const printed = execFileSync(process.execPath, [join(folder, "main.mjs")], { encoding: "utf8" });
  return { code: chunks.join(""), printed: printed.trim() };
}

test.each([
  "hits++",
  "++hits",
  "hits -= -1",
  "hits ||= 1",
  "(hits) = 1",
  "[hits] = [1]",
  "[hits = 1] = []",
  "({ hits } = { hits: 1 })",
  "({ a: [hits] } = { a: [1] })",
  "for (hits of [1]);",
  "for (hits in { 1: 0 });",
  "(() => hits++)()",
])("a variable stays one after %s", (change) => {
  const source = `let hits = 0; const kept = [0]; function hit() { ${change}; kept[0]++; } hit(); console.log(+hits, kept[0]);`;
  const { code, printed } = pinAndRun({ "main.ts": source });
  expect(printed).toBe("1 1");
  expect(code).toContain("const kept");
});

test.each([
  [
    "a function is used before its declaration",
    "const x = f(); function f() { return g(); } function g() { return 1; }",
  ],
  ["a function has its own this", "function f() { return this.a; } const x = f.call({ a: 1 });"],
  ["a function reads its arguments", "function f() { return arguments.length; } const x = f(0);"],
  [
    "a function is a class",
    "function F() {} function G() {} class H extends G {} const x = +(new F() !== new H());",
  ],
  ["a function is replaced", "function f() { return 0; } f = () => 1; const x = f();"],
  [
    "functions yield and wait",
    "function* f() { yield 1; } async function* g() { yield* f(); } async function h() { return g().next(); } const x = (await h()).value;",
  ],
  [
    "a static member needs its class",
    "class A { static one = 1; static two = { A }.A.one; } const x = A.two;",
  ],
  ["an enum refers to itself", "enum E { A = [0].length } const x = E[E[1]];"],
  ["a string looks like code", "const x = `\nvar y = 1;\nfunction f() {\n}\n`.length - 28;"],
])("the result is the same when %s", (_, source) => {
  expect(pinAndRun({ "main.ts": `${source} console.log(x);` }).printed).toBe("1");
});

test("imports and exports become constants, unless they change", () => {
  const { code, printed } = pinAndRun({
    "main.ts": 'import { hit, hits } from "./shared"; hit(); console.log(hits);',
    "other.ts": 'export * from "./shared";',
    "shared.ts":
      "export let hits = 0; export function hit() { step(); } export function step() { hits++; }",
  });
  expect(printed).toBe("1");
  expect(code).toMatch(/const hit = \$hit;/);
  expect(code).toMatch(/const step\$ = step;/);
});

test("classes and functions keep the names that they have in the source", () => {
  const twin = "export class Twin { copy() { return new Twin(); } } export function twin() {}";
  const files = {
    "main.ts": `import * as a from "./a"; import * as b from "./b";
      class Keyed { [Symbol.for("key")]() {} }
      console.log([a.Twin, new b.Twin().copy().constructor, a.twin, b.twin, Keyed].map((it) => it.name).join());`,
    "a.ts": twin,
    "b.ts": twin,
  };
  expect(pinAndRun(files, ["Twin", "twin", "Keyed"]).printed).toBe("Twin,Twin,twin,twin,Keyed");
});
