// Runs a program in Hermes, as React Native would after its Babel preset.
import { transformSync } from "@babel/core";
import { buildSync } from "esbuild";
import { tool } from "./consumer.js";

/** Of what Expo adds to Hermes, all that the package could use. Its TextDecoder knows only UTF-8. */
export const EXPO = `
  import { ReadableStream } from ${JSON.stringify(tool("web-streams-polyfill/dist/ponyfill.mjs"))};
  globalThis.ReadableStream = ReadableStream;
  globalThis.TextDecoder = class {
    encoding = "utf-8";
    constructor(label = "utf-8", { ignoreBOM = false } = {}) {
      if (label !== "utf-8") throw new RangeError("Unknown encoding: " + label);
      this.ignoreBOM = ignoreBOM;
    }
    decode(bytes) {
      const escaped = Array.from(bytes, (byte) => "%" + byte.toString(16).padStart(2, "0")).join("");
      return decodeURIComponent(escaped);
    }
  };`;

/** What the program prints. Hermes lacks `Symbol.asyncIterator`, which is added as Expo adds it. */
export function runInHermes(consumer, contents) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: consumer.folder },
    bundle: true,
    write: false,
    conditions: ["react-native"],
    banner: { js: 'Symbol.asyncIterator ??= Symbol.for("Symbol.asyncIterator");' },
  });
  const { code } = transformSync(outputFiles[0].text, {
    filename: "bundle.js",
    configFile: false,
    babelrc: false,
    presets: [[tool("@react-native/babel-preset"), { enableBabelRuntime: false, compact: false }]],
  });
  const hermes = tool("hermes-engine-cli/linux64-bin/hermes");
  return consumer.run(hermes, "-w", consumer.write("hermes.js", code));
}
