import { defineConfig, type Options } from "tsup";

const library = {
  index: "src/index.ts",
  stream: "src/stream/index.ts",
  tree: "src/tree/index.ts",
  lexer: "src/lexer/index.ts",
  codec: "src/codec/index.ts",
  protojson: "src/protojson/index.ts",
  node: "src/node/index.ts",
};

/**
 * Makes the top-level bindings of a bundled ES module private constants, and changes nothing else.
 * V8 assumes that any other top-level binding, imports and exports too, may change, so it loads and
 * checks one at every use. In hot loops that is a measurable share of the time.
 */
function pinBindings(chunk: string): string {
  const head: string[] = [];
  const tail: string[] = [];
  const specifiers = (list: string): string[][] =>
    list.split(",").map((specifier) => specifier.trim().split(" as "));
  const body = chunk
    .replace(/^import \{([^}]+)\} (from "\.\/chunk-.*)$/gm, (_, list, source) => {
      const names = specifiers(list).map(([outer, inner = outer]) => [outer, inner]);
      head.unshift(
        `import { ${names.map(([outer, inner]) => `${outer} as $${inner}`).join(", ")} } ${source}`,
      );
      head.push(...names.map(([, inner]) => `const ${inner} = $${inner};`));
      return "";
    })
    // Declarations are hoisted, so the constants that replace them go first.
    .replace(/^function (\w+)\(.*?^\}$/gms, (declaration, name) => {
      head.push(`const ${name} = ${declaration.replace(`function ${name}`, "function ")};`);
      return "";
    })
    .replace(/^var (\w+) = /gm, (declaration, name) =>
      new RegExp(`^ +${name} \\S*= `, "m").test(chunk) ? declaration : `const ${name} = `,
    )
    .replace(/^export \{([^}]+)\};/m, (_, list) => {
      const names = specifiers(list).map(([inner, outer = inner]) => [inner, outer]);
      tail.push(...names.map(([inner]) => `const ${inner}$ = ${inner};`));
      tail.push(`export { ${names.map(([inner, outer]) => `${inner}$ as ${outer}`).join(", ")} };`);
      return "";
    });
  return `${[
    ...head,
    body
      .replace(/^\/\/ src.*/gm, "")
      .replace(/\n\n+/g, "\n")
      .trim(),
    ...tail,
  ].join("\n")}\n`;
}

// Splitting gives all entries of one format the same classes.
const shared: Options = {
  splitting: true,
  target: "es2022",
  removeNodeProtocol: false,
  silent: true,
};

export default defineConfig([
  {
    ...shared,
    format: "esm",
    entry: { ...library, cli: "src/cli/main.ts" },
    dts: { entry: library },
    plugins: [
      {
        name: "pin-bindings",
        // An entry that only re-exports, and the command, have no hot code.
        renderChunk: (code, { path }) =>
          /(chunk-\w+|codec|protojson|lexer|tree)\.js$/.test(path)
            ? { code: pinBindings(code) }
            : undefined,
      },
    ],
  },
  { ...shared, format: "cjs", entry: library, dts: true },
]);
