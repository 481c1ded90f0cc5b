// The kernel's one instance, and what is in its memory.

import { MEANING_OF } from "../bytes/escape.js";
import { putAscii } from "../bytes/write-number.js";
import type { Window } from "../input/window.js";
import { Area, Size } from "./memory-map.js";
import { type Kernel, loadKernel, loadStringMaker, type StringMaker } from "./modules.js";

/**
 * The tokens that the kernel accepted in its last run, and views of the memory that they lie in.
 *
 * Invariant: the slice, the entries and the ids of names are those of run number `run`. Any
 * decoder may start another run, so whoever keeps an entry while other code runs must keep that
 * number with it. Nothing here refers to an input, so the kernel keeps none alive.
 */
export class Tape {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly output: Uint8Array;
  /** The strings made so far of the names that have an id. */
  readonly names: (string | undefined)[] = new Array(Size.Names).fill(undefined);

  run = 0;
  /** The identity of the window that the slice was copied from. */
  source: object | undefined = undefined;
  /** What turns an address in the slice into an offset in that window. */
  origin = 0;
  /** The entry that was made a token last, and that token's offset in its window, or -1. */
  current = 0;
  currentStart = -1;
  private indent = "";

  constructor(
    readonly kernel: Kernel,
    readonly strings: StringMaker | undefined,
    memory: ArrayBuffer,
  ) {
    this.bytes = new Uint8Array(memory);
    this.view = new DataView(memory);
    this.words = new Int32Array(memory);
    this.doubles = new Float64Array(memory);
    this.output = this.bytes.subarray(Area.Output);
    this.bytes.set(MEANING_OF, Area.Escapes);
    for (let byte = 0; byte < 256; byte++) {
      this.bytes.fill(byte, Area.Repeats + 16 * byte, Area.Repeats + 16 * (byte + 1));
    }
    kernel.fillPowers();
  }

  /** Fills the indent area with a line feed and then this indent, over and over. */
  useIndent(indent: string): void {
    if (indent === this.indent) return;
    this.indent = indent;
    putAscii(this.view, Area.Indent, "\n".padEnd(Size.Indent, indent));
  }

  /** Copies bytes in for a new run, and returns its number. */
  begin({ bytes, identity }: Window, from: number, to: number): number {
    this.bytes.set(bytes.subarray(from, to), Area.Slice);
    this.bytes[Area.Slice + to - from] = 0;
    if (this.kernel.forgetNames()) this.names.fill(undefined);
    this.source = identity;
    this.origin = from - Area.Slice;
    this.currentStart = -1;
    return ++this.run;
  }
}

/**
 * Cloudflare's workerd allows compiling only while a Worker starts, so there the kernel is loaded on
 * import. Other hosts wait until an input is worth it. Looking for a global of workerd's own costs
 * them nothing, whereas reading `navigator` makes Node load a module.
 */
function loadAtStartUp(): Tape | undefined {
  return "WebSocketPair" in globalThis ? instantiate() : undefined;
}

let loaded: Tape | undefined = /* @__PURE__ */ loadAtStartUp();
let tried = false;

/** The tape, if the kernel is running. */
export function runningTape(): Tape | undefined {
  return loaded;
}

/** The tape, if its current entry is the token at `start` in this window. */
export function tapeAt(window: Window, start: number): Tape | undefined {
  const tape = loaded;
  if (tape === undefined) return undefined;
  return tape.currentStart === start && tape.source === window.identity ? tape : undefined;
}

/**
 * The `wasm` option of a decoder whose options the caller cannot set. Such a decoder must not be the
 * one to compile the kernel, since a content security policy may report the attempt.
 */
export function isKernelRunning(): boolean {
  return loaded !== undefined;
}

/** The tape, after compiling the kernel if need be; or `undefined` if this host cannot run it. */
export function loadTape(): Tape | undefined {
  if (!tried) loaded ??= instantiate();
  tried = true;
  return loaded;
}

/** Makes every WebAssembly module and instance, since a host may allow that at only one moment. */
function instantiate(): Tape | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: Size.Pages, maximum: Size.Pages });
    // Typed arrays have the host's byte order, and WebAssembly is always little-endian.
    const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
    if (!isLittleEndian) return undefined;
    return new Tape(loadKernel(memory), loadStringMaker(memory), memory.buffer);
  } catch {
    // The host has no WebAssembly or no SIMD, or a content security policy forbids compiling.
    return undefined;
  }
}
