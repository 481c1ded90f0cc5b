import { fromOpenApi } from "pulljson/schema";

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
