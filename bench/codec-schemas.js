// Infers the schema of some values, and spells it for each entrant of the codec benchmark.
import { codecs as c } from "./library.js";

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

const extremes = (numbers) => [
  numbers.reduce((a, b) => Math.min(a, b)),
  numbers.reduce((a, b) => Math.max(a, b)),
];

/** The narrowest schema that all the values fit. Values of mixed types, or none, are "unknown". */
export function infer(values) {
  const present = values.filter((value) => value !== null);
  const types = new Set(present.map(typeOf));
  if (types.size !== 1) return { type: "unknown" };
  if (present.length < values.length) return { type: "nullable", item: infer(present) };
  const [type] = types;
  if (type === "number") {
    const [minimum, maximum] = extremes(values);
    const isInteger = values.every(Number.isSafeInteger);
    return { type: isInteger ? "integer" : "number", bounds: { minimum, maximum } };
  }
  if (type === "string") {
    // Zod counts code units and the others code points, so the bounds must hold for both.
    const [minLength] = extremes(values.map((text) => [...text].length));
    const [, maxLength] = extremes(values.map((text) => text.length));
    return { type, bounds: { minLength, maxLength } };
  }
  if (type === "array") return { type, item: infer(values.flat()) };
  return type === "object" ? inferObject(values) : { type };
}

/** Objects whose names are numbers, or very many, are taken for maps. */
function inferObject(objects) {
  const names = [...new Set(objects.flatMap(Object.keys))];
  if (names.length > 150 || (names.length > 0 && names.every((name) => /^\d+$/.test(name)))) {
    return { type: "record", item: infer(objects.flatMap(Object.values)) };
  }
  const fields = names.map((name) => {
    const values = objects.filter((it) => Object.hasOwn(it, name)).map((it) => it[name]);
    return { name, optional: values.length < objects.length, schema: infer(values) };
  });
  return { type: "object", fields };
}

const mapFields = (fields, convert) =>
  Object.fromEntries(fields.map((field) => [field.name, convert(field)]));

/**
 * Spells a schema with a library whose functions have the names of our types. Strings and numbers get
 * their bounds only if there is a `bound`, which is given the function and the bounds.
 */
export function spell(library, { type, item, fields, bounds }, bound) {
  if (bounds && bound) return bound(library[type], bounds);
  if (!fields) return item ? library[type](spell(library, item, bound)) : library[type]();
  return library.object(
    mapFields(fields, ({ optional, schema }) => {
      const spelt = spell(library, schema, bound);
      return optional ? library.optional(spelt) : spelt;
    }),
  );
}

export const toCodec = (schema, bound) =>
  spell({ ...c, integer: c.int, number: c.float }, schema, bound);

export function toJsonSchema({ type, item, fields, bounds }, hasBounds = false) {
  const inner = (schema) => toJsonSchema(schema, hasBounds);
  if (type === "unknown") return {};
  if (type === "nullable") return { ...inner(item), nullable: true };
  if (type === "array") return { type, items: inner(item) };
  if (type === "record") return { type: "object", additionalProperties: inner(item) };
  if (type !== "object") return { type, ...(hasBounds && bounds) };
  const required = fields.filter(({ optional }) => !optional).map(({ name }) => name);
  return { type, required, properties: mapFields(fields, ({ schema }) => inner(schema)) };
}

/**
 * The schema that keeps only the way to the widest records that repeat, and of them the first and
 * the last required field that is a scalar. There is none if no such record has six fields.
 */
export function narrow(schema) {
  const [widest] = narrowings(schema, false).sort((a, b) => b.width - a.width);
  return widest?.schema;
}

function narrowings(schema, repeats) {
  const { item, fields = [] } = schema;
  if (item) {
    const inner = narrowings(item, repeats || schema.type !== "nullable");
    return inner.map((it) => ({ ...it, schema: { ...schema, item: it.schema } }));
  }
  const scalars = fields.filter(
    (it) => !it.optional && !it.schema.item && !it.schema.fields && it.schema.type !== "unknown",
  );
  if (repeats && fields.length >= 6 && scalars.length >= 2) {
    return [{ width: fields.length, schema: { ...schema, fields: [scalars[0], scalars.at(-1)] } }];
  }
  return fields.flatMap((field) =>
    narrowings(field.schema, repeats).map((it) => ({
      ...it,
      schema: { ...schema, fields: [{ ...field, schema: it.schema }] },
    })),
  );
}
