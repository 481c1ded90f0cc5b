// What `unknown: "skip"` leaves of a valid value, worked out on parsed values with Ajv's verdicts.
import fc from "fast-check";
import { ajvFor } from "../../ajv.js";

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const entries = (object) => Object.entries(object ?? {});
const matches = (pattern, name) => new RegExp(pattern, "u").test(name);
const dependencies = (schema, isList) =>
  [schema.dependentRequired, schema.dependentSchemas, schema.dependencies]
    .flatMap(entries)
    .filter(([, it]) => Array.isArray(it) === isList);
const ajv = ajvFor({ strict: false, validateFormats: false })["draft-2020-12"];
let serial = 0;

/** @param root A schema whose only `$ref` is "#". */
export function referenceFor(root) {
  const id = `root${serial++}`;
  ajv.addSchema(typeof root === "boolean" ? { allOf: [root] } : root, id);
  const validators = new Map();
  function fits(schema, value) {
    const source = JSON.stringify({ allOf: [schema] }).replaceAll('"#"', `"${id}"`);
    if (!validators.has(source)) validators.set(source, ajv.compile(JSON.parse(source)));
    try {
      return validators.get(source)(value);
    } catch {
      // Ajv's own record of evaluated members fails on a few schemas, which then have no verdict.
      return fc.pre(false);
    }
  }

  /** The schema itself, and all that apply to the value through it. */
  function applying(schema, value) {
    if (typeof schema === "boolean") return [];
    const fitting = (alternatives) => alternatives?.find((it) => fits(it, value));
    const isPresent = ([name]) => isObject(value) && Object.hasOwn(value, name);
    const parts = [
      schema.$ref && root,
      ...(schema.allOf ?? []),
      fitting(schema.anyOf),
      fitting(schema.oneOf),
      schema.if !== undefined && (fits(schema.if, value) ? schema.then : schema.else),
      ...dependencies(schema, false)
        .filter(isPresent)
        .map(([, it]) => it),
    ];
    return [schema, ...parts.filter(Boolean).flatMap((it) => applying(it, value))];
  }

  function schemasFor(schema, name) {
    const own = [
      ...entries(schema.properties).filter(([key]) => key === name),
      ...entries(schema.patternProperties).filter(([pattern]) => matches(pattern, name)),
    ].map(([, it]) => it);
    return own.length > 0 ? own : [schema.additionalProperties ?? otherMembers(schema, name)];
  }

  // The generated schemas have an `unevaluated…` only beside an `allOf` of flat parts.
  function otherMembers({ allOf = [], unevaluatedProperties = true }, name) {
    const evaluates = (it) =>
      it.additionalProperties !== undefined ||
      Object.hasOwn(it.properties ?? {}, name) ||
      patternsOf(it).some((pattern) => matches(pattern, name));
    return allOf.some(evaluates) || unevaluatedProperties;
  }

  function otherItems({ allOf = [], unevaluatedItems = true }, index) {
    return (
      allOf.some((it) => it.items !== undefined || index < it.prefixItems?.length) ||
      unevaluatedItems
    );
  }

  const declared = (schema) => [
    ...Object.keys(schema.properties ?? {}),
    ...(schema.required ?? []),
  ];
  const patternsOf = (schema) => Object.keys(schema.patternProperties ?? {});

  /** A schema, and all those in it for the same value, whether they apply or not. */
  function within(schema) {
    if (typeof schema !== "object") return [];
    const parts = [
      schema.$ref && root,
      ...["allOf", "anyOf", "oneOf"].flatMap((it) => schema[it] ?? []),
      ...(schema.if === undefined ? [] : [schema.if, schema.then, schema.else]),
      schema.not,
      ...dependencies(schema, false).map(([, it]) => it),
    ];
    return [schema, ...parts.flatMap(within)];
  }

  function project(given, value) {
    const schemas = given.flatMap((it) => applying(it, value));
    if (Array.isArray(value)) {
      const at = (index) =>
        schemas.map((it) => it.prefixItems?.[index] ?? it.items ?? otherItems(it, index));
      return value.map((item, index) => project(at(index), item));
    }
    if (!isObject(value)) return value;
    const names = schemas.flatMap(declared);
    const patterns = schemas.flatMap(patternsOf);
    const isSpared =
      names.length + patterns.length === 0 ||
      schemas.some((it) => "additionalProperties" in it || "unevaluatedProperties" in it);
    // What a condition asks about is kept too.
    const tests = schemas.flatMap((it) => within(it.if));
    names.push(...tests.flatMap(declared));
    patterns.push(...tests.flatMap(patternsOf));
    for (const schema of schemas) {
      names.push(...dependencies(schema, false).map(([name]) => name));
      names.push(
        ...dependencies(schema, true)
          .filter(([, it]) => it.length > 0)
          .flat(2),
      );
    }
    const isKept = ([name]) =>
      isSpared || names.includes(name) || patterns.some((it) => matches(it, name));
    const inner = (name) => schemas.flatMap((it) => schemasFor(it, name));
    return Object.fromEntries(
      entries(value)
        .filter(isKept)
        .map(([name, member]) => [name, project(inner(name), member)]),
    );
  }
  return { isValid: (value) => fits(root, value), project: (value) => project([root], value) };
}
