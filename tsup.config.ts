import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import type MagicString from "magic-string";
import { defineConfig, type Options } from "tsup";
import ts from "typescript";
import { foldConstants } from "./build/fold-constants.js";
import { shortNames } from "./build/internal-names.js";
import { liveExports, pinBindings } from "./build/pin-bindings.js";
import { mapAfterEdits } from "./build/source-map.js";
import { loadProgram, nodesIn, ownFiles, parseChunk } from "./build/syntax.js";

const library = {
  index: "src/index.ts",
  stream: "src/stream/index.ts",
  tree: "src/tree/index.ts",
  lexer: "src/lexer/index.ts",
  codec: "src/codec/index.ts",
  protojson: "src/protojson/index.ts",
  node: "src/node/index.ts",
};
const everything = { ...library, cli: "src/cli/main.ts" };

const program = loadProgram(Object.values(everything).map((path) => resolve(path)));
const renamed = shortNames(program);
const declared = new Set(
  ownFiles(program)
    .flatMap((file) => nodesIn(file))
    .filter((node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node))
    .flatMap(({ name }) => name?.text ?? []),
);
const live = new Set<string>();

const prepareSource: Plugin = {
  name: "prepare-source",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const code = foldConstants(
        program.getTypeChecker(),
        program.getSourceFile(path) as ts.SourceFile,
      );
      // esbuild groups files by the entries that reach them. If every entry reaches the core, that
      // is one chunk, and its calls need no imports.
      const isLayer =
        program.getRootFileNames().some((it) => resolve(it) === path) &&
        path !== resolve(library.index);
      return { contents: isLayer ? `${code}export {} from "../index.js";\n` : code, loader: "ts" };
    });
    build.onEnd(({ outputFiles = [] }) => {
      const chunks = outputFiles.filter(({ path }) => !path.endsWith(".map"));
      for (const name of chunks.flatMap(({ text }) => liveExports(text))) live.add(name);
    });
  },
};

/** Moves the kernel's text to the end of its chunk, where it does not hinder compressing the code. */
function putKernelLast(chunk: MagicString): void {
  const kernel = parseChunk(chunk.original)
    .statements.filter(ts.isVariableStatement)
    .find((it) => it.declarationList.declarations[0].name.getText() === "BINARY");
  if (kernel) chunk.move(kernel.getStart(), kernel.end + 1, chunk.original.length);
}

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
    options.mangleProps = new RegExp(`^(${Object.keys(renamed).join("|")})$`);
    options.mangleCache = renamed;
  },
  esbuildPlugins: [prepareSource],
  plugins: [
    {
      name: "pin-bindings",
      renderChunk(code, chunk) {
        const pinned = pinBindings(code, { live, declared });
        putKernelLast(pinned);
        // Left to merge the maps, tsup would make added code point at the build's own folder.
        chunk.map = mapAfterEdits(chunk.map as string, pinned);
        return { code: pinned.toString() };
      },
    },
  ],
};

export default defineConfig([
  { ...shared, format: "esm", entry: everything, dts: { entry: library } },
  // With `treeshake`, Rollup converts the chunks to CommonJS, and leaves modern syntax as it is.
  { ...shared, format: "cjs", entry: library, dts: true, treeshake: true },
]);
