import { expect, test } from "vitest";
import { internalNames, shortNames } from "../../build/internal-names.js";
import { programOf } from "./program.js";

/** Each of these shows the outside a name that is also a member of an internal class. */
const SEEN = {
  member: "export class A { member = 0; }",
  guarded: "export class B { protected guarded = 0; }",
  inherited: "class Base { inherited = 0; } export class C extends Base {}",
  option: "interface Options { option?: number } export function d(_: Options[]): void {}",
  inferred: "export function e() { const result = { inferred: 0 }; return result; }",
  byteLength: "new Uint8Array().byteLength;",
  flags: "const { flags } = /a/;",
  cause: "new Error('', { cause: 0 });",
  untyped: "JSON.parse('').untyped;",
  assigned: "const f: { assigned: number } = JSON.parse('');",
  asserted:
    "interface Host { asserted(): void } (globalThis as unknown as { host: Host }).host.asserted();",
  narrowed: "function g(value: unknown): value is { narrowed: 0 } { return !value; }",
  source: "const h: { source: string } = /a/;",
  writable: "class Descriptor { writable = true; } Object.defineProperty({}, 0, new Descriptor());",
  quoted: "'quoted' in {};",
  generated: `Function('it', \`return it.generated + \${1}\`);`,
  unpacked: "Function('it', 'const { unpacked } = it');",
  table: "const TABLE = { table: 0 };",
  printed: "{ const local = { printed: 0 }; JSON.stringify(local); }",
  listed: "{ const local = { listed: 0 }; Object.keys(local); }",
  entry: "{ const local = { entry: 0 }; Object.entries(local); }",
  looped: "{ const local = { looped: 0 }; for (const _ in local); }",
  toJSON: "",
};

const program = programOf({
  "main.ts": `${Object.values(SEEN).join("\n")}
    class Inner { ${Object.keys(SEEN)
      .map((name) => `${name} = 0;`)
      .join("")} }
    interface Level { above: Level | undefined }
    class Part { constructor(readonly level: Level) {} climb(): Level { return this.level.above as Level; } }
    export class Whole {
      private part = new Part({ above: undefined });
      /** @internal */
      hidden(): Part { return this.part; }
      t = 0;
    }`,
});

test("only names that nothing outside can see are internal", () => {
  expect(internalNames(program).sort()).toEqual(["above", "climb", "hidden", "level", "part"]);
});

test("short names are distinct, are not in use, and have a prefix on a public class", () => {
  const { part, hidden, ...others } = shortNames(program);
  expect([part, hidden]).toEqual(["$e", "$t"]);
  expect(Object.values(others).sort()).toEqual(["e", "n", "r"]);
});
