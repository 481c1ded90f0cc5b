// Compiles the kernel to WebAssembly, and writes that as a module for the rest of the source to import.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

// Warning 112 is about vectors that cross into JavaScript, which none of these do.
const FLAGS = "-O3 --runtime stub --noAssert --enable simd --importMemory --disableWarning 112";

let binary;
const { error } = await asc.main(
  ["src/core/kernel/assembly/index.ts", "-o", "kernel.wasm", ...FLAGS.split(" ")],
  {
    stderr: process.stderr,
    writeFile(_, contents) {
      binary = contents;
    },
  },
);
if (error) throw error;

mkdirSync("src/core/kernel/generated", { recursive: true });
writeFileSync(
  "src/core/kernel/generated/binary.ts",
  `/** The kernel, in hexadecimal, which compresses better than base64. */\nexport const BINARY: string = "${Buffer.from(binary).toString("hex")}";\n`,
);
