// Lets a step of the build be skipped when running it again would change nothing.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

/** The file itself, or all the files under a folder. A path that does not exist has none. */
function filesAt(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

/** A hash of names and contents. Times are left out, since git and npm change them freely. */
function hashOf(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesAt)) {
    const contents = readFileSync(file);
    hash.update(`${file}\0${contents.length}\0`).update(contents);
  }
  return hash.digest("hex");
}

/**
 * Deletes `output` and calls `make`, unless the inputs, the flags and the output are all as the
 * last successful call left them. The file `stamp` remembers that.
 */
export async function unlessFresh({ inputs, flags = [], output, stamp }, make) {
  // The inputs are hashed first, so that an edit made during the step is noticed next time.
  const inputHash = hashOf(inputs);
  const state = () => JSON.stringify([inputHash, flags, hashOf([output])]);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state()) return;
  rmSync(output, { recursive: true, force: true });
  await make();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}
