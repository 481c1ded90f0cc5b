import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { STANDARD_INPUT } from "../arguments/command-line.js";

/** The first input that is the regular file behind the descriptor `output`, by whatever name. */
export function findInputAt(output: number, files: string[], input: number): string | undefined {
  const identity = identify(output);
  if (identity === undefined) return undefined;
  return files.find((file) => identify(file === STANDARD_INPUT ? input : file) === identity);
}

/** @param file A path or a descriptor. */
export function isRegularFile(file: string | number): boolean {
  return statsOf(file)?.isFile() === true;
}

/**
 * What identifies a regular file, whatever its name. Anything else gives `undefined`, since a
 * terminal or a socket may rightly be both input and output.
 */
function identify(file: string | number): string | undefined {
  const stats = statsOf(file);
  // Some file systems do not number their files.
  return stats?.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
}

function statsOf(file: string | number): BigIntStats | undefined {
  try {
    const options = { bigint: true } as const;
    return typeof file === "number" ? fstatSync(file, options) : statSync(file, options);
  } catch {
    // The failure is reported when the file is used.
    return undefined;
  }
}
