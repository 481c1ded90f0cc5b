import { JsonError, Kind, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { expect, test, vi } from "vitest";
import { endless } from "../../support/tokens.js";
import { problems } from "../support.js";

const same = (it) => it;
const User = c.object(
  {
    id: c.int64({ minimum: 1n }),
    name: c.string({ minLength: 1 }),
    tags: c.array(c.string(), { maxItems: 2 }),
    mail: c.renamed("e-mail", c.string()),
    age: c.int(),
  },
  { unknown: "reject" },
);

test("every problem is reported, in the order found", () => {
  const json = '{"id":0,"x":[1],"name":{"a":[]},"tags":[1,"b",null],"id":1,"y":2}';
  expect(problems(User, json)).toEqual([
    "out-of-range 1:7: expected at least 1, found 0 (at /id)",
    'invalid-value 1:9: unknown member "x" (at /x)',
    "unexpected-kind 1:24: expected string, found { (at /name)",
    "unexpected-kind 1:41: expected string, found number (at /tags/0)",
    "invalid-value 1:40: expected at most 2 elements, found more (at /tags)",
    "unexpected-kind 1:47: expected string, found null (at /tags/2)",
    'duplicate-name 1:53: duplicate name "id" (at /id)',
    'invalid-value 1:60: unknown member "y" (at /y)',
    'invalid-value 1:1: missing field "e-mail"',
    'invalid-value 1:1: missing field "age"',
  ]);
  const paths = c.tryDecode(User, json).errors.map(({ path }) => path);
  expect([paths[3], paths[8]]).toEqual([["tags", 0], ["e-mail"]]);
});

test("a valid input gives its value, with no errors", () => {
  expect(c.tryDecode(c.array(c.int()), "[1,]", { allowTrailingCommas: true })).toStrictEqual({
    value: [1],
  });
});

const Shape = c.tagged("t", { dot: c.object({ x: c.int(8) }) });
const Flag = c.custom({
  read: (decoder) => [decoder.expect(Kind.ArrayOpen), decoder.expect(Kind.ArrayClose)].length,
  write: writeValue,
});

test.each([
  [Shape, '[{"x":[1]},{"t":[[]],"x":1},{"x":{},"t":"no"},{"x":"","t":"dot"}]', "0 1/t 2/t 3/x"],
  [c.tuple([c.int(), c.int()]), '[[""],[1,2,[3],4],{}]', "0/0 0 1/2 2"],
  [c.record(c.uint(8), c.int()), '[{"a":"","256":1,"1":[]}]', "0/a 0/a 0/256 0/1"],
  [c.set(c.int()), '[[1,"","",1,1]]', "0/1 0/2 0/3 0/4"],
  [c.nullable(c.union([c.int(), c.string()])), "[[[]],null,{}]", "0 2"],
  [c.unknown(), '[[[1e999],2],{"a":1e999}]', "0/0/0 1/a"],
  [Flag, "[[],[[1],2],3,[]]", "1/0 2"],
  [
    c.firstOf([c.object({ a: c.int() }), c.record(c.int())]),
    '[{"b":1,"c":"","d":""},1]',
    "0/c 0/d 1",
  ],
])("reading goes on after each error of case %#", (item, json, pointers) => {
  const found = problems(c.array(item), json).map((line) => /\(at \/(.*)\)$/.exec(line)[1]);
  expect(found.join(" ")).toBe(pointers);
});

test.each([
  ['["a",?,"b"]', {}, "unexpected-kind invalid-token"],
  ['["a",{"b":', {}, "unexpected-kind unexpected-kind unexpected-eof"],
  ['["a"] 1', {}, "unexpected-kind expected-eof"],
  ['[[[1]],"a"]', { maxDepth: 2 }, "unexpected-kind limit-exceeded"],
  ['{"a":1,"a":2,"a":3}', { allowDuplicateNames: false }, "unexpected-kind duplicate-name"],
  ["", {}, "unexpected-eof"],
])("bad syntax or a limit is the last error of %j", (json, options, codes) => {
  const found = problems(c.array(c.int()), json, options).map((line) => line.split(" ")[0]);
  expect(found.join(" ")).toBe(codes);
});

test("it stops at maxErrors, and releases the source", () => {
  const source = endless("[", '"a",');
  const { errors } = c.tryDecode(c.array(c.int()), source);
  expect([errors.length, errors[99].pointer, source.next().done]).toEqual([100, "/99", true]);
  expect(errors[0]).toBeInstanceOf(JsonError);
  expect(problems(User, "{}", { maxErrors: 2 })).toHaveLength(2);
  expect(problems(User, "{}", { maxErrors: Infinity })).toHaveLength(5);
  for (const maxErrors of [0, -1, 1.5]) {
    expect(() => c.tryDecode(User, "{}", { maxErrors })).toThrow(RangeError);
  }
  expect(() => c.tryDecode(User, "{}", { max: 1 })).toThrow("unknown option");
});

test("a user's function sees only values with no error in them", () => {
  const decode = vi.fn(same);
  const Item = c.refine(
    c.transform(c.array(c.int()), { decode, encode: same }),
    (it) => it[0] > 0,
    "no",
  );
  expect(c.tryDecode(c.array(Item), '[[""],[0],[1]]').errors.map((it) => it.pointer)).toEqual([
    "/0/0",
    "/1",
  ]);
  expect(decode.mock.calls).toEqual([[[0]], [[1]]]);
});

test("what is no fault of the input is thrown", () => {
  const mistake = new TypeError("mine");
  const fail = () => {
    throw mistake;
  };
  expect(() => c.tryDecode({ read: fail, write: fail }, "1")).toThrow(mistake);
  expect(() => c.tryDecode(c.object({ a: c.withDefault(c.int(), fail) }), "{}")).toThrow(mistake);
  expect(() => c.tryDecode(c.int(), 1)).toThrow(TypeError);
});
