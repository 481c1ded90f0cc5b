import * as c from "pulljson/codec";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.unstubAllGlobals());

test("a compiled lazy codec still works if the host forbids generating code by its first use", () => {
  const Tree = c.lazy(() => c.object({ id: c.int(), children: c.array(Tree) }));
  const compiled = c.compile(Tree);
  vi.stubGlobal("Function", function forbid() {
    throw new EvalError("forbidden");
  });
  const tree = { id: 1, children: Array(999).fill({ id: 2, children: [] }) };
  expect(compiled.decode(compiled.encode(tree))).toEqual(tree);
});
