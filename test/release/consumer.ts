import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };

export const ROOT = join(import.meta.dirname, "../..");
export const tool = (path) => join(import.meta.dirname, "node_modules", path);
export const PEER = `@bufbuild/protobuf@${manifest.devDependencies["@bufbuild/protobuf"]}`;
export const OLDEST_PEER = `@bufbuild/protobuf@${manifest.peerDependencies["@bufbuild/protobuf"].slice(1)}`;

/** The name of every entry, as a user imports it. */
export const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => path.replace(".", manifest.name));

/** A project outside the checkout. */
export class Consumer {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "pulljson-consumer-")));

  constructor() {
    this.write("package.json", '{"private":true}');
  }

  write(name, contents) {
    writeFileSync(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  /** Returns what the program prints. If it fails, that is in the error. */
  run(program, ...args) {
    // npm's variables would tie a nested npm to this checkout.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
      ),
    );
    try {
      return execFileSync(program, args, {
        cwd: this.folder,
        env,
        encoding: "utf8",
        stdio: "pipe",
      });
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`);
    }
  }

  /** Packs the checkout, and returns the tarball's path. */
  pack() {
    return join(this.folder, this.run("npm", "pack", "--silent", ROOT).trim().split("\n").at(-1));
  }

  install(...specifiers) {
    this.run("npm", "install", ...specifiers);
  }

  remove() {
    rmSync(this.folder, { recursive: true });
  }
}
