// Replacing a file so that a reader finds all of the old contents or all of the new.
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { quietly } from "../core/internal.js";
import { attempt, FileError } from "./file-error.js";
import { type Terminal, writeAll } from "./terminal.js";

/** A file to be replaced, as it was before it was read. */
export interface Target {
  name: string;
  /** With symbolic links followed, so that they stay links. */
  path: string;
  stats: Stats;
}

export function examineTarget(name: string): Target {
  const stats = attempt("read", name, () => statSync(name));
  if (!stats.isFile()) throw new FileError("rewrite", name, "it is not a regular file");
  // Only the native function follows a link before it applies a ".." that comes after it.
  return { name, stats, path: attempt("read", name, () => realpathSync.native(name)) };
}

/** Gives the file what `produce` writes. If anything fails, the file and its folder stay as they were. */
export function replaceFile(
  target: Target,
  terminal: Terminal,
  produce: (write: (bytes: Uint8Array) => void) => void,
): void {
  const { name, path, stats } = target;
  const writing = <T>(calls: () => T): T => attempt("write", name, calls);
  // A rename is atomic only within one file system.
  const temporary = join(dirname(path), `.pulljson-${crypto.randomUUID()}.tmp`);
  terminal.noteTemporary(temporary);
  const descriptor = writing(() => openSync(temporary, "wx", 0o600));
  try {
    try {
      produce((bytes) => writing(() => writeAll(descriptor, bytes)));
      writing(() => settle(descriptor, stats));
    } finally {
      writing(() => closeSync(descriptor));
    }
    if (writing(() => hasChanged(target))) {
      throw new FileError("rewrite", name, "it changed while it was being read");
    }
    writing(() => renameSync(temporary, path));
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Gives a new file the owner and the mode of the old one, and waits until it is on disk. */
function settle(descriptor: number, { uid, gid, mode }: Stats): void {
  // A user may be allowed to set the group but not the owner, or neither.
  quietly(() => fchownSync(descriptor, -1, gid));
  quietly(() => fchownSync(descriptor, uid, -1));
  fchmodSync(descriptor, mode & 0o7777);
  fsyncSync(descriptor);
}

function hasChanged({ path, stats }: Target): boolean {
  const { ino, size, mtimeMs } = statSync(path);
  return ino !== stats.ino || size !== stats.size || mtimeMs !== stats.mtimeMs;
}
