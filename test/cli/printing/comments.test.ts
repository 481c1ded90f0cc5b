import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { format } from "pulljson";
import { expect, test } from "vitest";
import { temporaryFile } from "../../support/files.js";
import { text } from "../../support/tokens.js";
import { describeBoth, fromSource, ok } from "../command.js";

const SETTINGS = `// header
/* more */ { // opening
"a":1, // behind a

    // above b
"b" /* name */ : [1 /* one */, /* two */ 2,
  3, // three
  // dangling
], "c": // why
[/* none */], "d": {
/* first\r
 * second */
}, "e": null /* last */,
} // end
// footer`;

const FORMATTED = `// header
/* more */ { // opening
  "a": 1, // behind a
  // above b
  "b": /* name */ [
    1 /* one */,
    /* two */ 2,
    3 // three
    // dangling
  ],
  "c": // why
  [ /* none */ ],
  "d": {
    /* first
 * second */
  },
  "e": null /* last */
} // end
// footer
`;

describeBoth((pulljson) => {
  test("each comment stays with its member or element", () => {
    const args = ["fmt", "--keep-comments", "--trailing-commas"];
    expect(pulljson(args, SETTINGS)).toEqual(ok(FORMATTED));
    expect(pulljson(args, FORMATTED)).toEqual(ok(FORMATTED));
  });

  test("*.jsonc implies it, and --comments alone prints none", () => {
    const file = temporaryFile("settings.JSONC", SETTINGS);
    expect(pulljson(["fmt", file])).toEqual(ok(FORMATTED));
    expect(pulljson(["check", file])).toEqual(ok(""));
    expect(pulljson(["get", "b", file])).toEqual(ok("[1,2,3]\n"));
    expect(pulljson(["fmt", "-c", "--comments", file])).toEqual(
      ok('{"a":1,"b":[1,2,3],"c":[],"d":{},"e":null}\n'),
    );
  });

  test.each([
    ["[1 /*a*/, /*b*/ 2, // c\n3 /*d*/]", "[1/*a*/,/*b*/2,// c\n3/*d*/]\n"],
    ["[1, /*a*/\n2\n// b\n, 3]", "[1,/*a*/\n2,\n// b\n3]\n"],
    ["[1] // a\n// b\n[2] 3", "[1]// a\n// b\n[2]\n3\n"],
    [" // only", "// only\n"],
    ["", ""],
  ])("compact lines: %j", (input, out) => {
    expect(pulljson(["fmt", "--keep-comments", "--lines"], input)).toEqual(ok(out));
  });

  test("a comment may span chunks, up to the limit", () => {
    const input = `[\n  /*${"é,".repeat(100_000)}*/\n  "${"a".repeat(200_000)}"\n]\n`;
    expect(pulljson(["fmt", "--keep-comments"], input).out === input).toBe(true);
    expect(
      pulljson(["fmt", "--keep-comments", "--max-token-bytes", "250000"], input),
    ).toMatchObject({
      status: 1,
      err: expect.stringContaining("comments and white space is longer than 250000"),
    });
  });
});

test.each([
  ["tsconfig.json", true],
  ["tsconfig.build.json", true],
  ["JSConfig.json", true],
  [".eslintrc.json", true],
  [".babelrc", true],
  [".devcontainer/devcontainer.json", true],
  [".vscode/settings.json", true],
  ["app.code-workspace", true],
  ["settings.json", false],
  ["package.json", false],
  ["mytsconfig.json", false],
  ["tsconfig.json.d/a.json", false],
])("%s is JSONC: %s", (name, isJsonc) => {
  const file = join(dirname(temporaryFile("other", "")), name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, "[1,] // c");
  expect(fromSource(["check", file]).status).toBe(isJsonc ? 0 : 1);
  if (isJsonc) expect(fromSource(["fmt", "-c", file])).toEqual(ok("[1]// c\n"));
});

test("JSONC may consist of comments, but may not be empty", () => {
  const comments = "// a\n/* b */\n";
  const file = temporaryFile("a.jsonc", comments);
  for (const args of [["check"], ["tokens"], ["fmt", "--comments"], ["fmt", "--check"]]) {
    expect(fromSource([...args, file])).toEqual(ok(""));
  }
  expect(fromSource(["fmt", file])).toEqual(ok(comments));
  expect(fromSource(["fmt", "--keep-comments"], comments)).toEqual(ok(comments));
  expect(fromSource(["get", "a", file, "-"], '{"a":1}')).toEqual(ok("1\n"));
  expect(fromSource(["fmt", "--canonical", file]).status).toBe(1);
  expect(fromSource(["check", "--comments"], comments).status).toBe(1);
  for (const contents of ["", " \n", "/* a", "// a\n["]) {
    for (const args of [["check"], ["fmt"], ["get", "."]]) {
      expect(fromSource([...args, temporaryFile("a.jsonc", contents)]).err).toMatch(/jsonc:\d/);
    }
  }
});

test.each([
  [["fmt"], "--keep-comments"],
  [["fmt", "--check"], "--keep-comments"],
  [["fmt", "--canonical"], "--comments"],
  [["fmt", "--each-line"], "--comments"],
  [["get", "."], "--comments"],
])("%j advises %s for a comment", (args, flag) => {
  expect(fromSource(args, "1 // c").err).toContain(`the ${flag} flag`);
  expect(fromSource([...args, flag], "1 // c\n").status).toBe(0);
});

test("with comments anywhere, it keeps them and the value, and a second run changes nothing", () => {
  const filler = fc.constantFrom("", "", " ", "\n", "\r\n", "/*<,>*/", "/*<\n//>*/", "//</*>\n");
  const gaps = fc.array(fc.array(filler, { maxLength: 3 }), { minLength: 1, maxLength: 40 });
  const layout = fc.constantFrom("-c", "--tabs");
  const property = fc.property(fc.jsonValue(), gaps, layout, (value, gaps, layout) => {
    // The long array has the kernel take part.
    const json = JSON.stringify(value).replace(/[</]/g, "_");
    const tokens = [
      `[${Array(900).fill('{"a":[1]}')}`,
      ...`,${json},]`.match(/"(\\.|[^"\\])*"|[^"[\]{},:]+|./gs),
    ];
    let count = 0;
    const gapAt = (index) =>
      gaps[index % gaps.length].join("").replaceAll("<", () => `<${count++}`);
    const input =
      tokens.map((token, index) => gapAt(index) + token).join("") + gapAt(tokens.length);
    const args = ["fmt", "--keep-comments", "--trailing-commas", layout];
    const { out } = fromSource(args, input);
    const options = { allowComments: true, allowTrailingCommas: true };
    expect(out.match(/<\d[^>]*>/g)).toEqual(input.match(/<\d[^>]*>/g));
    expect(text(format(out, options))).toBe(text(format(input, options)));
    expect(fromSource(args, out)).toEqual(ok(out));
  });
  fc.assert(property);
});
