// Generators of JSON text, good and bad.
import fc from "fast-check";

const digits = (maxLength) =>
  fc.string({ unit: fc.constantFrom(..."00123456789"), minLength: 1, maxLength, size: "max" });
const optional = (arbitrary) => fc.oneof(fc.constant(""), arbitrary);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));

export const numberText = joined(
  fc.constantFrom("", "-"),
  digits(22).map((whole) => whole.replace(/^0+(?=.)/, "")),
  optional(joined(fc.constant("."), digits(22))),
  optional(joined(fc.constantFrom("e", "E", "e+", "e-", "E-"), digits(2))),
);

export const anyString = fc.oneof(
  fc.string(),
  fc.string({ unit: "binary" }),
  fc.string({
    unit: fc.constantFrom(...'ab "\\/\n\0\x7f<&é語🦊\u2028\ufeff\ufffd'),
    maxLength: 90,
    size: "max",
  }),
);

const fragments = [
  "a",
  "b",
  "word ",
  "~",
  "/",
  "é",
  "語",
  "🦊",
  "\x7f",
  "\\n",
  '\\"',
  "\\\\",
  "\\/",
  "\\u0061",
  "\\u00E9",
  "\\ud83e\\udd8a",
];
export const stringText = fc
  .oneof(
    fc.array(fc.constantFrom(...fragments), { maxLength: 3 }),
    fc.array(fc.constantFrom(...fragments), { maxLength: 40, size: "max" }),
  )
  .map((parts) => `"${parts.join("")}"`);

/** Documents with `space` around every token. */
export function documentsWith(space, names = stringText) {
  const padded = (part) => joined(space, part, space);
  const { value } = fc.letrec((tie) => ({
    value: padded(
      fc.oneof(
        { maxDepth: 4 },
        fc.oneof(fc.constantFrom("null", "true", "false"), numberText, stringText),
        fc.array(tie("value"), { maxLength: 4 }).map((items) => `[${items}]`),
        fc
          .array(joined(padded(names), fc.constant(":"), tie("value")), { maxLength: 4 })
          .map((members) => `{${members}}`),
      ),
    ),
  }));
  return value;
}

// The long run makes small documents cross the windows that chunks are gathered in.
const spaces = ["", "", "", "", " ", "\n", "\r\n", "\r", "\t", "\n       ", " ".repeat(900)];
export const compactDocument = documentsWith(fc.constant(""));
export const document = documentsWith(fc.constantFrom(...spaces));
export const commentedDocument = documentsWith(
  fc.constantFrom(...spaces, "/* é *\n**/", "// 語\r"),
);

const edit = fc.record({
  at: fc.nat(),
  remove: fc.constantFrom(0, 0, 1, 1, 2, 1e9),
  insert: fc.oneof(
    fc
      .constantFrom(
        "",
        ..."{}[],:\"\\/*-+.e0 1tfnN\n'",
        "\\ud800",
        "null",
        "NaN,",
        "Infinity,",
        "\xa0",
        "“",
      )
      .map((it) => [...Buffer.from(it)]),
    fc.array(fc.nat(255), { maxLength: 3 }),
  ),
});

/** The bytes of a document after up to two edits near its tokens. */
export const mutated = (source) =>
  fc.tuple(source, fc.array(edit, { maxLength: 2 })).map(([json, edits]) => {
    const bytes = [...Buffer.from(json)];
    for (const { at, remove, insert } of edits) {
      const places = [...bytes.keys()]
        .filter((index) => bytes[index] !== 0x20)
        .concat(bytes.length);
      bytes.splice(places[at % places.length], remove, ...insert);
    }
    return Uint8Array.from(bytes);
  });

export const chunkSizes = fc.array(fc.oneof(fc.nat(5), fc.nat(5000)), {
  minLength: 1,
  maxLength: 5,
});

export const decoderOptions = fc.record(
  {
    encoding: fc.constantFrom("auto", "auto", "utf-8", "windows-1252"),
    multipleValues: fc.boolean(),
    allowComments: fc.boolean(),
    allowTrailingCommas: fc.boolean(),
    allowTrailingTopLevelComma: fc.boolean(),
    allowStandaloneValues: fc.constantFrom(true, true, false),
    allowHeterogeneousArrays: fc.constantFrom(true, true, false),
    allowDuplicateNames: fc.boolean(),
    allowInvalidUtf8: fc.boolean(),
    allowLoneSurrogates: fc.boolean(),
    allowNonFinite: fc.boolean(),
    allowControlCharacters: fc.boolean(),
    maxDepth: fc.constantFrom(1000, 1000, 2),
    maxTokenBytes: fc.constantFrom(1e6, 1e6, 20),
  },
  { requiredKeys: [] },
);

export const indents = fc.oneof(
  fc.nat(12),
  fc.string({ unit: fc.constantFrom(" ", "\t"), maxLength: 12 }),
);

export const plainValue = fc.jsonValue({ stringUnit: "binary", maxDepth: 4 });
