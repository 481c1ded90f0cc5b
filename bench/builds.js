import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const OUR_BUILD = resolve(process.env.PULLJSON_DIST ?? join(ROOT, "dist"));

/** The folder of a build. `name` is that folder, or a commit, which is built once with its own tools. */
export function findBuild(name) {
  if (existsSync(join(name, "index.js"))) return resolve(name);
  const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: Infinity });
  const hash = git("rev-parse", "--verify", `${name}^{commit}`).toString().trim();
  const built = join(ROOT, "node_modules", ".cache", "builds", hash);
  if (!existsSync(built)) {
    const checkout = `${built}.checkout`;
    mkdirSync(checkout, { recursive: true });
    execFileSync("tar", ["-x", "-C", checkout], { input: git("archive", hash) });
    // Installing runs the package's build.
    execFileSync("npm", ["ci", "--silent"], { cwd: checkout, stdio: "inherit" });
    rmSync(join(checkout, "node_modules"), { recursive: true });
    renameSync(checkout, built);
  }
  return join(built, "dist");
}
