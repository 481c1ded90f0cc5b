// Respelling one schema of draft 2020-12 for an older target. Its subschemas are already respelled.

import type { Members } from "../../shared/members.js";
import type { Target } from "../target.js";

export function respell(schema: Members, target: Target): Members {
  if (target === "draft-2020-12") return schema;
  const { $ref, ...others } = schema;
  const result =
    target === "draft-07" ? forDraft7(withOldDependencies(others)) : forOpenApi(others);
  if ($ref === undefined) return result;
  // Keywords beside a `$ref` would be ignored.
  return Object.keys(result).length === 0 ? { $ref } : withPart(result, { $ref });
}

/** A schema that also requires `part`. */
export function withPart(schema: Members, part: unknown): Members {
  return { ...schema, allOf: [part, ...((schema.allOf ?? []) as unknown[])] };
}

function forDraft7(schema: Members): Members {
  const { prefixItems, items, ...result } = schema;
  if (!prefixItems) return schema;
  return { ...result, items: prefixItems, ...(items !== undefined && { additionalItems: items }) };
}

/** Draft 7 has one keyword for both sorts of dependency, and so one entry for a name that has both. */
function withOldDependencies(schema: Members): Members {
  const { dependentRequired, dependentSchemas, ...result } = schema;
  if (!dependentRequired && !dependentSchemas) return schema;
  const all = new Map(
    Object.entries({ ...Object(result.dependencies), ...Object(dependentSchemas) }),
  );
  for (const [name, required] of Object.entries(Object(dependentRequired)))
    all.set(name, all.has(name) ? { required, allOf: [all.get(name)] } : required);
  return { ...result, dependencies: Object.fromEntries(all) };
}

/** OpenAPI 3.0 cannot check names, or tell one element from another, so those rules become looser. */
function forOpenApi(schema: Members): Members {
  const { const: constant, prefixItems, examples, contentEncoding, ...result } = schema;
  delete result.propertyNames;
  delete result.contentMediaType;
  if (constant !== undefined) result.enum = [constant];
  if (Array.isArray(examples) && examples.length > 0) result.example ??= examples[0];
  if (contentEncoding === "base64") result.format ??= "byte";
  if (Array.isArray(prefixItems)) {
    const { items = {}, maxItems = Infinity } = result;
    if (items === false) result.maxItems = Math.min(maxItems as number, prefixItems.length);
    result.items = { anyOf: items === false ? prefixItems : [...prefixItems, items] };
  } else if (result.items === false) {
    Object.assign(result, { items: {}, maxItems: 0 });
  }
  flagExclusive(result, "minimum", "exclusiveMinimum", Math.max);
  flagExclusive(result, "maximum", "exclusiveMaximum", Math.min);
  return withOneType(result);
}

/** OpenAPI 3.0 has one bound at each end, and a flag that makes it exclusive. The tighter bound stays. */
function flagExclusive(
  schema: Members,
  plain: string,
  exclusive: string,
  tighter: typeof Math.max,
): void {
  const bound = schema[exclusive];
  if (typeof bound !== "number") return;
  const other = (schema[plain] ?? bound) as number;
  if (tighter(bound, other) === bound) Object.assign(schema, { [plain]: bound, [exclusive]: true });
  else delete schema[exclusive];
}

/** OpenAPI 3.0 has neither lists of types nor a type for null, and `nullable` needs a type beside it. */
function withOneType(schema: Members): Members {
  const { type, ...others } = schema;
  if (type === undefined) return schema;
  const types = [type].flat();
  const nullable = types.includes("null") && { nullable: true };
  const options = types
    .filter((name) => name !== "null")
    .map((name) => ({ type: name, ...nullable, ...(name === "array" && { items: {} }) }));
  if (options.length > 1) return withPart(others, { anyOf: options });
  if (options.length === 1) return { ...options[0], ...others };
  const onlyNull = { type: "object", ...nullable, enum: [null] };
  const listsOthers = Array.isArray(others.enum) && others.enum.some((it) => it !== null);
  return listsOthers ? withPart(others, onlyNull) : { ...onlyNull, ...others };
}
