// Who may read and write a file. `fmt --write` must not change that.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  openSync,
  realpathSync,
  type Stats,
} from "node:fs";
import { attempt, FileError } from "../file-error.js";

/** A file that is to be rewritten, as it was before it was read. */
export interface TargetFile {
  name: string;
  /** With symbolic links followed, so that they stay links. */
  path: string;
  stats: Stats;
}

const LS = "/bin/ls";

/** A rename needs no right to the file that it replaces, so that right is checked here. */
export function requireWritable({ name, path, stats }: TargetFile): void {
  // The system would let root write to a read-only file.
  if ((stats.mode & 0o222) === 0) throw new FileError("write", name, "it is read-only");
  attempt("write", name, () => closeSync(openSync(path, "r+")));
}

/**
 * Gives a new file the owner, the group and the mode of the target. Returns whether it can now take
 * the target's place with no change in anyone's access.
 */
export function copyAccess(
  { path, stats }: TargetFile,
  newPath: string,
  descriptor: number,
): boolean {
  // The new file may have inherited an ACL from its folder.
  if (mayHaveAcl([path, newPath])) return false;
  try {
    fchownSync(descriptor, stats.uid, stats.gid);
    fchmodSync(descriptor, stats.mode & 0o7777);
  } catch {
    // Only root may give a file to another user, or to a group that it is not in.
    return false;
  }
  // Some file systems ignore both calls.
  const { uid, gid, mode } = fstatSync(descriptor);
  return uid === stats.uid && gid === stats.gid && mode === stats.mode;
}

/**
 * Node can neither read nor copy an access control list, but `ls -l` puts a mark after the mode of a
 * file that has one, or a security label. Where there is no such `ls`, as on Windows, the answer is yes.
 */
function mayHaveAcl(paths: string[]): boolean {
  if (process.platform === "win32") return true;
  const { status, stdout } = spawnSync(LS, ["-dlnq", ...paths], { encoding: "utf8" });
  // BusyBox never prints the mark.
  if (status !== 0 || realpathSync(LS).endsWith("busybox")) return true;
  return stdout.match(/^-\S{9} /gm)?.length !== paths.length;
}
