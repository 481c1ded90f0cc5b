import fc from "fast-check";
import { Decoder, parse, stringify } from "pulljson";
import { describe, expect, test } from "vitest";
import { stringText } from "../../support/documents.js";
import { cases } from "../../support/seed.js";

test("a string reads as JSON.parse reads it, as a value and as a name", () => {
  fc.assert(
    fc.property(stringText, (json) => {
      const token = new Decoder(json).read();
      expect([token.parsedString(), token.rawString()]).toEqual([JSON.parse(json), json]);
      expect(Object.keys(parse(`{${json}:0}`))).toEqual([JSON.parse(json)]);
    }),
    cases(2000),
  );
});

test.each(["a", "\n", "a\n", "é", "🦊", 'a🦊"', "\0", "\ud800a"])(
  "a long run of %j crosses internal pieces whole",
  (unit) => {
    const options = { allowLoneSurrogates: true };
    for (const lead of ["", "x", "xx", "xxx"]) {
      const value = lead + unit.repeat(9000);
      expect(stringify(value, options) === JSON.stringify(value)).toBe(true);
      expect(parse(JSON.stringify(value), options) === value).toBe(true);
    }
  },
);

test("names that differ in any one byte are never confused", () => {
  const names = [];
  for (let length = 0; length < 70; length++) {
    for (let at = 0; at <= length; at++) names.push(`${"n".repeat(at)}x${"n".repeat(length - at)}`);
  }
  const json = JSON.stringify(names.flatMap((name) => [{ [name]: 0 }, { [name]: 1 }]));
  expect(JSON.stringify(parse(json)) === json).toBe(true);
});

describe("timestamps", () => {
  const timestamp = (text) => new Decoder(JSON.stringify(text)).read().timestamp();

  test("agree with Date", () => {
    const dates = fc.date({
      min: new Date("0000-01-01T00:00:00Z"),
      max: new Date("9999-12-31T23:59:59Z"),
      noInvalidDate: true,
    });
    fc.assert(
      fc.property(dates, fc.constantFrom("Z", "+05:30", "-23:59"), (date, zone) => {
        const text = date.toISOString().replace("Z", zone);
        const { seconds, nanos } = timestamp(text);
        expect(seconds * 1000 + nanos / 1e6).toBe(Date.parse(text));
      }),
    );
  });

  test("keep nanoseconds and the offset", () => {
    expect(timestamp("1970-01-01t01:00:00.0000000010+01:00")).toEqual({
      seconds: 0,
      nanos: 1,
      offsetMinutes: 60,
    });
    expect(timestamp("1969-12-31T23:59:59-00:00")).toEqual({
      seconds: -1,
      nanos: 0,
      offsetMinutes: 0,
    });
  });

  test.each([
    "2023-02-29T00:00:00Z",
    "2024-13-01T00:00:00Z",
    "2024-01-00T00:00:00Z",
    "2024-01-01T24:00:00Z",
    "2016-12-31T23:59:60Z",
    "2024-01-01T00:00:00.0000000001Z",
    "2024-01-01T00:00:00.Z",
    "2024-01-01T00:00:00",
    "2024-01-01 00:00:00Z",
    "2024-01-01T00:00:00+24:00",
    "2024-01-01T00:00:00Z\n",
  ])("%j is none", (text) => {
    expect(timestamp(text)).toBeUndefined();
  });
});
