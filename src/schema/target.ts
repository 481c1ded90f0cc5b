// The versions of JSON Schema that `toJsonSchema` writes.

import { wrongArgument } from "../core/arguments.js";

/** A version of JSON Schema. OpenAPI 3.1 uses draft 2020-12. */
export type Target = "draft-2020-12" | "draft-07" | "openapi-3.0";

export function checkTarget(target: unknown): Target {
  if (target === "draft-2020-12" || target === "draft-07" || target === "openapi-3.0")
    return target;
  throw wrongArgument("target", '"draft-2020-12", "draft-07" or "openapi-3.0"', target, RangeError);
}
