import { JsonError } from "pulljson";
import * as c from "pulljson/codec";
import { expect } from "vitest";
import { TUNINGS, withTuning } from "../support/kernel.js";
import { chunked } from "../support/tokens.js";

export const text = (bytes) => Buffer.from(bytes).toString();

/** What a call comes to, in a form that can be compared. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    const { name, message, code, offset, pointer, cause } = error;
    return { error: { name, message, code, offset, pointer, cause } };
  }
}

/** Runs `action` on the plain and the compiled codec under each tuning of the kernel. All must agree. */
export function everyWay(codec, action) {
  const [first, ...others] = [codec, c.compile(codec)].flatMap((form) =>
    [TUNINGS.off, TUNINGS.forced, TUNINGS.small].map((tuning) =>
      withTuning(tuning, () => outcome(() => action(form))),
    ),
  );
  for (const other of others) expect(other).toEqual(first);
  return first;
}

/** Decodes a value alone, and as an element, which the tape then has whole. */
export function decode(codec, json, options) {
  const { value, error } = everyWay(codec, (form) => form.decode(Buffer.from(json), options));
  expect(error).toBeUndefined();
  const nested = everyWay(c.array(codec), (form) => form.decode(`[${json}]`, options));
  expect(nested).toEqual({ value: [value] });
  return value;
}

/** The code and the message of the error that decoding gives. */
export function failure(codec, json, options) {
  const { error } = everyWay(codec, (form) => form.decode(Buffer.from(json), options));
  expect(() => codec.decode(json, options)).toThrow(JsonError);
  expect(everyWay(c.array(codec), (form) => form.decode(`[${json}]`, options)).error).toBeDefined();
  return `${error.code} ${error.message}`;
}

/** The JSON of a value, or the name and the message of its error. */
export function encode(codec, value, options) {
  const result = everyWay(codec, (form) => text(form.encode(value, options)));
  return result.error ? `${result.error.name}: ${result.error.message}` : result.value;
}

/** What `tryDecode` gives in every way, whole and in chunks: the value, or a line for each error. */
export function problems(codec, json, options) {
  const attempt = (makeInput) =>
    everyWay(codec, (form) => {
      const { value, errors } = c.tryDecode(form, makeInput(), options);
      return errors?.map(({ code, message }) => `${code} ${message}`) ?? { value };
    });
  const whole = attempt(() => Buffer.from(json));
  expect(attempt(() => chunked(Buffer.from(json), [3]))).toEqual(whole);
  expect(whole.error).toBeUndefined();
  return whole.value;
}
