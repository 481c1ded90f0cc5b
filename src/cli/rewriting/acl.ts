// Node can neither read nor copy an access control list. Some kinds of `ls -l` put a mark after the mode
// of a file that has one, or a security label. Others, such as BusyBox's and toybox's, never do.
import { spawnSync } from "node:child_process";

/** The systems whose own `ls` prints the mark. */
const MARKING_SYSTEMS: readonly NodeJS.Platform[] = ["darwin", "freebsd"];

/** What `printsMarks` has found out, for the files that follow. */
const knownPrograms = new Map<string, boolean>();

/** False only if it is certain that none of these regular files has an ACL. */
export function mayHaveAcl(paths: string[], ls: string = "/bin/ls"): boolean {
  if (process.platform === "win32" || !printsMarks(ls)) return true;
  const unmarked = outputOf(ls, ["-dlnq", ...paths]).match(/^-\S{9} /gm);
  return unmarked?.length !== paths.length;
}

function printsMarks(ls: string): boolean {
  if (MARKING_SYSTEMS.includes(process.platform)) return true;
  const isGnu =
    knownPrograms.get(ls) ?? outputOf(ls, ["--version"]).startsWith("ls (GNU coreutils)");
  knownPrograms.set(ls, isGnu);
  return isGnu;
}

/** Empty if the program is missing or fails. */
function outputOf(program: string, args: string[]): string {
  const { status, stdout } = spawnSync(program, args, { encoding: "utf8" });
  return status === 0 ? stdout : "";
}
