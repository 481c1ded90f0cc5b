// The type declarations, before and after tsup bundles them.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Left to itself, tsup would load and check the whole source once for each entry. */
export function emitDeclarations() {
  rmSync("generated/types", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = "--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir .";
  execFileSync(process.execPath, [tsc, ...options.split(" "), "--outDir", "generated/types"], {
    stdio: "inherit",
  });
}

/**
 * TypeScript takes two declarations of a class with private members for two types. So the types are
 * declared once, for CommonJS, which both formats can import, and each ES entry exports them again.
 */
export function finishDeclarations(entries) {
  for (const name of readdirSync("dist").filter((it) => it.endsWith(".d.ts"))) {
    const base = name.slice(0, -".d.ts".length);
    const text = exportInPlace(importingCommonJs(readFileSync(`dist/${name}`, "utf8")));
    if (!entries.includes(base)) {
      writeFileSync(`dist/${base}.d.cts`, text);
      rmSync(`dist/${name}`);
      continue;
    }
    // ProtoJSON declares no class, and must use the types of its peer in the caller's format.
    const forEsModules = base === "protojson" ? text : `export * from "./${base}.cjs";\n`;
    writeFileSync(`dist/${base}.d.cts`, text + linksOf(base, "cjs"));
    writeFileSync(`dist/${base}.d.ts`, forEsModules + linksOf(base, "js"));
  }
}

function importingCommonJs(text) {
  return text.replace(/^((?:import|export) .*["']\.\/.*)\.js(["'];)$/gm, "$1.cjs$2");
}

/**
 * tsup exports a file's declarations in one list at its end. In a user's declarations, TypeScript 5.0 to
 * 5.2 names a type through a file that exports it again only if `export` stands on the declaration itself.
 */
function exportInPlace(text) {
  const list = /(?<=^export (?:type )?\{ ).*(?= \};$)/m;
  const items = list.exec(text)?.[0].split(", ") ?? [];
  const listed = new Set(items.map((item) => /^(?:type )?(\S+)/.exec(item)[1]));
  const exported = new Set();
  const declaration = /^(?:declare (?:abstract |const )?\w+|interface|type) ([\w$]+)/gm;
  const marked = text.replace(declaration, (start, name) => {
    if (!listed.has(name)) return start;
    exported.add(name);
    return `export ${start}`;
  });
  const rest = items.filter((item) => !exported.has(item.replace(/^type /, "")));
  return marked.replace(list, () => rest.join(", "));
}

/**
 * Entries share their types through chunks, which users cannot import. TypeScript can name such a type in
 * a user's declarations only if it has loaded an entry that exports it, so every entry loads the main one,
 * and `schema` loads `codec`.
 */
function linksOf(entry, extension) {
  const linked = { index: [], schema: ["index", "codec"] }[entry] ?? ["index"];
  return linked.map((name) => `import "./${name}.${extension}";\n`).join("");
}
