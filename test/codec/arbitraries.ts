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
const BOUNDED = [
  of(c.string({ minLength: 1, maxLength: 2, pattern: /^\S/ }), fc.constantFrom("a", "😀😀", "é ")),
  of(c.int(16, { minimum: -1, exclusiveMaximum: 9 }), fc.integer({ min: -1, max: 8 })),
  of(c.float({ exclusiveMinimum: 0, maximum: 1 }), fc.double({ ...finite, min: 5e-324, max: 1 })),
  of(c.int64({ minimum: 1n }), fc.bigInt(1n, 2n ** 63n - 1n)),
  of(c.date({ lenient: true }), dates),
];
// The divisors are exact in binary, since Ajv divides doubles.
const steps = (make) => fc.integer({ min: -30, max: 30 }).map(make);
const INTEGER_MULTIPLES = [
  of(
    c.int(8, { multipleOf: 4 }),
    steps((it) => 4 * it),
  ),
  of(
    c.int64({ multipleOf: 4n }),
    steps((it) => 4n * BigInt(it)),
  ),
];
const MULTIPLES = [
  ...INTEGER_MULTIPLES,
  of(
    c.float({ multipleOf: 0.25, maximum: 9 }),
    steps((it) => it / 4),
  ),
  of(
    c.float(32, { multipleOf: 0.5 }),
    steps((it) => it / 2),
  ),
  of(
    c.rawNumber({ multipleOf: 0.5 }),
    steps((it) => new RawNumber(`${it}.50`)),
  ),
];
const STRICT = [
  of(c.uint64({ strict: true }), fc.bigInt(0n, 2n ** 64n - 1n)),
  of(c.bigint({ strict: true, quoted: true }), fc.bigInt()),
];
const KEYS = [
  of(c.string({ maxLength: 99 }), fc.constantFrom("a", "", "1", "__proto__", '"é')),
  of(c.oneOf(["a", "b"]), fc.constantFrom("a", "b")),
  of(c.int(8), fc.integer({ min: -128, max: 127 })),
  of(c.uint64(), fc.bigInt(0n, 2n ** 64n - 1n)),
  ...INTEGER_MULTIPLES,
  ...STRICT,
];
const BOOLEAN = of(c.boolean(), fc.boolean());
const leaf = fc.constantFrom(
  ...STRINGS,
  ...NUMBERS,
  ...BOUNDED,
  ...MULTIPLES,
  ...STRICT,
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

const OBJECT_OPTIONS = [
  { unknown: "skip" },
  { unknown: "reject" },
  { unknown: "keep" },
  { unknown: "keep", numbers: "raw" },
];
const decimals = fc.constantFrom("1.50", "1e2").map((it) => [new RawNumber(it)]);

function objectOf(fields, options, reserved = []) {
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
  const kept = options.numbers ? decimals : json;
  if (options.unknown === "keep") entries.push(kept.map((value) => [["a kept member", value]]));
  return of(
    c.object(Object.fromEntries(declared), options),
    fc.tuple(...entries).map((lists) => Object.fromEntries(lists.flat())),
  );
}

function taggedOf(tag, variants, reserved = []) {
  return namedOf(
    tag,
    variants.map(([fields, options]) => objectOf(fields, options, [tag, ...reserved])),
  );
}

function namedOf(tag, cases) {
  return of(
    c.tagged(tag, Object.fromEntries(cases.map(({ codec }, index) => [`v${index}`, codec]))),
    fc.oneof(
      ...cases.map(({ values }, index) => values.map((it) => ({ ...it, [tag]: `v${index}` }))),
    ),
  );
}

/** The same with the variants in a list, each with its tag as a field, and some of them wrapped. */
function listedOf(tag, variants) {
  const cases = variants.map(([fields, options], index) => {
    const { codec, values } = objectOf(fields, options, [tag]);
    const tags = [[1, true], ["b"]][index];
    const variant = c.object({ ...codec.fields, [tag]: c.oneOf(tags) }, options);
    return of(
      index === 0
        ? variant
        : c.refine(
            c.lazy(() => variant),
            Boolean,
            "never",
          ),
      fc.tuple(values, fc.constantFrom(...tags)).map(([it, own]) => ({ ...it, [tag]: own })),
    );
  });
  return listOf(tag, cases);
}

/** A `tagged` with another as a variant. */
function nestedOf(tag, variants) {
  const inner = taggedOf("an inner tag", variants, [tag]);
  return namedOf(tag, [inner, objectOf([], { unknown: "reject" })]);
}

/** A list whose tag has the key "a tag", and is a string in JSON but a number in a value. */
function convertedOf(tag, variants) {
  const cases = variants.map(([fields, options], index) => {
    const { codec, values } = objectOf(fields, options, [tag]);
    const conversion = { decode: () => index, encode: () => `v${index}` };
    const field = c.renamed(tag, c.transform(c.literal(`v${index}`), conversion));
    return of(
      c.object({ ...codec.fields, "a tag": field }, options),
      values.map((it) => ({ ...it, "a tag": index })),
    );
  });
  return listOf(tag, cases);
}

function listOf(tag, cases) {
  return of(
    c.tagged(
      tag,
      cases.map((it) => it.codec),
    ),
    fc.oneof(...cases.map((it) => it.values)),
  );
}

/** Alternatives that differ only in their last element, so that each is read to its end. */
function alternativesOf(items) {
  return of(
    c.firstOf(items.map(({ codec }, index) => c.tuple([codec, c.literal(index)]))),
    fc.oneof(...items.map(({ values }, index) => values.map((value) => [value, index]))),
  );
}

const entriesOf = (key, item) => fc.array(fc.tuple(key.values, item.values), few);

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
    fc.constantFrom(...OBJECT_OPTIONS),
  );
  const choiceOf = (make) =>
    fc.tuple(names, fc.array(shape, { minLength: 1, maxLength: 2 })).map((it) => make(...it));
  return {
    anyCase: fc.oneof(
      { maxDepth: 3 },
      leaf,
      leaf,
      item.map(arrayOf),
      { weight: 2, arbitrary: shape.map(([fields, options]) => objectOf(fields, options)) },
      ...[taggedOf, listedOf, nestedOf, convertedOf].map(choiceOf),
      fc
        .array(item, few)
        .map((items) =>
          of(c.tuple(items.map((it) => it.codec)), fc.tuple(...items.map((it) => it.values))),
        ),
      item.map(({ codec, values }) =>
        of(c.record(codec), fc.array(fc.tuple(names, values), few).map(Object.fromEntries)),
      ),
      fc.tuple(item, item).map(([first, second]) => alternativesOf([first, second, first])),
      fc.tuple(fc.constantFrom(...KEYS), item, fc.boolean()).map(([key, value, isMap]) =>
        isMap
          ? of(
              c.map(key.codec, value.codec),
              entriesOf(key, value).map((it) => new Map(it)),
            )
          : of(c.record(key.codec, value.codec), entriesOf(key, value).map(Object.fromEntries)),
      ),
      item.map(({ codec, values }) =>
        of(
          c.set(codec, { maxItems: 3 }),
          fc.array(values, few).map((it) => new Set(it)),
        ),
      ),
      item.map(({ codec, values }) =>
        of(
          c.annotate(
            c.refine(codec, () => true, "never"),
            { title: "a" },
          ),
          values,
        ),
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
          fc.constantFrom(...NUMBERS, STRICT[0]),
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
