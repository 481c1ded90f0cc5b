import fc from "fast-check";
import { readValue, validate } from "pulljson";
import { select, selectSync } from "pulljson/stream";
import { parseTree, query, queryAll } from "pulljson/tree";
import { expect, test } from "vitest";
import { chunkSizes, mutated } from "../../support/documents.js";
import { deepPaths, smallDocument } from "../../support/paths.js";
import { chunked, endless, summarizeError, utf8, watched } from "../../support/tokens.js";

async function collect(matches, each = ({ decoder }) => readValue(decoder)) {
  const results = [];
  try {
    for await (const match of matches) results.push(each(match));
  } catch (error) {
    results.push(error);
  }
  return results;
}

test("select equals queryAll, in the order of starts, and its decoders stay valid", async () => {
  await fc.assert(
    fc.asyncProperty(
      smallDocument,
      fc.array(deepPaths, { maxLength: 4 }),
      chunkSizes,
      async (json, wanted, sizes) => {
        const bytes = utf8(json);
        const tree = parseTree(bytes);
        const expected = wanted
          .flatMap((path, index) => queryAll(tree, path).map((node) => ({ index, node })))
          .sort((a, b) => a.node.pos - b.node.pos);
        for (const run of [
          selectSync(bytes, wanted),
          selectSync(chunked(bytes, sizes), wanted),
          select(chunked(bytes, sizes), wanted),
        ]) {
          const matches = await collect(run, (match) => match);
          expect(matches.map(({ index }) => index)).toEqual(expected.map(({ index }) => index));
          for (const [rank, { path, decoder }] of matches.entries()) {
            const { node } = expected[rank];
            expect(query(tree, path)).toBe(node);
            const line = bytes.subarray(0, node.pos).filter((byte) => byte === 10).length + 1;
            expect([decoder.peek().pos, decoder.peek().position().line]).toEqual([node.pos, line]);
            expect(readValue(decoder)).toEqual(node.toValue());
            expect([decoder.pointer(), decoder.read().kind]).toEqual([
              path.map((key) => `/${key}`).join(""),
              1,
            ]);
          }
        }
      },
    ),
  );
});

test.each([1, 8, 9, 40])("%i names of one object are all found", (count) => {
  const names = Array.from({ length: 50 }, (_, index) => `n${index}`);
  const json = JSON.stringify(Object.fromEntries(names.map((name) => [name, { [name]: 0 }])));
  const wanted = names.slice(5, 5 + count);
  expect([...selectSync(json, wanted)].map(({ path }) => path.join())).toEqual(wanted);
});

test("rare matches among many small values are the same with and without the kernel", () => {
  const kinds = [
    '{"b":1}',
    "{}",
    "7",
    '{"b":{"a":2},"é":[]}',
    '{"b":0,"a":3}',
    '{"\\u0061":4}',
    '[{"a":5}]',
  ];
  const values = Array.from({ length: 4000 }, (_, at) => kinds[at % 17 === 0 ? at % 7 : at % 4]);
  const cases = [
    [`[${values}]`, ["*.a"]],
    [`[${values}]`, ["*.a", "*.0.a", "2003.b", "2002"]],
    [`{"rows":[${values}],"a":6}`, ["rows", "rows.*.é", "a"]],
    [values.join("\n"), ["a", "0"], true],
  ];
  for (const [json, paths, multipleValues] of cases) {
    const find = (input, wasm) =>
      Array.from(selectSync(input, paths, { multipleValues, wasm }), ({ path, decoder }) =>
        [path, decoder.read().position().line, decoder.offset, decoder.pointer()].join(),
      );
    const expected = find(json, false);
    expect(expected.length).toBeGreaterThan(50);
    expect(find(json, true)).toEqual(expected);
    expect(find(chunked(utf8(json), [3001]), true)).toEqual(expected);
  }
});

test("select fails just as validate does", async () => {
  await fc.assert(
    fc.asyncProperty(mutated(smallDocument), deepPaths, chunkSizes, async (bytes, path, sizes) => {
      const last = (await collect(select(chunked(bytes, sizes), [path]), () => undefined)).at(-1);
      const error = validate(bytes);
      expect(last && summarizeError(last)).toEqual(error && summarizeError(error));
    }),
  );
});

test("matches before a fault come first, and truncation is a fault", async () => {
  expect(await collect(select('[{"n":4},', ["*.n"]))).toMatchObject([
    4,
    { code: "unexpected-eof" },
  ]);
  expect(await collect(selectSync("[1,2,?]", ["*"]))).toMatchObject([
    1,
    2,
    { code: "invalid-token" },
  ]);
  for (const path of ["", "a"])
    expect(await collect(select("", [path]))).toMatchObject([{ code: "unexpected-eof" }]);
});

