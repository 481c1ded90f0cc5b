import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, openSync, readdirSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { readValue, validate } from "pulljson";
import { openFile, readChunks } from "pulljson/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { temporaryFile } from "../support/files.js";
import { thrown, tokensOf } from "../support/tokens.js";

const openDescriptors = () => readdirSync("/dev/fd").length;
const long = Array.from({ length: 30_000 }, (_, index) => `é${index}`);

test("a path or a URL is read in chunks, and named in errors", () => {
  const path = temporaryFile("a b.json", `${JSON.stringify(long)}?`);
  for (const file of [path, pathToFileURL(path)]) {
    const decoder = openFile(file);
    expect(readValue(decoder)).toEqual(long);
    expect(thrown(() => decoder.read()).filename).toBe(path);
  }
  expect(thrown(() => tokensOf(openFile(path, { filename: "other" }))).filename).toBe("other");
});

test("a descriptor is read from where it stands, and left open", () => {
  const descriptor = openSync(temporaryFile("a.json", "xx[1]"));
  readSync(descriptor, Buffer.alloc(2));
  expect(tokensOf(openFile(descriptor))).toHaveLength(3);
  expect(() => closeSync(descriptor)).not.toThrow();
});

test("no descriptor leaks", () => {
  const good = temporaryFile("good.json", JSON.stringify(long));
  const bad = temporaryFile("bad.json", `[?${" ".repeat(1e5)}`);
  const before = openDescriptors();
  const unread = openFile(good);
  expect(openDescriptors()).toBe(before + 1);
  unread.close();
  tokensOf(openFile(good));
  openFile(good).reset("1");
  readChunks(good);
  expect(validate(readChunks(bad)).offset).toBe(1);
  expect(thrown(() => openFile(bad).skip()).code).toBe("invalid-token");
  expect(() => openFile(good, { bogus: 1 })).toThrow(TypeError);
  expect(() => openFile(1.5)).toThrow(TypeError);
  expect(thrown(() => openFile(`${good}.none`)).code).toBe("ENOENT");
  expect(thrown(() => openFile(dirname(good)).read()).code).toBe("EISDIR");
  expect(openDescriptors()).toBe(before);
});

test("a slow pipe that does not block gives short reads, and is waited for", () => {
  const path = `${temporaryFile("x", "")}.fifo`;
  execFileSync("mkfifo", [path]);
  const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(path, "w");
  spawn("sh", ["-c", "printf '[12'; sleep 0.1; printf '34]'"], {
    stdio: ["ignore", writer, "inherit"],
  });
  closeSync(writer);
  expect(readValue(openFile(reader))).toEqual([1234]);
  closeSync(reader);
});

test("a URL may be of another class than Node's, as it is under jsdom", () => {
  class OtherUrl {
    constructor(readonly href) {}
  }
  const path = temporaryFile("a b.json", "?");
  const url = pathToFileURL(path);
  vi.stubGlobal("URL", OtherUrl);
  onTestFinished(() => void vi.unstubAllGlobals());
  for (const file of [url, new OtherUrl(url.href)]) {
    expect(thrown(() => openFile(file).read()).filename).toBe(path);
    expect(validate(readChunks(file)).code).toBe("invalid-token");
  }
  expect(() => readChunks(new OtherUrl("data:,1"))).toThrow(TypeError);
});
