// `prefixItems` and `items`, and their older spelling with `additionalItems`.

import { Kind } from "../../../core/kind.js";
import { commonKinds } from "../../from/conjunction.js";
import type { Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";

interface Items {
  /** The schemas of the first elements, one for each. */
  readonly prefix: readonly Schema[];
  /** The schema of all further elements. */
  readonly rest: Schema | undefined;
}

export const ITEMS: Keyword<Items> = {
  read(from) {
    let prefix = from.children("prefixItems");
    const isOldTuple =
      !prefix &&
      from.mayBe("draft-04", "draft-07", "draft-2019-09") &&
      Array.isArray(from.source.items);
    if (isOldTuple) prefix = from.children("items", 0);
    const rest = from.optionalChild(isOldTuple ? "additionalItems" : "items");
    return prefix || rest ? { prefix: prefix ?? [], rest } : undefined;
  },
  kinds: () => Kind.ArrayOpen,
  check(all, { array, nodes }) {
    const length = all.reduce((most, { prefix }) => Math.max(most, prefix.length), 0);
    const schemasAt = (index: number): Schema[] =>
      all.flatMap((it) => it.prefix[index] ?? it.rest ?? []);
    array.prefix = Array.from({ length }, (_, index) => nodes.valueNode(() => schemasAt(index)));
    const rest = schemasAt(length);
    array.rest = commonKinds(rest) === 0 ? undefined : nodes.valueNode(() => rest);
  },
  spell: ({ prefix, rest }, to) => ({
    ...(prefix.length > 0 && { prefixItems: prefix.map(to.subschema) }),
    ...(rest && { items: rest.source !== false && to.subschema(rest) }),
  }),
  // OpenAPI 3.0 cannot tell one element from another.
  isLoosened: ({ prefix }, target) => target === "openapi-3.0" && prefix.length > 0,
};
