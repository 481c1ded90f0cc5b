import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs, {
  chmodSync,
  chownSync,
  linkSync,
  readdirSync,
  readFileSync,
  statSync,
  watch,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mayHaveAcl } from "../../../src/cli/rewriting/acl.js";
import { temporaryFile } from "../../support/files.js";
import { CLI, describeBoth, fromSource, ok, shell } from "../command.js";

const [USER, OTHER] = [54321, 54322];
const isRoot = process.getuid?.() === 0;
const hasAcls = spawnSync("setfacl", ["--version"]).status === 0;

function accessTo(file) {
  const { uid, gid, mode, nlink } = statSync(file);
  const acl = hasAcls ? String(execFileSync("getfacl", ["-pn", file])) : "";
  return { uid, gid, mode, nlink, acl, folder: readdirSync(dirname(file)) };
}

/** Root may do anything, so the command runs as a user whose only group has the same number. */
function writeAsUser(file, overrides) {
  process.setegid(USER);
  process.seteuid(USER);
  try {
    return fromSource(["fmt", "--write", file], "", overrides);
  } finally {
    process.seteuid(0);
    process.setegid(0);
  }
}

/** Replaces a function of one of Node's modules until the test ends. */
function replaceInNode(module, name, replacement) {
  const spy = vi.spyOn(module, name).mockImplementation(replacement);
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
}

function sharedFile(uid, gid, mode) {
  const file = temporaryFile("a.json", "[ ]");
  chmodSync(dirname(file), 0o777);
  chownSync(file, uid, gid);
  chmodSync(file, mode);
  return file;
}

/** A file with an ACL, which must be copied into rather than replaced. */
function fileWithAcl(contents) {
  const file = temporaryFile("a.json", contents);
  execFileSync("setfacl", ["-m", `u:${OTHER}:r`, file]);
  return file;
}

describeBoth((pulljson) => {
  test("a read-only file is refused, even to root, unless it needs no change", () => {
    const [untidy, tidy] = ["[ ]", "[]\n"].map((contents) => temporaryFile("a.json", contents));
    for (const file of [untidy, tidy]) chmodSync(file, 0o444);
    const err = `pulljson: cannot write ${untidy}: it is read-only\n`;
    expect(pulljson(["fmt", "--write", untidy, tidy])).toEqual({ status: 2, out: "", err });
    expect(readFileSync(untidy, "utf8")).toBe("[ ]");
  });

  test.runIf(hasAcls).each([
    ["grows", `[${Array(250_000).fill(1)}]`, `[\n  ${Array(250_000).fill(1).join(",\n  ")}\n]\n`],
    ["shrinks", "[      ]", "[]\n"],
  ])("a file that is copied into %s", (_, before, after) => {
    const file = fileWithAcl(before);
    const access = accessTo(file);
    expect(pulljson(["fmt", "--write", file])).toEqual(ok(""));
    expect(readFileSync(file, "utf8") === after).toBe(true);
    expect(accessTo(file)).toEqual(access);
  });
});

test("an ordinary file is replaced atomically, by a rename", () => {
  const file = temporaryFile("a.json", "[ ]");
  const link = join(dirname(file), "b.json");
  linkSync(file, link);
  expect(fromSource(["fmt", "--write", file])).toEqual(ok(""));
  expect([file, link].map((it) => readFileSync(it, "utf8"))).toEqual(["[]\n", "[ ]"]);
});

