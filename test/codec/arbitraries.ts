// Random codecs. A case is a codec, with an arbitrary of the values that it writes and reads back.
import fc from "fast-check";
import { RawNumber, readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { anyString, numberText } from "../support/documents.js";

const of = (codec, values) => ({ codec, values });
const few = { maxLength: 3 };

const names = fc.oneof(
  fc.constantFrom(
    "a",
    "b",
    "c",
    "",
    "0",
    "__proto__",
    "constructor",
    "toString",
    "a/b",
    "<é>",
    '"\\',
    "`);//",
  ),
  anyString,
);

/** Small numbers only, since a large double may be read back as a bigint. */
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(fc.constantFrom(null, true, 0.5, -0, 2n ** 70n), fc.integer(), anyString),
    fc.array(tie("json"), few),
    fc.array(fc.tuple(names, tie("json")), few).map(Object.fromEntries),
  ),
}));

const finite = { noNaN: true, noDefaultInfinity: true };
const YEARS = { min: new Date("0000-01-02T00:00:00Z"), max: new Date("9999-12-30T00:00:00Z") };
const dates = fc.date({ ...YEARS, noInvalidDate: true });

const STRINGS = [of(c.string(), anyString), of(c.date(), dates), of(c.bytes(), fc.uint8Array())];
const NUMBERS = [
  of(c.float(), fc.double(finite)),
  of(c.float(32), fc.float(finite)),
  of(c.int(), fc.maxSafeInteger()),
  of(c.int(8), fc.integer({ min: -128, max: 127 })),
  of(c.uint(32), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
  of(
    c.rawNumber(),
    numberText.map((it) => new RawNumber(it)),
  ),
];
const BOOLEAN = of(c.boolean(), fc.boolean());
const leaf = fc.constantFrom(
  ...STRINGS,
  ...NUMBERS,
  BOOLEAN,
  of(c.oneOf(["a", 1.5, true, null]), fc.constantFrom("a", 1.5, true, null)),
  of(c.int64({ quoted: true }), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
  of(c.uint64(), fc.bigInt(0n, 2n ** 64n - 1n)),
  of(c.bigint(), fc.bigInt()),
  of(
    c.timestamp(),
    fc
      .tuple(dates, fc.nat(999_999_999), fc.integer({ min: -1439, max: 1439 }))
      .map(([date, nanos, offsetMinutes]) => ({
        seconds: Math.floor(+date / 1000),
        nanos,
        offsetMinutes,
      })),
  ),
  of(c.unknown(), json),
  of(
    c.raw(),
    fc.constantFrom("1.50", '"\\u0061"', "[]").map((it) => new TextEncoder().encode(it)),
  ),
  of(c.custom({ read: readValue, write: writeValue }), json),
);

function objectOf(fields, unknown, reserved = []) {
  const own = fields.filter(({ key }) => !reserved.includes(key));
  const declared = own.map(({ key, item, presence, isRenamed }) => {
    const [fallback] = fc.sample(item.values, { numRuns: 1, seed: 1 });
    const field =
      presence === "optional"
        ? c.optional(item.codec)
        : presence === "default"
          ? c.withDefault(item.codec, () => fallback)
          : item.codec;
    return [key, isRenamed ? c.renamed(`renamed ${key}`, field) : field];
  });
  const entries = own.map(({ key, item, presence }) => {
    const entry = item.values.map((value) => [[key, value]]);
    return presence === "optional" ? fc.oneof(entry, fc.constant([])) : entry;
  });
  if (unknown === "keep") entries.push(json.map((value) => [["a kept member", value]]));
  return of(
    c.object(Object.fromEntries(declared), { unknown }),
    fc.tuple(...entries).map((lists) => Object.fromEntries(lists.flat())),
  );
}

function taggedOf(tag, variants) {
  const cases = variants.map(([fields, unknown]) => objectOf(fields, unknown, [tag]));
  return of(
    c.tagged(tag, Object.fromEntries(cases.map(({ codec }, index) => [`v${index}`, codec]))),
    fc.oneof(
      ...cases.map(({ values }, index) => values.map((it) => ({ ...it, [tag]: `v${index}` }))),
    ),
  );
}

const arrayOf = ({ codec, values }) => of(c.array(codec), fc.array(values, few));

export const { anyCase } = fc.letrec((tie) => {
  const item = tie("anyCase");
  const field = fc.record({
    key: names,
    item,
    presence: fc.constantFrom("required", "required", "optional", "default"),
    isRenamed: fc.boolean(),
  });
  const shape = fc.tuple(
    fc.uniqueArray(field, { selector: ({ key }) => key, maxLength: 4 }),
    fc.constantFrom("skip", "reject", "keep"),
  );
  return {
    anyCase: fc.oneof(
      { maxDepth: 3 },
      leaf,
      leaf,
      item.map(arrayOf),
      { weight: 2, arbitrary: shape.map(([fields, unknown]) => objectOf(fields, unknown)) },
      fc.tuple(names, fc.array(shape, { minLength: 1, maxLength: 2 })).map((it) => taggedOf(...it)),
      fc
        .array(item, few)
        .map((items) =>
          of(c.tuple(items.map((it) => it.codec)), fc.tuple(...items.map((it) => it.values))),
        ),
      item.map(({ codec, values }) =>
        of(c.record(codec), fc.array(fc.tuple(names, values), few).map(Object.fromEntries)),
      ),
      item.map(arrayOf).map(({ codec, values }) => of(c.nullable(codec), fc.option(values))),
      item.map(({ codec, values }) =>
        of(
          c.lazy(() => codec),
          values,
        ),
      ),
      item.map(({ codec, values }) =>
        of(
          c.transform(codec, { decode: (boxed) => ({ boxed }), encode: (it) => it.boxed }),
          values.map((boxed) => ({ boxed })),
        ),
      ),
      fc
        .tuple(
          fc.constantFrom(...STRINGS),
          fc.constantFrom(...NUMBERS),
          fc.constant(BOOLEAN),
          item.map(arrayOf),
        )
        .map((members) =>
          of(c.union(members.map((it) => it.codec)), fc.oneof(...members.map((it) => it.values))),
        ),
    ),
  };
});

export const codecAndValue = anyCase.chain(({ codec, values }) =>
  values.map((value) => [codec, value]),
);
