import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

/** Tests and examples import the package by name, as users do, and get the source. */
const source = { alias: [{ find: /^pulljson(\/\w+)?$/, replacement: `${root}src$1/index.ts` }] };

/** The same tests also run on the build, which rewrites the code. */
const built = {
  alias: [
    { find: /^pulljson$/, replacement: `${root}dist/index.js` },
    { find: /^pulljson\/(\w+)$/, replacement: `${root}dist/$1.js` },
  ],
};

const project = (name: string, include: string, globalSetup: string[] = []) => ({
  extends: true as const,
  resolve: source,
  test: { name, include: [include], globalSetup },
});

export default defineConfig({
  test: {
    testTimeout: 120_000,
    setupFiles: ["test/support/seed.ts", "test/support/kernel.ts"],
    projects: [
      project("unit", "test/**/*.test.ts"),
      project("corpus", "test/corpus/*.corpus.ts"),
      project("release", "test/release/*.release.ts", ["test/release/pack.ts"]),
      project("fuzz", "test/fuzz/*.fuzz.ts"),
      {
        extends: true,
        resolve: built,
        test: {
          name: "built",
          include: ["test/**/*.test.ts"],
          // The kernel's tests reach into the source, and the others use `dist` or no entry at all.
          // `npm run test:built` also leaves out one test of paths, which spies on the source.
          exclude: [
            ...defaultExclude,
            "test/{core/kernel,build}/**",
            "test/{docs,surface}.test.ts",
          ],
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
