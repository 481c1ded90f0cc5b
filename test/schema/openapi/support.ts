import { fromJsonSchema, fromOpenApi, toJsonSchema } from "pulljson/schema";
import { expect } from "vitest";
import { decode, encode, failure } from "../../codec/support.js";
import { ajvFor } from "../ajv.js";

/** Freezes a document at every depth, so that any change to it throws. */
export function frozen(value) {
  const reached = new Set([value]);
  for (const it of reached) {
    if (Object(it) === it) for (const inner of Object.values(Object.freeze(it))) reached.add(inner);
  }
  return value;
}

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export const documentOf = (schemas, openapi = "3.1.0") => ({ openapi, components: { schemas } });

/** The API of a frozen document that has these schemas. */
export function withSchemas(schemas, { openapi, ...options } = {}) {
  return fromOpenApi(frozen(documentOf(schemas, openapi)), options);
}

const ajv = ajvFor({ strict: false, validateFormats: false });

/** Checks the verdicts of a codec in reading and in writing, and that what `toJsonSchema` says gives the same. */
export function judges(codec, valid, invalid = []) {
  const validators = Object.keys(ajv).map((target) =>
    ajv[target].compile(toJsonSchema(codec, { target })),
  );
  const old = fromJsonSchema(toJsonSchema(codec, { target: "openapi-3.0" }), {
    target: "openapi-3.0",
  });
  for (const value of valid) {
    const json = JSON.stringify(value);
    const written = JSON.parse(encode(codec, decode(codec, json)));
    for (const validate of validators)
      expect(
        [value, written].map((it) => validate(it)),
        json,
      ).toEqual([true, true]);
    old.decode(json);
  }
  for (const value of invalid) {
    const json = JSON.stringify(value);
    failure(codec, json);
    expect(encode(codec, value), json).toMatch(/^(Type|Range)Error/);
    for (const validate of validators) expect(validate(value), json).toBe(false);
  }
}
