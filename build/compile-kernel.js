// Compiles the kernel and its maker of strings to WebAssembly, and writes both as a module for the rest
// of the source to import.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

// Warning 112 is about vectors that cross into JavaScript, which none of these do.
const FLAGS = "-O3 --runtime stub --noAssert --enable simd --importMemory --disableWarning 112";

async function compileAssemblyScript(entry) {
  let binary;
  const { error } = await asc.main([entry, "-o", "kernel.wasm", ...FLAGS.split(" ")], {
    stderr: process.stderr,
    writeFile(_, contents) {
      binary = contents;
    },
  });
  if (error) throw error;
  return binary;
}

function assembleText(path) {
  const module = binaryen.parseText(readFileSync(path, "utf8"));
  module.setFeatures(binaryen.Features.GC | binaryen.Features.ReferenceTypes);
  if (!module.validate()) throw new Error(`${path} is not valid`);
  return module.emitBinary();
}

const binaries = {
  KERNEL: await compileAssemblyScript("src/core/kernel/assembly/index.ts"),
  MAKE_STRINGS: assembleText("src/core/kernel/make-strings.wat"),
};
const lines = Object.entries(binaries).map(
  ([name, binary]) => `export const ${name}: string = "[${binary.join()}]";\n`,
);

mkdirSync("src/core/kernel/generated", { recursive: true });
writeFileSync(
  "src/core/kernel/generated/binary.ts",
  `// The bytes of each module as a JSON array, which compresses better than base64.\n${lines.join("")}`,
);
