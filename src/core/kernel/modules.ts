// The two WebAssembly modules, which share one memory.

import { hasBuffer } from "../bytes/host.js";
import { KERNEL, MAKE_STRINGS } from "./generated/binary.js";
import { Size } from "./memory-map.js";

/** The functions of `assembly`, which has their contracts. */
export interface Kernel {
  scan(
    state: number,
    depth: number,
    entries: number,
    floor: number,
    maxDepth: number,
    tokenLimit: number,
  ): number;
  decodeText(start: number, stop: number): number;
  fillPowers(): void;
  forgetNames(): number;
  layOut(from: number, to: number, depth: number, maxDepth: number, width: number): number;
  countLines(length: number): number;
}

/** The functions of `make-strings.wat`, and the most code units for which each beats the host's decoder. */
export interface StringMaker {
  fromAscii(at: number, length: number): string;
  fromUtf16(at: number, length: number): string;
  readonly maxAscii: number;
  readonly maxUtf16: number;
}

/** TypeScript does not yet declare the second argument. */
type ModuleWithBuiltins = new (
  binary: Uint8Array,
  options: { builtins: string[] },
) => WebAssembly.Module;

function instantiate(bytes: string, memory: WebAssembly.Memory): unknown {
  // The engine's own parser is several times as fast as a loop that has not been compiled yet.
  const binary = new Uint8Array(JSON.parse(bytes));
  const module = new (WebAssembly.Module as ModuleWithBuiltins)(binary, {
    builtins: ["js-string"],
  });
  return new WebAssembly.Instance(module, { env: { memory } }).exports;
}

export function loadKernel(memory: WebAssembly.Memory): Kernel {
  return instantiate(KERNEL, memory) as Kernel;
}

/** Gives `undefined` on a host without the JS String Builtins. */
export function loadStringMaker(memory: WebAssembly.Memory): StringMaker | undefined {
  try {
    const { fromAscii, fromUtf16 } = instantiate(MAKE_STRINGS, memory) as StringMaker;
    // A call of `TextDecoder` costs several times one of `Buffer`, and its UTF-16 is slow at any length.
    const [maxAscii, maxUtf16] = hasBuffer() ? [48, 64] : [256, Size.Slice];
    return { fromAscii, fromUtf16, maxAscii, maxUtf16 };
  } catch {
    return undefined;
  }
}
