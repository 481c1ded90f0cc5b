import { defineConfig } from "tsup";

const library = {
  index: "src/index.ts",
  stream: "src/stream/index.ts",
  tree: "src/tree/index.ts",
  lexer: "src/lexer/index.ts",
  protojson: "src/protojson/index.ts",
  node: "src/node/index.ts",
};

// Splitting gives all entries of one format the same classes.
const shared = { splitting: true, target: "es2022", removeNodeProtocol: false, silent: true };

export default defineConfig([
  {
    ...shared,
    format: "esm",
    entry: { ...library, cli: "src/cli/main.ts" },
    dts: { entry: library },
  },
  { ...shared, format: "cjs", entry: library, dts: true },
]);
