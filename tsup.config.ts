import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import { defineConfig, type Options } from "tsup";
import { declaredNames, liveExports, pinBindings } from "./build/pin-bindings.js";
import { mapAfterEdits } from "./build/source-map.js";

const library = {
  index: "src/index.ts",
  stream: "src/stream/index.ts",
  tree: "src/tree/index.ts",
  lexer: "src/lexer/index.ts",
  codec: "src/codec/index.ts",
  schema: "src/schema/index.ts",
  protojson: "src/protojson/index.ts",
  node: "src/node/index.ts",
};
const everything = { ...library, cli: "src/cli/main.ts" };

/** `build/declarations.js` has tsc write these, and gives the bundled ones to both formats. */
const declarations = Object.fromEntries(
  Object.entries(library).map(([name, path]) => [
    name,
    `generated/types/${path.slice(0, -3)}.d.ts`,
  ]),
);

const layers = Object.values(everything)
  .filter((path) => path !== library.index)
  .map((path) => resolve(path));

const surroundings = { live: new Set<string>(), declared: new Set<string>() };

/** Gives the core one chunk, and gathers what `pinBindings` must know about the whole build. */
const prepareChunks: Plugin = {
  name: "prepare-chunks",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const code = readFileSync(path, "utf8");
      for (const name of declaredNames(code)) surroundings.declared.add(name);
      // esbuild groups files by the entries that reach them. If every entry reaches the core, that
      // is one chunk, and its calls need no imports.
      const contents = layers.includes(path) ? `${code}export {} from "../index.js";\n` : code;
      return { contents, loader: "ts" };
    });
    build.onEnd(({ outputFiles = [] }) => {
      const chunks = outputFiles.filter(({ path }) => !path.endsWith(".map"));
      for (const name of chunks.flatMap(({ text }) => liveExports(text)))
        surroundings.live.add(name);
    });
  },
};

const shared: Options = {
  // Splitting gives all entries of one format the same classes.
  splitting: true,
  target: "es2022",
  sourcemap: true,
  removeNodeProtocol: false,
  silent: true,
  esbuildOptions(options) {
    // The package ships `src`, so the maps need no copy of it.
    options.sourcesContent = false;
  },
  esbuildPlugins: [prepareChunks],
  plugins: [
    {
      name: "pin-bindings",
      renderChunk(code, chunk) {
        const pinned = pinBindings(code, surroundings);
        // Left to merge the maps, tsup would make added code point at the build's own folder.
        chunk.map = mapAfterEdits(chunk.map as string, pinned);
        return { code: pinned.toString() };
      },
    },
  ],
};

export default defineConfig([
  { ...shared, format: "esm", entry: everything, dts: { entry: declarations } },
  // With `treeshake`, Rollup converts the chunks to CommonJS, and leaves modern syntax as it is.
  { ...shared, format: "cjs", entry: library, treeshake: true },
]);