test("a change of mode meanwhile is not undone", () => {
  const file = temporaryFile("a.json", "[ ]");
  const { ctimeMs } = statSync(file);
  const noteTemporary = () => {
    do chmodSync(file, 0o600);
    while (statSync(file).ctimeMs === ctimeMs);
  };
  expect(fromSource(["fmt", "--write", file], "", { noteTemporary }).err).toContain("it changed");
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

describe.runIf(isRoot)("as another user", () => {
  test.each([
    ["the user's own", USER, USER, 0o640],
    ["of a group that the user is not in", USER, OTHER, 0o640],
    ["of another owner in the user's group", OTHER, USER, 0o660],
    ["that anyone may write", OTHER, OTHER, 0o666],
  ])("a file %s keeps its access", (_, uid, gid, mode) => {
    const file = sharedFile(uid, gid, mode);
    const access = accessTo(file);
    expect(writeAsUser(file)).toEqual(ok(""));
    expect([readFileSync(file, "utf8"), accessTo(file)]).toEqual(["[]\n", access]);
  });

  test.each([
    [OTHER, 0o644],
    [USER, 0o464],
  ])("a file that the user may not write is refused, though the folder is open", (uid, mode) => {
    const file = sharedFile(uid, OTHER, mode);
    const access = accessTo(file);
    const err = `pulljson: cannot write ${file}: permission denied\n`;
    expect(writeAsUser(file)).toEqual({ status: 2, out: "", err });
    expect([readFileSync(file, "utf8"), accessTo(file)]).toEqual(["[ ]", access]);
  });

  test("root leaves a file with its owner", () => {
    const file = sharedFile(USER, OTHER, 0o2750);
    const access = accessTo(file);
    expect([fromSource(["fmt", "--write", file]), accessTo(file)]).toEqual([ok(""), access]);
  });
});

describe.runIf(isRoot)("a writable file in a read-only folder", () => {
  /** The file, and a folder of the given mode to serve as the system's temporary folder. */
  function setUp(mode) {
    const file = sharedFile(USER, USER, 0o644);
    chmodSync(dirname(file), 0o755);
    const spare = dirname(sharedFile(USER, USER, 0o644));
    chmodSync(spare, mode);
    // The folder changes only once the command runs, since the test's own files need one too.
    const noteTemporary = vi
      .fn()
      .mockImplementationOnce(() => replaceInNode(os, "tmpdir", () => spare));
    return { file, spare, noteTemporary };
  }

  test("is copied into from a private file elsewhere", () => {
    const { file, spare, noteTemporary } = setUp(0o777);
    const access = accessTo(file);
    const uninterrupted = (work) => {
      const [temporary] = noteTemporary.mock.lastCall;
      expect([dirname(temporary), statSync(temporary).mode & 0o777]).toEqual([spare, 0o600]);
      work();
    };
    expect(writeAsUser(file, { noteTemporary, uninterrupted })).toEqual(ok(""));
    expect([readFileSync(file, "utf8"), accessTo(file)]).toEqual(["[]\n", access]);
    expect(readdirSync(spare)).toEqual(["a.json"]);
  });

  test("is left as it was if no folder takes a temporary file", () => {
    const { file, spare, noteTemporary } = setUp(0o755);
    const { status, err } = writeAsUser(file, { noteTemporary });
    expect([status, readFileSync(file, "utf8")]).toEqual([2, "[ ]"]);
    expect(err).toContain(`in its folder or in ${spare}; set TMPDIR`);
  });
});

const canDropRights = isRoot && spawnSync("setpriv", ["--version"]).status === 0;

test.runIf(canDropRights)("a TMPDIR that is no folder gives only advice", { tags: "slow" }, () => {
  const file = sharedFile(0, 0, 0o644);
  chmodSync(dirname(file), 0o555);
  // Without this capability, root too is refused a new file in a read-only folder.
  const args = ["--bounding-set=-dac_override", process.execPath, CLI, "fmt", "--write", file];
  const env = { ...process.env, TMPDIR: file };
  const { status, stderr } = spawnSync("setpriv", args, { env, encoding: "utf8" });
  expect(stderr).toMatch(/^[^\n]*set TMPDIR to a writable folder\n$/);
  expect(status).toBe(2);
});

const canMount = isRoot && spawnSync("unshare", ["--mount", "true"]).status === 0;

test.runIf(canMount)("a bind-mounted file is copied into", { tags: "slow" }, () => {
  const [file, mountPoint] = ["[ ]", ""].map((contents) => temporaryFile("a.json", contents));
  const script = `mount --bind "$FILE" a.json && pulljson fmt --write a.json`;
  const result = shell(`unshare --mount bash -c '${script}'`, dirname(mountPoint), { FILE: file });
  expect([result, readFileSync(file, "utf8")]).toEqual([ok(""), "[]\n"]);
  expect(readdirSync(dirname(mountPoint))).toEqual(["a.json"]);
});

test("a file that the system will not let be replaced is copied into", () => {
  const file = temporaryFile("a.json", "[ ]");
  const access = accessTo(file);
  replaceInNode(fs, "renameSync", () => {
    throw Object.assign(new Error("resource busy or locked"), { code: "EBUSY", syscall: "rename" });
  });
  const { ino } = statSync(file);
  expect(fromSource(["fmt", "--write", file])).toEqual(ok(""));
  expect([readFileSync(file, "utf8"), accessTo(file)]).toEqual(["[]\n", access]);
  expect(statSync(file).ino).toBe(ino);
});

test.runIf(process.platform === "linux").each([
  ["ls (GNU coreutils) 9.1", "-rw-r--r-- 1", false],
  ["ls (GNU coreutils) 9.1", "-rw-r--r--+ 1", true],
  ["ls (uutils coreutils) 0.0.17", "-rw-r--r-- 1", true],
  ["toybox 0.8.9", "-rw-r--r-- 1", true],
  ["", "-rw-r--r-- 1", true],
])("where the version of ls is %j, the line %j may mean an ACL: %s", (version, line, expected) => {
  const script = `#!/bin/sh\nif [ "$1" = --version ]; then echo "${version}"; else echo "${line}"; fi`;
  const ls = temporaryFile("ls", script);
  chmodSync(ls, 0o700);
  expect(mayHaveAcl(["a.json"], ls)).toBe(expected);
  expect(mayHaveAcl(["a.json"], `${ls}-missing`)).toBe(true);
});

test.runIf(hasAcls).each([
  ["keeps its ACL", (file) => ["-m", `u:${OTHER}:rw`, file]],
  ["does not gain its folder's default ACL", (file) => ["-dm", `u:${OTHER}:rw`, dirname(file)]],
])("a file %s", (_, argsFor) => {
  const file = temporaryFile("a.json", "[ ]");
  chmodSync(file, 0o640);
  execFileSync("setfacl", argsFor(file));
  const access = accessTo(file);
  expect(fromSource(["fmt", "--write", file])).toEqual(ok(""));
  expect([readFileSync(file, "utf8"), accessTo(file)]).toEqual(["[]\n", access]);
});

test.runIf(hasAcls)(
  "a file with an ACL is untouched when there is no room",
  { tags: "slow" },
  () => {
    const contents = `[${Array(30_000).fill(1)}]`;
    const file = fileWithAcl(contents);
    expect(shell("ulimit -f 100; pulljson fmt --write a.json", dirname(file)).status).toBe(2);
    expect([readFileSync(file, "utf8"), accessTo(file).folder]).toEqual([contents, ["a.json"]]);
  },
);

describe.runIf(hasAcls && spawnSync("prlimit", ["--version"]).status === 0)(
  "when copying fails",
  () => {
    /** Writes fail beyond 1,000 bytes, but only once the temporary file is complete. */
    function writeWithLimit(file) {
      const limit = (size) => execFileSync("prlimit", [`--pid=${process.pid}`, `--fsize=${size}:`]);
      const uninterrupted = (work) => {
        limit(1000);
        try {
          work();
        } finally {
          limit("unlimited");
        }
      };
      return fromSource(["fmt", "--write", file], "", { uninterrupted });
    }

    test("a file that could not grow is as it was", () => {
      const contents = `[${Array(400).fill(1)}]`;
      const file = fileWithAcl(contents);
      const err = `pulljson: cannot write ${file}: file too large\n`;
      expect(writeWithLimit(file)).toEqual({ status: 2, out: "", err });
      expect(readFileSync(file, "utf8")).toBe(contents);
      expect(readdirSync(dirname(file))).toEqual(["a.json"]);
    });

    test("the new contents of a damaged file are kept", () => {
      const value = `"${"a".repeat(2000)}"`;
      const { status, err } = writeWithLimit(fileWithAcl(`  ${value}`));
      const [, kept] = /may be damaged, and its new contents are in (.*)/.exec(err);
      expect([status, readFileSync(kept, "utf8")]).toEqual([2, `${value}\n`]);
    });
  },
);

test.runIf(hasAcls)(
  "a signal waits until a file has been overwritten in full",
  { tags: "slow" },
  async () => {
    // Indented, this is 30 MB, which takes many writes.
    const contents = `${"[".repeat(100)}${Array(30_000).fill(1)}${"]".repeat(100)}`;
    const file = fileWithAcl(contents);
    const watcher = watch(file);
    const child = spawn(process.execPath, [CLI, "fmt", "--write", "--indent", "10", file]);
    const exit = once(child, "exit");
    await once(watcher, "change");
    watcher.close();
    child.kill("SIGTERM");
    await exit;
    const expected = `${JSON.stringify(JSON.parse(contents), null, 10)}\n`;
    expect(readFileSync(file, "utf8") === expected).toBe(true);
    expect(readdirSync(dirname(file))).toEqual(["a.json"]);
  },
);
