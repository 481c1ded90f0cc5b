import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

/** The folders and root files of `src`. Each may import only from those before it. */
const ORDER =
  `primitive wire reason.ts arguments.ts summarized.ts kind.ts error.ts path.ts pattern.ts
  input tape decode encode internal.ts value canonical index.ts tree lexer stream typed codec protojson
  node cli`.split(/\s+/);

/** The modules of the core's public classes and options, which a layer may import directly. */
const PUBLIC_CORE =
  /^(decode\/(decoder|stream-decoder|options|token)|encode\/(encoder|encoded-text|options))\.ts$/;

/** What each source file imports, types included. Files are named by their path in `src`. */
const IMPORTS = new Map(
  readdirSync("src", { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !path.startsWith("kernel/"))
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

const rankOf = (path) => ORDER.indexOf(path.split("/")[0]);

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

test("layers reach the internals of the core only through internal.ts", () => {
  const isInternal = (path) => /^(tape|decode|encode)\//.test(path) && !PUBLIC_CORE.test(path);
  const isLayer = (path) => rankOf(path) > rankOf("internal.ts");
  expect(importsWhere((path, target) => isLayer(path) && isInternal(target))).toEqual([]);
});

test("only the Node entry and the command import from Node", () => {
  const isForNode = (path) => /^(node|cli)\//.test(path);
  const isOutside = (target) => !IMPORTS.has(target) && !target.startsWith("@bufbuild/protobuf");
  expect(importsWhere((path, target) => isOutside(target) && !isForNode(path))).toEqual([]);
});
