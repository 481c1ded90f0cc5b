// Runs a program in Hermes, as React Native would after its Babel preset.
import { readFileSync } from "node:fs";
import { transformSync } from "@babel/core";
import { buildSync } from "esbuild";
import { tool } from "./consumer.js";

/** Hermes lacks this symbol, which the package requires. */
export const ASYNC_ITERATOR = 'Symbol.asyncIterator ??= Symbol.for("Symbol.asyncIterator");';

/**
 * Of what Expo adds to Hermes, all that the package could use: that symbol, the same polyfill of streams,
 * and a TextDecoder that, like Expo's, knows only UTF-8.
 */
export const EXPO = `${ASYNC_ITERATOR}
  ${readFileSync(tool("web-streams-polyfill/dist/polyfill.es5.js"), "utf8")}
  globalThis.TextDecoder = function (label, options) {
    if (label !== "utf-8") throw new RangeError("Unknown encoding: " + label);
    this.encoding = label;
    this.ignoreBOM = options.ignoreBOM;
    this.decode = (bytes) =>
      String.fromCharCode.apply(null, bytes).replace(/[\\x80-\\xff][\\x80-\\xbf]*/g, (sequence) => {
        try { return decodeURIComponent(escape(sequence)); } catch { return "\\ufffd"; }
      });
  };`;

/** Bundles a module, and gives it to React Native's Babel preset. */
export function transpileForHermes(consumer, contents) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: consumer.folder },
    bundle: true,
    write: false,
    conditions: ["react-native"],
  });
  return transformSync(outputFiles[0].text, {
    filename: "bundle.js",
    configFile: false,
    babelrc: false,
    presets: [[tool("@react-native/babel-preset"), { enableBabelRuntime: false, compact: false }]],
  }).code;
}

/** What the script prints. */
export function runInHermes(consumer, script) {
  const hermes = tool("hermes-engine-cli/linux64-bin/hermes");
  return consumer.run(hermes, "-w", consumer.write("hermes.js", script));
}
