// `type`, and OpenAPI's `nullable`.

import { Kind } from "../../../core/kind.js";
import { TYPE_KINDS } from "../../schema.js";
import type { Keyword } from "../keyword.js";

const listed = (type: unknown): unknown[] => (Array.isArray(type) ? [...type] : [type]);
const isType = (type: unknown): boolean =>
  listed(type).length > 0 && listed(type).every((name) => TYPE_KINDS.has(name));

interface Type {
  readonly kinds: number;
  readonly isInteger: boolean;
  /** Whether it also decides the values of numbers, as it does with `numbers: "declared"`. */
  readonly converts: boolean;
}

export const TYPE: Keyword<Type> = {
  read(from) {
    const type = from.get("type", "the name of a JSON type, or an array of such names", isType);
    const isNullable = from.boolean("nullable");
    if (type === undefined) return undefined;
    const names = listed(type);
    let kinds = isNullable ? Kind.Null : 0;
    for (const name of names) kinds |= TYPE_KINDS.get(name) as number;
    from.schema.types = kinds;
    from.schema.kinds &= kinds;
    const converts = from.reading.numbers === "declared" && (kinds & Kind.Number) !== 0;
    if (converts) from.schema.converts = true;
    return { kinds, isInteger: names.includes("integer") && !names.includes("number"), converts };
  },
  // No node is made for a kind that the schema does not allow, so only numbers need more.
  kinds: ({ isInteger, converts }) => (isInteger || converts ? Kind.Number : 0),
  check(types, { numbers }) {
    numbers.isInteger ||= types.some((it) => it.isInteger);
    numbers.hasDeclaredType = types.some((it) => it.converts);
  },
  spell({ kinds, isInteger }) {
    const unused = isInteger ? "number" : "integer";
    const names = [...TYPE_KINDS].flatMap(([name, kind]) =>
      kinds & kind && name !== unused ? name : [],
    );
    return { type: names.length === 1 ? names[0] : names };
  },
  isLoosened: () => false,
};
