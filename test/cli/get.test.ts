import fc from "fast-check";
import { format } from "pulljson";
import { selectSync } from "pulljson/stream";
import { describe, expect, test } from "vitest";
import { cases } from "../support/seed.js";
import { encodeAs, text } from "../support/tokens.js";
import { describeBoth, fromSource, ok } from "./command.js";

const json = '{"items":[{"id":1.0,"s":"a\\n\\u00e9"},{"id":{"id":[2]}}],"b.c":null,"$":3}';

describeBoth((pulljson) => {
  test.each([
    [["."], `${json}\n`],
    [[".items[0].id"], "1.0\n"],
    [["items[].id"], '1.0\n{"id":[2]}\n'],
    [['["b.c"]'], "null\n"],
    [["..id"], '1.0\n{"id":[2]}\n[2]\n'],
    [["$"], "3\n"],
    [["items.0.*"], '1.0\n"a\\n\\u00e9"\n'],
    [["-r", "items.0.*"], "1.0\na\né\n"],
    [["--raw-output", "--indent", "1", "items.1.id.id"], "[\n 2\n]\n"],
    [["--tabs", "items.1.id"], '{\n\t"id": [\n\t\t2\n\t]\n}\n'],
    [["-rc", "items.1"], '{"id":{"id":[2]}}\n'],
  ])("get %j", (args, out) => {
    expect(pulljson(["get", ...args], json)).toEqual(ok(out));
  });

  test.each([
    ["x", /^pulljson: nothing matches "x"\n$/],
    ["$.items[0]", /write '\.items\[0]'\n$/],
    ["$..id", /write '\.\.id'\n$/],
    ["$[0]", /write '\.\[0]'\n$/],
    ["$", /write '\.'\n$/],
  ])("get %s exits 1 when nothing matches", (path, message) => {
    const err = expect.stringMatching(message);
    expect(pulljson(["get", path], "{}")).toEqual({ status: 1, out: "", err });
  });

  describe("a long string", () => {
    // Its length is no multiple of a chunk's, so chunks cut it in every way.
    const spelt = "abc é😀\\n\\u00e9\\ud83d\\ude00\\/x".repeat(70_000);
    const document = `{"a":["${spelt}",1],"b":2}`;

    test.each([
      [["check"], ""],
      [["fmt", "-c"], `${document}\n`],
      [["fmt", "--keep-comments"], `{\n  "a": [\n    "${spelt}",\n    1\n  ],\n  "b": 2\n}\n`],
      [["get", "a"], `["${spelt}",1]\n`],
      [["get", "b"], "2\n"],
      [["get", "..0"], `"${spelt}"\n`],
      [["get", "-r", "a.0"], `${JSON.parse(`"${spelt}"`)}\n`],
    ])("case %# passes it whole, and refuses it at a limit that is given", (args, out) => {
      const result = pulljson(args, document);
      expect([result.status, result.err, result.out === out]).toEqual([0, "", true]);
      expect(pulljson([...args, "--max-token-bytes", "1500000"], document)).toMatchObject({
        status: 1,
        err: expect.stringMatching(/longer than 1500000 bytes; the --max-token-bytes flag/),
      });
    });

    test("a fault in it has its place, and the output ends its line", () => {
      const { status, out, err } = pulljson(["get", "."], `"${"a".repeat(2_000_000)}\\x"`);
      expect([status, out.slice(-2)]).toEqual([1, "a\n"]);
      expect(err).toMatch(/^<stdin>:1:2000002: invalid escape/);
    });

    test("a lone surrogate of UTF-16 is escaped in it", () => {
      const padding = "a".repeat(200_000);
      const input = encodeAs(`"${padding}\udc00${padding}"`, "utf-16le");
      const { out } = pulljson(["fmt", "--lone-surrogates"], input);
      expect(out === `"${padding}\\udc00${padding}"\n`).toBe(true);
    });
  });

  test("-r replaces a lone surrogate, escaped or not", () => {
    const input = encodeAs('["\\ud800", "\udc00\ud7ff\\ud83d\\ude00", ""]', "utf-16le");
    const out = "\ufffd\n\ufffd\ud7ff😀\n\n";
    expect(pulljson(["get", "-r", "--lone-surrogates", "*"], input)).toEqual(ok(out));
  });

  test("an error names its place after many buffers have been used again", { tags: "slow" }, () => {
    const input = `{"é":{"long name":[${'{"a":"é"},\n'.repeat(50_000)}{"b":?`;
    for (const args of [["fmt"], ["fmt", "--keep-comments"], ["tokens"], ["get", "..a"]]) {
      expect(pulljson(args, input).err).toMatch(/^<stdin>:50001:6: .*\/é\/long name\/50000\/b\)/);
    }
  });

  test("a limit that is given also applies to a match", () => {
    const { status, err } = pulljson(["get", "a", "--max-token-bytes", "5"], '{"a":[1,2,3]}');
    expect([status, err]).toEqual([1, expect.stringContaining("a value is longer than 5 bytes")]);
  });
});

test.each([
  ['.a."b"', 1, "quoted names"],
  [".a?", 1, '"?"'],
  [".a[]?", 2, '"?"'],
  [".a | length", 1, "pipes"],
  [".a[] | .b", 2, "pipes"],
  [".a[-1]", 1, "negative indexes"],
  [".a[1:2]", 2, "slices"],
  [".a, .b", 1, "lists of paths"],
  [".x // 1", 1, "operators"],
  ["map(.b)", 1, "functions"],
  ["$.a[?(@.b)]", 2, "functions or filters"],
  ["{a}", 1, "way to build"],
  ["keys", 1, "functions"],
])("get %s says that paths lack this syntax of jq", (path, status, lacking) => {
  const err = expect.stringContaining(`paths have no ${lacking}`);
  expect(fromSource(["get", path], '{"a":[{"b":1}]}')).toEqual({ status, out: "", err });
});

test("a name that looks like jq's syntax still matches, and a quoted one gets no advice", () => {
  for (const name of ["a?", "-1", '"b"', "a | length", "a,b", "keys"]) {
    expect(fromSource(["get", `.${name}`], JSON.stringify({ [name]: 1 }))).toEqual(ok("1\n"));
    for (const path of [`[${JSON.stringify(name)}]`, `/${name}`]) {
      expect(fromSource(["get", path], "{}").err).toBe(`pulljson: nothing matches "${path}"\n`);
    }
  }
  expect(fromSource(["get", ".a[-1]"], '{"a":{"-1":2}}')).toEqual(ok("2\n"));
});

test("get prints what select finds, also across chunks", { tags: "slow" }, () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { depthSize: "small" },
      fc.oneof(fc.integer(), fc.string()),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom("a", "b"), tie("value")),
    ),
  }));
  const path = fc.constantFrom(".", "*", "*.a", "[].*.b", "..a", "..*", "[1]..0");
  const property = fc.property(value, path, fc.nat(2), (item, path, indent) => {
    const copies = Math.ceil(150_000 / (JSON.stringify(item).length + 20));
    const input = JSON.stringify(Array(copies).fill({ a: item, b: [item] }));
    const expected = [...selectSync(input, [path])]
      .map(({ decoder }) => `${text(format(decoder.readRaw(), { indent }))}\n`)
      .join("");
    expect(fromSource(["get", path, "--indent", String(indent)], input).out === expected).toBe(
      true,
    );
  });
  fc.assert(property, cases(30));
});
