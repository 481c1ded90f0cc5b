// Giving a file new contents. They are first written in full to a temporary file. That is renamed over
// the old one, which is atomic. Where a rename is impossible or could change who has access, the
// temporary file is copied into the old one instead.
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
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { attempt, FileError } from "../file-error.js";
import { type Terminal, writeAll } from "../terminal.js";
import { copyAccess, requireWritable, type TargetFile } from "./file-access.js";

const COPY_BYTES = 0x10_0000;

/** The codes with which the system refuses a new file in a folder that is read-only. */
const READ_ONLY: readonly unknown[] = ["EACCES", "EPERM", "EROFS"];

/** An open file that only the user can read. */
interface Temporary {
  path: string;
  descriptor: number;
}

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
  const temporary = writing(() => createTemporary(target, terminal));
  try {
    const mayRename = writing(() =>
      closing(temporary.descriptor, (descriptor) => {
        produce((bytes) => writeAll(descriptor, bytes));
        // In another folder it stays private, since the target's folder may be what keeps others out.
        const isBeside = dirname(temporary.path) === dirname(path);
        const hasSameAccess = isBeside && copyAccess(target, temporary.path, descriptor);
        fsyncSync(descriptor);
        return hasSameAccess;
      }),
    );
    if (writing(() => hasChanged(target))) {
      throw new FileError("rewrite", name, "it changed while it was being read");
    }
    if (mayRename && tryRename(temporary.path, path)) return;
    terminal.uninterrupted(() => writing(() => overwrite(target, temporary.path)));
  } finally {
    rmSync(temporary.path, { force: true });
  }
}

/** A rename works only within one file system, so the target's own folder is tried first. */
function createTemporary(target: TargetFile, terminal: Terminal): Temporary {
  function createIn(folder: string): Temporary {
    const path = join(folder, `.pulljson-${crypto.randomUUID()}.tmp`);
    terminal.noteTemporary(path);
    return { path, descriptor: openSync(path, "wx", 0o600) };
  }
  try {
    return createIn(dirname(target.path));
  } catch (error) {
    if (!READ_ONLY.includes((error as NodeJS.ErrnoException).code)) throw error;
  }
  try {
    return createIn(tmpdir());
  } catch {
    const reason = `no temporary file can be made in its folder or in ${tmpdir()}; set TMPDIR to a writable folder`;
    throw new FileError("write", target.name, reason);
  }
}

/** The system may let a file be written but not replaced, as when it is bind-mounted. */
function tryRename(from: string, to: string): boolean {
  try {
    renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}

function closing<T>(descriptor: number, use: (descriptor: number) => T): T {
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

/**
 * Copies the temporary file into the target, which keeps its inode, and so its owner, mode and ACL.
 */
function overwrite({ name, path, stats }: TargetFile, temporary: string): void {
  let isDamaged = false;
  try {
    closing(openSync(temporary, "r"), (source) =>
      closing(openSync(path, "r+"), (destination) => {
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
