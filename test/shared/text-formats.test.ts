// Base64 and times, as codecs and ProtoJSON both read and write them.
import fc from "fast-check";
import { Decoder } from "pulljson";
import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { cases } from "../support/seed.js";
import { outcome, text } from "../support/tokens.js";

/** A text with one stretch of up to two characters replaced. */
const altered = (texts, characters) =>
  fc
    .tuple(texts, fc.nat(), fc.nat(2), fc.constantFrom("", ...characters))
    .map(([whole, at, count, other]) => {
      const start = at % (whole.length + 1);
      return whole.slice(0, start) + other + whole.slice(start + count);
    });

test("base64 is written as Buffer writes it, and read in each of its forms", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 2000, size: "max" }), (bytes) => {
      const [standard, safe] = ["base64", "base64url"].map((it) => Buffer.from(bytes).toString(it));
      expect(text(c.bytes().encode(bytes))).toBe(`"${standard}"`);
      for (const form of [standard, safe, standard.replaceAll("/", "\\/")])
        expect(c.bytes().decode(`"${form}"`)).toEqual(bytes);
    }),
  );
});

test("anything else is not base64", () => {
  const valid = /^([\w+/-]{4})*([\w+/-]{2}(==)?|[\w+/-]{3}=?)?$/;
  fc.assert(
    fc.property(altered(fc.base64String(), "=A é."), (form) => {
      const { value } = outcome(() => c.bytes().decode(`"${form}"`));
      const expected = valid.test(form) ? new Uint8Array(Buffer.from(form, "base64")) : undefined;
      expect(value).toEqual(expected);
    }),
    cases(2000),
  );
});

const dates = fc.date({
  min: new Date("0000-01-01T00:00:00Z"),
  max: new Date("9999-12-31T23:59:59.999Z"),
  noInvalidDate: true,
});

test("the first and last day of each month of the calendar's cycle are those of Date", () => {
  const days = Array.from({ length: 2 * 12 * 401 }, (_, index) => {
    return new Date(Date.UTC(1700, index >> 1, index & 1, 23, 59, 59, 1));
  });
  const times = days.map((day) => ({ seconds: (day - 1) / 1000, nanos: 1e6, offsetMinutes: 0 }));
  const list = c.array(c.timestamp());
  expect(text(list.encode(times))).toBe(JSON.stringify(days));
  expect(list.decode(JSON.stringify(days))).toEqual(times);
});

test("a time is read as a token reads it, and is written so that it reads back", () => {
  const times = fc
    .tuple(
      dates,
      fc.constantFrom("", "000", "45", "456789", "4567890", "4567891"),
      fc.constantFrom("Z", "z", "+01:30", "-23:59", "-00:00"),
    )
    .map(([date, digits, zone]) => date.toISOString().slice(0, -1) + digits + zone);
  fc.assert(
    fc.property(fc.oneof(times, altered(times, "012369:-+.tTZ é")), (form) => {
      const { value } = outcome(() => c.timestamp().decode(`"${form}"`));
      expect(value).toEqual(new Decoder(`"${form}"`).read().timestamp());
      if (value) expect(new Decoder(c.timestamp().encode(value)).read().timestamp()).toEqual(value);
    }),
    cases(5000),
  );
});

test.each(["2023-02-29", "1900-02-29", "2024-04-31", "2024-12-32", "2024-13-01", "2024-01-00"])(
  "%s is no date",
  (date) => {
    expect(() => c.timestamp().decode(`"${date}T00:00:00Z"`)).toThrow("RFC 3339");
  },
);
