import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const src = fileURLToPath(new URL("src", import.meta.url));

export default defineConfig({
  // Tests and examples import the package by name, as users do, and get the source.
  resolve: { alias: [{ find: /^pulljson(\/\w+)?$/, replacement: `${src}$1/index.ts` }] },
  test: {
    testTimeout: 120_000,
    setupFiles: ["test/support/seed.ts", "test/support/kernel.ts"],
    projects: [
      { extends: true, test: { name: "unit", include: ["test/**/*.test.ts"] } },
      { extends: true, test: { name: "corpus", include: ["test/corpus/*.corpus.ts"] } },
      { extends: true, test: { name: "release", include: ["test/release/*.release.ts"] } },
      { extends: true, test: { name: "fuzz", include: ["test/fuzz/*.fuzz.ts"] } },
    ],
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/kernel/**"],
      reporter: ["text"],
      thresholds: { branches: 95 },
    },
  },
});
