import { JsonError, parse, validate } from "pulljson";
import { parseTree } from "pulljson/tree";
import { expect, test } from "vitest";
import { chunked, thrown } from "../support/tokens.js";
import { expectSameParse } from "../value/shortcut-properties.js";
import { list, read } from "./folder.js";

const cases = (prefix) => list("JSONTestSuite", new RegExp(`^${prefix}_`));

test("the suite is whole", () => {
  expect(["y", "n", "i"].map((prefix) => cases(prefix).length)).toEqual([95, 188, 35]);
});

test.each(cases("y"))("%s", (name) => {
  const bytes = read("JSONTestSuite", name);
  expect(validate(bytes)).toBeUndefined();
  expect(validate(chunked(bytes, [1]))).toBeUndefined();
  expect(parse(bytes, { numbers: "number" })).toEqual(JSON.parse(bytes));
  expect(parseTree(bytes).toValue()).toEqual(parse(bytes));
});

test.each(cases("n"))("%s", (name) => {
  const bytes = read("JSONTestSuite", name);
  const error = validate(bytes);
  expect(error).toBeInstanceOf(JsonError);
  expect(validate(chunked(bytes, [1])).message).toBe(error.message);
  for (const read of [() => parse(bytes, { numbers: "raw" }), () => parseTree(bytes)]) {
    const { code, offset, message } = thrown(read);
    expect([code, offset]).toEqual([error.code, error.offset]);
    // That option would not help a reader of one value, so there the advice is different.
    if (error.option === "multipleValues") expect(message).toContain("readRecords");
    else expect(message).toBe(error.message);
  }
});

test.each(cases("[yni]"))("the host's JSON.parse changes nothing about %s", (name) => {
  const bytes = read("JSONTestSuite", name);
  for (const input of [bytes, bytes.toString()]) expectSameParse(input);
});

/** The cases that RFC 8259 leaves open, by outcome. docs/errors.md gives the reasons. */
const DECIDED = {
  accepted: `number_double_huge_neg_exp number_huge_exp number_neg_int_huge_exp
    number_pos_double_huge_exp number_real_neg_overflow number_real_pos_overflow
    number_real_underflow number_too_big_neg_int number_too_big_pos_int number_very_big_negative_int
    string_UTF-16LE_with_BOM string_utf16BE_no_BOM string_utf16LE_no_BOM
    structure_500_nested_arrays structure_UTF-8_BOM_empty_object`,
  "lone-surrogate": `object_key_lone_2nd_surrogate string_1st_surrogate_but_2nd_missing
    string_1st_valid_surrogate_2nd_invalid string_incomplete_surrogate_and_escape_valid
    string_incomplete_surrogate_pair string_incomplete_surrogates_escape_valid
    string_invalid_lonely_surrogate string_invalid_surrogate string_inverted_surrogates_U+1D11E
    string_lone_second_surrogate`,
  "invalid-utf8": `string_UTF-8_invalid_sequence string_UTF8_surrogate_U+D800 string_invalid_utf-8
    string_iso_latin_1 string_lone_utf8_continuation_byte string_not_in_unicode_range
    string_overlong_sequence_2_bytes string_overlong_sequence_6_bytes
    string_overlong_sequence_6_bytes_null string_truncated-utf-8`,
};

test.each(cases("i"))("%s", (name) => {
  const bytes = read("JSONTestSuite", name);
  const outcome = validate(bytes)?.code ?? "accepted";
  expect(DECIDED[outcome].split(/\s+/)).toContain(name.slice(2, -5));
  if (outcome === "accepted") return;
  const lenient = { allowInvalidUtf8: true, allowLoneSurrogates: true };
  expect(parse(bytes, lenient)).toEqual(JSON.parse(bytes));
});
