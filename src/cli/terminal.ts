import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { encodeUtf8 } from "../core/bytes/host.js";
import { blocking } from "../node/blocking.js";

/** The command's surroundings. */
export interface Terminal {
  /** The descriptors of standard input, output and error. */
  readonly descriptors: readonly [number, number, number];
  readonly outIsTerminal: boolean;
  readonly errIsTerminal: boolean;
  /** Whether the user accepts colour on whichever output is a terminal. */
  readonly allowsColour: boolean;
  /** Whether the user asks for colour even where there is no terminal. */
  readonly forcesColour: boolean;
  out(data: Uint8Array | string): void;
  err(text: string): void;
  now(): number;
  /** Called before a file is made that an interrupt must not leave behind. */
  noteTemporary(path: string): void;
  /** Makes any interrupt wait until `work` is done. */
  uninterrupted(work: () => void): void;
}

/** Writes are synchronous, so a slow reader holds the command back instead of filling its memory. */
export function descriptorTerminal(input: number, output: number, errors: number): Terminal {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const forbidsColour = FORCE_COLOR === "0" || FORCE_COLOR === "false";
  return {
    descriptors: [input, output, errors],
    outIsTerminal: isatty(output),
    errIsTerminal: isatty(errors),
    allowsColour: !NO_COLOR && TERM !== "dumb" && !forbidsColour,
    forcesColour: Boolean(FORCE_COLOR) && !forbidsColour,
    out: (data) => writeAll(output, data),
    err: (text) => writeAll(errors, text),
    now: () => performance.now(),
    noteTemporary() {},
    uninterrupted: (work) => work(),
  };
}

export function writeAll(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? encodeUtf8(data) : data;
  for (let at = 0; at < bytes.length; ) at += blocking(() => writeSync(descriptor, bytes, at));
}
