// Tools do more with a schema than validate by it. This step rewrites the finished schemas of a document
// so that the common tools read them rightly. It works alike on those of codecs and of `fromJsonSchema`.

import { Kind } from "../../../core/kind.js";
import type { Members } from "../../../shared/members.js";
import type { Target } from "../../target.js";
import { ClosedObjects } from "./closed-objects.js";
import { childrenOf, namedIn, Outline } from "./outline.js";
import { guardTriedObjects } from "./tried-objects.js";
import { useTypeList } from "./type-lists.js";

/**
 * Changes the schemas in place.
 *
 * @param schemas The root as "#", and each definition by its `$ref`.
 * @param define Adds a definition to `schemas`, and gives a reference to it.
 */
export function adaptToConsumers(
  target: Target,
  schemas: ReadonlyMap<unknown, Members>,
  define: (schema: Members) => Members,
): void {
  const outline = new Outline(schemas);
  const root = schemas.get("#") as Members;
  // MCP takes only a schema with this type at its root, and no boolean among the root's properties.
  if (outline.kindsOf(root) === Kind.ObjectOpen) root.type = "object";
  for (const [name, it] of namedIn(root.properties)) {
    if (typeof it === "boolean") (root.properties as Members)[name] = { allOf: [it] };
  }

  // Draft 7 is Fastify's. The default target keeps its choices, since a strict Ajv refuses a list of types.
  if (target === "draft-07") {
    for (const schema of everySchema(schemas)) useTypeList(outline, schema, define);
    for (const schema of everySchema(schemas)) guardTriedObjects(outline, schema);
  }

  // To name or allow one more member would change what `unevaluatedProperties` applies to.
  const all = [...everySchema(schemas)];
  if (all.some((schema) => "unevaluatedProperties" in schema)) return;
  const closed = new ClosedObjects(outline);
  for (const schema of all) closed.prepare(schema);
}

/** Gives each schema once. It looks inside one only after the caller has had its turn to change it. */
function* everySchema(schemas: ReadonlyMap<unknown, Members>): Generator<Members> {
  const found = new Set(schemas.values());
  for (const schema of found) {
    yield schema;
    for (const child of childrenOf(schema)) found.add(child);
  }
}
