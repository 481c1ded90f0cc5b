// Bundles with webpack, and looks for generated code as Next.js does in an edge route.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import webpack from "webpack";

/**
 * Gives the minified bundle, and whether webpack finds before minifying that a used export may reach
 * `new Function`. Next.js refuses a route for that, even if the minifier would drop the code.
 */
export async function bundleWithWebpack(consumer, contents) {
  let mayGenerate = false;
  function watch(compilation, { normalModuleFactory }) {
    const { onUsage } = webpack.optimize.InnerGraph.getInnerGraphUtils(compilation);
    const uses = [];
    normalModuleFactory.hooks.parser.for("javascript/esm").tap("watch", (parser) => {
      parser.hooks.new.for("Function").tap("watch", () => {
        const { module } = parser.state;
        onUsage(parser.state, (exports = true) => uses.push({ module, exports }));
      });
    });
    compilation.hooks.afterOptimizeDependencies.tap("watch", () => {
      const isUsed = (module, name) =>
        compilation.moduleGraph.getExportInfo(module, name).getUsed() !== webpack.UsageState.Unused;
      mayGenerate = uses.some(
        ({ module, exports }) =>
          exports === true || [...(exports || [])].some((name) => isUsed(module, name)),
      );
    });
  }
  const stats = await promisify(webpack)({
    mode: "production",
    target: "webworker",
    context: consumer.folder,
    entry: consumer.write("route.mjs", contents),
    output: { path: consumer.folder, filename: "route.bundle.js" },
    plugins: [(compiler) => compiler.hooks.compilation.tap("watch", watch)],
  });
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  return { code: readFileSync(join(consumer.folder, "route.bundle.js"), "utf8"), mayGenerate };
}
