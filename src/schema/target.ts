// The versions of JSON Schema, and how a document says which one it uses.

import { wrongArgument } from "../core/arguments.js";

/** A version of JSON Schema. OpenAPI 3.1 uses draft 2020-12. */
export type Target = "draft-2020-12" | "draft-07" | "openapi-3.0";

export function checkTarget(target: unknown): Target {
  if (target === "draft-2020-12" || target === "draft-07" || target === "openapi-3.0")
    return target;
  throw wrongArgument("target", '"draft-2020-12", "draft-07" or "openapi-3.0"', target, RangeError);
}

/** Whether a `$schema` is one of the standard's own. Any other may give keywords another meaning. */
export function isStandardDialect(uri: string): boolean {
  return /^https?:\/\/(json-schema\.org|spec\.openapis\.org)\//.test(uri);
}

/** The target that reads schemas with this standard `$schema`. Draft 7 only adds keywords to draft 6. */
export function targetOfDialect(uri: string): Target | undefined {
  if (/\/draft-0[67]\//.test(uri)) return "draft-07";
  return /\/2020-12\/|\.org\/schema#?$|\/oas\/3\.[1-9]\//.test(uri) ? "draft-2020-12" : undefined;
}

/** The target of the schemas in an OpenAPI document, or `undefined` for any other value. */
export function targetOfOpenApi(document: unknown): Target | undefined {
  const { openapi, swagger } = Object(document);
  if (typeof openapi === "string") return /^3\.0\b/.test(openapi) ? "openapi-3.0" : "draft-2020-12";
  return swagger === "2.0" ? "openapi-3.0" : undefined;
}
