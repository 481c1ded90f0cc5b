// Giving a file new contents. They are first written in full to a temporary file. That is renamed over
// the old one, which is atomic, unless this would change who has access; then it is copied into it.
import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { attempt, FileError } from "../file-error.js";
import { type Terminal, writeAll } from "../terminal.js";
import { copyAccess, requireWritable, type TargetFile } from "./file-access.js";

const COPY_BYTES = 0x10_0000;

export function examineTarget(name: string): TargetFile {
  const stats = attempt("read", name, () => statSync(name));
  if (!stats.isFile()) throw new FileError("rewrite", name, "it is not a regular file");
  // Only the native function follows a link before it applies a ".." that comes after it.
  return { name, stats, path: attempt("read", name, () => realpathSync.native(name)) };
}

/** Gives the file what `produce` writes. If that fails, the file and its folder stay as they were. */
export function replaceFile(
  target: TargetFile,
  terminal: Terminal,
  produce: (write: (bytes: Uint8Array) => void) => void,
): void {
  const { name, path } = target;
  const writing = <T>(calls: () => T): T => attempt("write", name, calls);
  requireWritable(target);
  // A rename is atomic only within one file system.
  const temporary = join(dirname(path), `.pulljson-${crypto.randomUUID()}.tmp`);
  terminal.noteTemporary(temporary);
  try {
    const canRename = writing(() =>
      withFile(temporary, "wx", (descriptor) => {
        produce((bytes) => writeAll(descriptor, bytes));
        const hasSameAccess = copyAccess(target, temporary, descriptor);
        fsyncSync(descriptor);
        return hasSameAccess;
      }),
    );
    if (writing(() => hasChanged(target))) {
      throw new FileError("rewrite", name, "it changed while it was being read");
    }
    if (canRename) writing(() => renameSync(temporary, path));
    else terminal.uninterrupted(() => writing(() => overwrite(target, temporary)));
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** A file that this creates is private to the user. */
function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags, 0o600);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A change of mode, owner or ACL shows in `ctimeMs`. */
function hasChanged({ path, stats }: TargetFile): boolean {
  const now = statSync(path);
  return (["ino", "size", "mtimeMs", "ctimeMs"] as const).some((key) => now[key] !== stats[key]);
}

/** Copies the temporary file into the target, which stays the same file to the system. */
function overwrite({ name, path, stats }: TargetFile, temporary: string): void {
  let isDamaged = false;
  try {
    withFile(temporary, "r", (source) =>
      withFile(path, "r+", (destination) => {
        const { size } = fstatSync(source);
        // The file grows first, so that a full disk is met while the old contents are still whole.
        try {
          copyRange(source, destination, stats.size, size);
        } catch (error) {
          ftruncateSync(destination, stats.size);
          throw error;
        }
        isDamaged = true;
        copyRange(source, destination, 0, Math.min(stats.size, size));
        ftruncateSync(destination, size);
        fsyncSync(destination);
      }),
    );
  } catch (error) {
    if (!isDamaged) throw error;
    const kept = temporary.replace(/tmp$/, "saved");
    renameSync(temporary, kept);
    const reason = `${(error as Error).message}; it may be damaged, and its new contents are in ${kept}`;
    throw new FileError("write", name, reason);
  }
}

function copyRange(source: number, destination: number, start: number, stop: number): void {
  const buffer = Buffer.allocUnsafe(COPY_BYTES);
  for (let at = start; at < stop; ) {
    const size = readSync(source, buffer, 0, Math.min(COPY_BYTES, stop - at), at);
    if (size === 0) throw new Error("the temporary file was cut short");
    at += writeSync(destination, buffer, 0, size, at);
  }
}
