// The versions of JSON Schema that are read, how they differ, and how a document says which one it uses.

import { wrongArgument } from "../../../core/arguments.js";
import type { Members } from "../../../shared/members.js";
import type { Target } from "../../target.js";

export type Draft = Target | "draft-2019-09" | "draft-04";

const FROM_2019 = ["dependentRequired", "dependentSchemas", "minContains", "maxContains"];
const UNEVALUATED = ["unevaluatedItems", "unevaluatedProperties"];

/**
 * The keywords that mean nothing in each draft. Schemas that name draft 4 or OpenAPI 3.0 often use later
 * keywords such as `const`, and validators honour them, so those are not listed.
 */
const LACKS: Record<Draft, readonly string[]> = {
  "draft-2020-12": ["nullable"],
  "draft-2019-09": ["nullable", "prefixItems"],
  "draft-07": ["nullable", "prefixItems", ...FROM_2019, ...UNEVALUATED],
  "draft-04": ["nullable", "prefixItems", ...FROM_2019, ...UNEVALUATED],
  "openapi-3.0": [],
};

export function checkDraft(target: unknown): Draft {
  if (typeof target === "string" && Object.hasOwn(LACKS, target)) return target as Draft;
  const names = '"draft-2020-12", "draft-2019-09", "draft-07", "draft-04" or "openapi-3.0"';
  throw wrongArgument("target", names, target, RangeError);
}

/** A schema without the keywords that its draft lacks. One that names no draft keeps them all. */
export function keywordsIn(draft: Draft | undefined, schema: Members): Members {
  const lacking = draft ? LACKS[draft].filter((name) => schema[name] !== undefined) : [];
  if (lacking.length === 0) return schema;
  // The schema stays its prototype, since a keyword may be inherited.
  const hidden = Object.fromEntries(lacking.map((name) => [name, { value: undefined }]));
  return Object.create(schema, hidden);
}

/** Whether a draft is older than 2019-09, and so ignores every keyword beside a `$ref`. */
export function ignoresRefSiblings(draft: Draft | undefined): boolean {
  return draft === "draft-07" || draft === "draft-04" || draft === "openapi-3.0";
}

/** Whether a `$schema` is one of the standard's own. Any other may give keywords another meaning. */
export function isStandardDialect(uri: string): boolean {
  return /^https?:\/\/(www\.)?(json-schema\.org|spec\.openapis\.org)\//.test(uri);
}

/** The draft that reads schemas with this standard `$schema`. Draft 7 only adds keywords to 6, and 5 is 4 reworded. */
export function draftOfDialect(uri: string): Draft | undefined {
  if (/\/draft[-/]0?[67]\b/.test(uri)) return "draft-07";
  if (/\/draft[-/]0?[45]\b/.test(uri)) return "draft-04";
  if (/\b2019-09\b/.test(uri)) return "draft-2019-09";
  return /\b2020-12\b|\.org\/schema#?$|\/oas\/3\.[1-9]\//.test(uri) ? "draft-2020-12" : undefined;
}

/** The draft of the schemas in an OpenAPI document, or `undefined` for any other value. */
export function draftOfOpenApi(document: unknown): Draft | undefined {
  const { openapi, swagger } = Object(document);
  if (typeof openapi === "string") return /^3\.0\b/.test(openapi) ? "openapi-3.0" : "draft-2020-12";
  return swagger === "2.0" ? "openapi-3.0" : undefined;
}
