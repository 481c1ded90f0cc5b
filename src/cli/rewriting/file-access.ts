// Who may read and write a file. `fmt --write` must not change that.
import { closeSync, fchmodSync, fchownSync, fstatSync, openSync, type Stats } from "node:fs";
import { attempt, FileError } from "../file-error.js";
import { mayHaveAcl } from "./acl.js";

/** A file that is to be rewritten, as it was before it was read. */
export interface TargetFile {
  name: string;
  /** With symbolic links followed, so that they stay links. */
  path: string;
  stats: Stats;
}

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
