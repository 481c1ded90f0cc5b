import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { encode, failure } from "./support.js";

const hintOf = (message) => /did you mean "(.*)"\?/.exec(message)?.[1];

test.each([
  ["prot", "port"],
  ["pot", "port"],
  ["ports", "port"],
  ["part", "port"],
  ["PORT", "port"],
  ["ID", "id"],
  ["createdat", "created_at"],
  ["craeted_ta", "created_at"],
  ["timeoutms", "timeoutMs"],
  ["timeouts", "timeout"],
  ["ip", undefined],
  ["path", undefined],
  ["", undefined],
  ["port".repeat(20), undefined],
])("the unknown member %j suggests %j", (name, near) => {
  const fields = { id: c.int(), port: c.int(), timeout: c.int(), timeoutMs: c.int() };
  const codec = c.object(
    { ...fields, at: c.renamed("created_at", c.date()) },
    { unknown: "reject" },
  );
  expect(hintOf(failure(codec, `{"${name}": 1}`))).toBe(near);
});

test("a misspelt constant suggests one that the message has no room to list", () => {
  const State = c.oneOf([1, null, ..."abcdefgh", "open"]);
  expect(failure(State, '"opne"')).toMatch(/or 3 others, found "opne"; did you mean "open"\?/);
  expect(hintOf(encode(State, "opne"))).toBe("open");
  expect(hintOf(failure(c.record(c.oneOf(["open"]), c.int()), '{"opne": 1}'))).toBe("open");
  expect(hintOf(failure(c.firstOf([State, c.literal("shut")]), '"opne"'))).toBe("open");
  expect(hintOf(failure(State, "2"))).toBeUndefined();
});
