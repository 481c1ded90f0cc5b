// Finding the alternative that was meant, once all have refused to write a value.

import type { Refusal } from "../../shared/writing/write-errors.js";
import {
  bareDefinition,
  innerDefinition,
  type Node,
  type TagProperty,
  tagProperty,
} from "../node.js";
import { indexOfLeast } from "../reading/least-score.js";

/** An alternative, and why it has not written the value. */
export interface Refused {
  readonly node: Node;
  readonly refusal: Refusal;
}

/** The refusal of the alternative that comes closest, or of the first among equals. */
export function closestRefusal(refused: readonly Refused[], value: unknown): Refusal {
  const members = Object(value) as Record<string, unknown>;
  const verdicts = refused.map(({ node }) =>
    constantFields(node).map(({ key, values }) => ({ key, fits: values.includes(members[key]) })),
  );
  // A property that one alternative has as a constant rules out those that want another, as a tag does.
  const tags = new Set(verdicts.flat().flatMap(({ key, fits }) => (fits ? key : [])));
  const scores = refused.map((alternative, index) => {
    const contradicted = verdicts[index].filter(({ key, fits }) => !fits && tags.has(key));
    return [contradicted.length, ...progressOf(alternative).map((progress) => -progress)];
  });
  return refused[indexOfLeast(scores)].refusal;
}

/** The properties that a node limits to some constants. */
function constantFields(node: Node): TagProperty[] {
  const definition = innerDefinition(node);
  if (definition.kind === "tagged" && !definition.fallback) {
    return [tagProperty(definition.tag, definition.variants)];
  }
  if (definition.kind !== "object") return [];
  return definition.shape.fields.flatMap(({ key, node }) => {
    const field = bareDefinition(node);
    return field.kind === "constants" ? { key, values: field.values } : [];
  });
}

/** How far an alternative got: the depth of its refusal, the items before it, and 1 if the item was there. */
function progressOf({ node, refusal }: Refused): [depth: number, written: number, found: number] {
  const path = refusal.steps.filter((step) => step.key !== undefined);
  if (path.length === 0) return [0, 0, 0];
  const { value, key } = path[path.length - 1];
  const definition = innerDefinition(node);
  if (definition.kind !== "object") return [path.length, typeof key === "number" ? key : 0, 0];
  const { fields } = definition.shape;
  const index = fields.findIndex((field) => field.name === key);
  if (index < 0) return [path.length, fields.length, 0];
  return [path.length, index, fields[index].key in Object(value) ? 1 : 0];
}
