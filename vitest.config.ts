import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";
import { builtPackage } from "./test/support/built-package.js";

const root = fileURLToPath(new URL(".", import.meta.url));

/** Tests and examples import the package by name, as users do, and get the source. */
const source = { alias: [{ find: /^pulljson(\/\w+)?$/, replacement: `${root}src$1/index.ts` }] };

const UNIT = "test/**/*.test.ts";

/** These run a copy of the package that they load or bundle themselves, or none at all. */
const SELF_CONTAINED = [
  "test/build/**",
  "test/schema/keywords/list.test.ts",
  "test/{bare-host,docs,imports,surface}.test.ts",
];

/** These set their own tunings, or are about something other than reading. */
const UNAFFECTED_BY_TUNING = [
  ...SELF_CONTAINED,
  "test/core/kernel/**",
  "test/codec/{declaring,writing}.test.ts",
  "test/stream/writing/**",
  "test/stream/async/iterator.test.ts",
  "test/tree/editing.test.ts",
  "test/corpus/{canonical,command,json-schema}.corpus.ts",
  "test/fuzz/kernel.fuzz.ts",
];

const project = (name: string, include: string[], options = {}) => ({
  extends: true as const,
  resolve: source,
  test: { name, include, ...options },
});

export default defineConfig({
  test: {
    // By default Vitest leaves one core idle.
    maxWorkers: "100%",
    testTimeout: 120_000,
    setupFiles: ["test/support/seed.ts", "test/support/kernel.ts", "test/support/restore.ts"],
    tags: [
      { name: "slow", description: "Has a huge input, or spends seconds in other processes." },
    ],
    projects: [
      // Files that share their modules start much sooner. A tuning needs them fresh, and CI takes no chances.
      project("unit", [UNIT], { isolate: Boolean(process.env.CI ?? process.env.KERNEL) }),
      project("corpus", ["test/corpus/*.corpus.ts"]),
      project("release", ["test/release/*.release.ts"], { globalSetup: ["test/release/pack.ts"] }),
      project("recipes", ["test/recipes/*.recipe.ts"], {
        globalSetup: ["test/recipes/extract.ts"],
        // Node itself loads the page's code, which therefore gets the built package.
        server: { deps: { external: [/generated\/recipes/] } },
      }),
      project("fuzz", ["test/fuzz/*.fuzz.ts"]),
      project("tuned", [UNIT, "test/corpus/*.corpus.ts", "test/fuzz/*.fuzz.ts"], {
        exclude: [...defaultExclude, ...UNAFFECTED_BY_TUNING],
      }),
      {
        extends: true,
        plugins: [builtPackage(root)],
        test: {
          name: "built",
          include: [UNIT],
          // The command's tests run the built command themselves.
          exclude: [...defaultExclude, ...SELF_CONTAINED, "test/cli/**"],
        },
      },
    ],
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/core/kernel/assembly/**"],
      reporter: ["text"],
      thresholds: { branches: 95 },
    },
  },
});