test("JSON Lines: paths start at each value", async () => {
  const options = { multipleValues: true };
  expect(await collect(select(['{"a":1}\n7\n{"a"', ":2}"], ["a"], options))).toEqual([1, 2]);
  expect(await collect(select(utf8("").buffer, [""], options))).toEqual([]);
});

test("long whole input is selected from as text and as bytes", async () => {
  const values = ["🦊".repeat(50_000), "x🦊".repeat(50_000)];
  const json = `[ ${values.map((value) => `"${value}"`)}]`;
  for (const source of [json, utf8(json)])
    expect(await collect(select(source, ["*"]))).toEqual(values);
});

test("only a selected value counts against the token limit", async () => {
  const json = utf8(`{"big":[${"1,".repeat(50_000)}1],"id":7}`);
  const run = (path) => collect(select(chunked(json, [999]), [path], { maxTokenBytes: 100 }));
  expect(await run("id")).toEqual([7]);
  expect(await run("big")).toMatchObject([{ code: "limit-exceeded", offset: 7, pointer: "/big" }]);
});

test("requests that overlap are answered in order", async () => {
  const matches = select(["[1,2,3,4,", "5,6]"], ["*"]);
  await matches.next();
  const results = await Promise.all([
    matches.next(),
    matches.next(),
    matches.return(),
    matches.next(),
  ]);
  expect(results.map(({ value }) => value?.path[0])).toEqual([1, 2, undefined, undefined]);
  const split = select(["[1,", "2,3]"], ["*"]);
  await split.next();
  expect(
    (await Promise.all([split.next(), split.next()])).map(({ value }) => value.path[0]),
  ).toEqual([1, 2]);
});

test("the consumer sets the pace", async () => {
  for (const run of [select, selectSync]) {
    const source = watched(endless("[", "1,"));
    const matches = run(source, ["*"]);
    for (let count = 0; count < 5; count++) await matches.next();
    await matches.return();
    expect([source.pulled, source.released]).toEqual([6, true]);
  }
});

test("a source's own error arrives unchanged, after the matches before it", async () => {
  const failure = new Error("reset");
  async function* failing() {
    yield utf8("[1,");
    throw failure;
  }
  const web = ReadableStream.from(failing());
  for (const source of [failing(), web])
    expect(await collect(select(source, ["*"]))).toEqual([1, failure]);
  expect(web.locked).toBe(false);
});

test("wrong arguments are refused", async () => {
  for (const run of [select(null, [""]), select([1], [""]), select("1", [""], { signal: 1 })]) {
    await expect(run.next()).rejects.toThrow(TypeError);
  }
});

test("a Response and a Blob are sources", async () => {
  const request = new Request("http://localhost/", { method: "POST", body: "[1,2]" });
  for (const source of [new Response("[1,2]"), new Blob(["[1", ",2]"]), request]) {
    expect(await collect(select(source, ["*"]))).toEqual([1, 2]);
  }
  expect(await collect(select(new Response(null), [""]))).toMatchObject([
    { code: "unexpected-eof" },
  ]);
  const used = new Response("1");
  await used.body.cancel();
  await expect(select(used, [""]).next()).rejects.toThrow("already been read");
});

test("paths that are changed between two calls are read anew", () => {
  const paths = [["a"]];
  const found = () => Array.from(selectSync('{"a":1,"b":[2]}', paths), ({ path }) => path.join());
  expect([found(), found()]).toEqual([["a"], ["a"]]);
  paths[0][0] = "b";
  expect(found()).toEqual(["b"]);
  paths.push("b.0");
  expect(found()).toEqual(["b", "b,0"]);
});

test.each([["1"], ["*.id"], ["..id"]])(
  "a long string that %s passes is not held",
  { tags: "slow" },
  async (path) => {
    const before = process.memoryUsage().arrayBuffers;
    let most = 0;
    function* source() {
      const block = Buffer.alloc(60_000, "a");
      yield Buffer.from('["');
      for (let turn = 0; turn < 1000; turn++) {
        yield block;
        most = Math.max(most, process.memoryUsage().arrayBuffers - before);
      }
      yield Buffer.from('",{"id":1}]');
    }
    const offsets = Array.from(selectSync(source(), [path]), ({ decoder }) => decoder.read().pos);
    for await (const { decoder } of select(source(), [path])) offsets.push(decoder.read().pos);
    expect(offsets).toEqual(Array(2).fill(path === "1" ? 60_000_004 : 60_000_010));
    expect(most).toBeLessThan(2e7);
  },
);
