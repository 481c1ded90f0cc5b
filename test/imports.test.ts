import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

/** The parts of `src`. Each may import only from itself and from those before it. */
const ORDER = `core/bytes/ core/pointer.ts core/reason.ts core/retention.ts core/trace.ts
  core/arguments.ts core/summarized.ts core/kind.ts core/error.ts core/input/ core/kernel/
  core/decoder/ core/encoder/ core/index.ts core/internal.ts shared/ value/ index.ts tree/ lexer/ stream/ codec/ schema/
  protojson/ node/ cli/`.split(/\s+/);

/** What each source file imports, types included. Files are named by their path in `src`. */
const IMPORTS = new Map(
  readdirSync("src", { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !path.startsWith("core/kernel/assembly/"))
    .map((path) => [
      path,
      ts
        .preProcessFile(readFileSync(`src/${path}`, "utf8"))
        .importedFiles.map(({ fileName }) =>
          fileName.startsWith(".")
            ? posix.join(posix.dirname(path), fileName).replace(/js$/, "ts")
            : fileName,
        ),
    ]),
);

const rankOf = (path) => ORDER.findIndex((part) => path.startsWith(part));

function importsWhere(isWrong) {
  return [...IMPORTS].flatMap(([path, targets]) =>
    targets.filter((target) => isWrong(path, target)).map((target) => `${path} > ${target}`),
  );
}

test("imports point one way", () => {
  expect([...IMPORTS.keys()].filter((path) => rankOf(path) < 0)).toEqual([]);
  expect(importsWhere((path, target) => rankOf(target) > rankOf(path))).toEqual([]);
});

test("imports form no circle", () => {
  const leadsTo = (from, goal) => {
    const reached = new Set([from]);
    for (const path of reached) for (const target of IMPORTS.get(path) ?? []) reached.add(target);
    return reached.has(goal);
  };
  expect(importsWhere((path, target) => leadsTo(target, path))).toEqual([]);
});

test("layers reach the core's input, kernel, decoder and encoder only through its two lists of exports", () => {
  const isInternal = (path) => /^core\/(input|kernel|decoder|encoder)\//.test(path);
  const isLayer = (path) => !path.startsWith("core/");
  expect(importsWhere((path, target) => isLayer(path) && isInternal(target))).toEqual([]);
});

test("other layers reach codecs only through their list of internals", () => {
  const isInternal = (path) => path.startsWith("codec/") && path !== "codec/internal.ts";
  const isOutside = (path) => !path.startsWith("codec/");
  expect(importsWhere((path, target) => isOutside(path) && isInternal(target))).toEqual([]);
});

test("only the Node entry and the command import from Node", () => {
  const isForNode = (path) => /^(node|cli)\//.test(path);
  const isOutside = (target) => !IMPORTS.has(target) && !target.startsWith("@bufbuild/protobuf");
  expect(importsWhere((path, target) => isOutside(target) && !isForNode(path))).toEqual([]);
});
