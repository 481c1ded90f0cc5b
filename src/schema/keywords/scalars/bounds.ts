// `minimum`, `maximum`, `exclusiveMinimum` and `exclusiveMaximum`.

import { Kind } from "../../../core/kind.js";
import { type ExactNumber, isDouble, toExact } from "../../../value/exact-number.js";
import type { SchemaReader } from "../../from/reading/schema-reader.js";
import { boundKeywords } from "../../to/describer.js";
import type { Keyword } from "../keyword.js";

type Bound = [name: string, bound: ExactNumber];

export const BOUNDS: Keyword<Bound[]> = {
  read(from) {
    const lower = readSide(from, "minimum", "exclusiveMinimum");
    const upper = readSide(from, "maximum", "exclusiveMaximum");
    return lower.length + upper.length > 0 ? [...lower, ...upper] : undefined;
  },
  kinds: () => Kind.Number,
  check(lists, { numbers }) {
    for (const [name, bound] of lists.flat()) {
      if (name === "minimum" || name === "exclusiveMinimum")
        numbers.addMinimum(bound, name === "minimum");
      else numbers.addMaximum(bound, name === "maximum");
    }
  },
  spell: (bounds) => boundKeywords(bounds),
  // A bound that no double holds is moved outward, and so is an integer outside the safe range.
  isLoosened: (bounds) =>
    bounds.some(([, it]) => !isDouble(it) || Math.abs(Number(it.text)) > Number.MAX_SAFE_INTEGER),
};

function readSide(from: SchemaReader, inclusive: string, exclusive: string): Bound[] {
  const read = (name: string, meaning: string = name): Bound[] => {
    const bound = toExact(from.get(name, "a number", toExact));
    return bound ? [[meaning, bound]] : [];
  };
  const flag = from.source[exclusive];
  // In draft 4 and OpenAPI 3.0, the exclusive keyword is a flag that says how the other is meant.
  if (typeof flag === "boolean" && (from.target === "draft-04" || from.target === "openapi-3.0"))
    return read(inclusive, flag ? exclusive : inclusive);
  return [...read(inclusive), ...read(exclusive)];
}
