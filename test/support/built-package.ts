// Lets the unit tests run on `dist`. Whatever they import from `src` comes from there too, so that
// tunings and spies act on the code under test, and not on a second copy of it.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { normalizePath, type Plugin } from "vite";

/** For each source file that has code, the file of the ES build that holds it. */
function chunksBySource(dist) {
  // Importing the command would run it.
  const chunks = readdirSync(dist).filter((name) => name.endsWith(".js") && name !== "cli.js");
  return new Map(
    chunks.flatMap((name) => {
      const { sources } = JSON.parse(readFileSync(`${dist}/${name}.map`, "utf8"));
      return sources.map((source) => [posix.join(dist, source), `${dist}/${name}`]);
    }),
  );
}

/** The chunk with an export added for each top-level binding that has none. */
function exportEverything(code) {
  const exported = new Set(/^export \{[^}]*\}/m.exec(code)?.[0].match(/[\w$]+(?=,|\s*\})/g));
  const declared = Array.from(code.matchAll(/^(?:const|let|var) ([\w$]+)/gm), ([, name]) => name);
  return `${code}\nexport { ${declared.filter((name) => !exported.has(name))} };`;
}

/** A plugin for Vite. A `const enum` is not in `dist`, so tests can import one only from a file without code. */
export function builtPackage(root): Plugin {
  const dist = posix.join(normalizePath(root), "dist");
  let chunks: Map<string, string>;
  return {
    name: "built-package",
    enforce: "pre",
    resolveId(id, importer) {
      const entry = /^pulljson(?:\/(\w+))?$/.exec(id);
      if (entry) return `${dist}/${entry[1] ?? "index"}.js`;
      if (!importer || !id.startsWith(".")) return undefined;
      chunks ??= chunksBySource(dist);
      return chunks.get(posix.join(importer, "..", id).replace(/\.js$/, ".ts"));
    },
    transform(code, id) {
      return id.startsWith(`${dist}/`) ? { code: exportEverything(code), map: null } : undefined;
    },
  };
}
