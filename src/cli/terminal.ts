import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { blocking } from "../node/blocking.js";

/** The command's surroundings. */
export interface Terminal {
  /** The descriptor of standard input. */
  readonly input: number;
  readonly showsProgress: boolean;
  /** Whether output would land on the progress line. */
  readonly showsOutput: boolean;
  out(data: Uint8Array | string): void;
  err(text: string): void;
  now(): number;
}

/** Writes are synchronous, so a slow reader holds the command back instead of filling its memory. */
export function descriptorTerminal(input: number, output: number, errors: number): Terminal {
  return {
    input,
    showsProgress: isatty(errors),
    showsOutput: isatty(output),
    out: (data) => writeAll(output, data),
    err: (text) => writeAll(errors, text),
    now: () => performance.now(),
  };
}

function writeAll(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length; ) at += blocking(() => writeSync(descriptor, bytes, at));
}
