// Infers the schema of some values, and spells it for each entrant of the codec benchmark.
import { codecs as c } from "./library.js";

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** The narrowest schema that all the values fit. Values of mixed types, or none, are "unknown". */
export function infer(values) {
  const present = values.filter((value) => value !== null);
  const types = new Set(present.map(typeOf));
  if (types.size !== 1) return { type: "unknown" };
  if (present.length < values.length) return { type: "nullable", item: infer(present) };
  const [type] = types;
  if (type === "number") return { type: values.every(Number.isSafeInteger) ? "integer" : "number" };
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

/** Spells a schema with a library whose functions have the names of our types. */
export function spell(library, { type, item, fields }) {
  if (!fields) return item ? library[type](spell(library, item)) : library[type]();
  return library.object(
    mapFields(fields, ({ optional, schema }) =>
      optional ? library.optional(spell(library, schema)) : spell(library, schema),
    ),
  );
}

export const toCodec = (schema) => spell({ ...c, integer: c.int, number: c.float }, schema);

export function toJsonSchema({ type, item, fields }) {
  if (type === "unknown") return {};
  if (type === "nullable") return { ...toJsonSchema(item), nullable: true };
  if (type === "array") return { type, items: toJsonSchema(item) };
  if (type === "record") return { type: "object", additionalProperties: toJsonSchema(item) };
  if (type !== "object") return { type };
  const required = fields.filter(({ optional }) => !optional).map(({ name }) => name);
  return { type, required, properties: mapFields(fields, ({ schema }) => toJsonSchema(schema)) };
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
