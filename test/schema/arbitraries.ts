// Random schemas and values from one small vocabulary, so that about half of the values are valid.
import fc from "fast-check";

const name = fc.constantFrom("a", "b", "cc");
const pattern = fc.constantFrom("a", "^.$", "c$");
const small = fc.nat(2);
const number = fc.constantFrom(-1, 0, 1, 1.5, 2, 3);
const scalar = fc.oneof(name, number, fc.constantFrom(null, true, false, "", "😀"));
const plain = { noNullPrototype: true };

export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(name, tie("value"), plain),
    fc.dictionary(name, scalar, plain),
  ),
}));

const type = fc.constantFrom("object", "array", "string", "number", "integer", "boolean", "null");
const some = (item) =>
  fc.uniqueArray(item, { minLength: 1, maxLength: 3, selector: JSON.stringify });
const one = (keyword, arbitrary) => arbitrary.map((it) => ({ [keyword]: it }));
const merged = (parts) => fc.array(parts, { maxLength: 3 }).map((it) => Object.assign({}, ...it));

const assertion = fc.oneof(
  one("type", fc.oneof(type, some(type))),
  one("enum", some(value)),
  one("const", value),
  one("required", some(name)),
  one("pattern", pattern),
  one("multipleOf", fc.constantFrom(0.5, 2)),
  fc.constantFrom({ uniqueItems: true }, { format: "marked" }),
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].map((it) => one(it, number)),
  ...["Length", "Items", "Properties"].flatMap((it) => [
    one(`min${it}`, small),
    one(`max${it}`, small),
  ]),
);

export const { schema } = fc.letrec((tie) => {
  const part = tie("schema");
  const inner = fc.oneof(part, part, part, fc.constant({ $ref: "#" }));
  const list = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const variant = fc.tuple(some(scalar), fc.boolean(), inner).map(([tags, isRequired, b]) => ({
    properties: { a: { enum: tags }, b },
    required: isRequired ? ["a"] : [],
  }));
  // What these evaluate never depends on the value, so an `unevaluated…` may stand beside them.
  const evaluating = fc.oneof(
    one("properties", fc.dictionary(name, inner, plain)),
    one("patternProperties", fc.dictionary(pattern, inner, plain)),
    one("prefixItems", list(inner)),
    ...["additionalProperties", "items"].map((it) => one(it, inner)),
  );
  const unevaluated = fc
    .tuple(merged(evaluating), list(evaluating), fc.constantFrom("Properties", "Items"), inner)
    .map(([own, allOf, what, rest]) => ({ ...own, allOf, [`unevaluated${what}`]: rest }));
  const applicator = fc.oneof(
    { weight: 6, arbitrary: evaluating },
    one("propertyNames", inner),
    one("not", part),
    fc.record(
      { if: part, ["then" as string]: part, else: part },
      { requiredKeys: ["if"], ...plain },
    ),
    one("dependentRequired", fc.dictionary(name, some(name), plain)),
    one("dependentSchemas", fc.dictionary(name, part, plain)),
    one("dependencies", fc.dictionary(name, fc.oneof(part, some(name)), plain)),
    fc.record(
      { contains: inner, minContains: small, maxContains: small },
      { requiredKeys: ["contains"], ...plain },
    ),
    ...["allOf", "anyOf", "oneOf"].map((it) => one(it, fc.oneof(list(part), list(variant)))),
  );
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      { weight: 2, arbitrary: fc.oneof(merged(assertion), merged(assertion), fc.boolean()) },
      unevaluated,
      { weight: 6, arbitrary: merged(fc.oneof(assertion, applicator, applicator)) },
    ),
  };
});
