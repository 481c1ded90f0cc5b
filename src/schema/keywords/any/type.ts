// `type`, and OpenAPI's `nullable`.

import { Kind } from "../../../core/kind.js";
import { TYPE_KINDS } from "../../schema.js";
import type { Keyword } from "../keyword.js";

const listed = (type: unknown): unknown[] => (Array.isArray(type) ? [...type] : [type]);
const isType = (type: unknown): boolean =>
  listed(type).length > 0 && listed(type).every((name) => TYPE_KINDS.has(name));

export const TYPE: Keyword<{ kinds: number; isInteger: boolean }> = {
  read(from) {
    const type = from.get("type", "the name of a JSON type, or an array of such names", isType);
    const isNullable = from.boolean("nullable");
    if (type === undefined) return undefined;
    const names = listed(type);
    let kinds = isNullable ? Kind.Null : 0;
    for (const name of names) kinds |= TYPE_KINDS.get(name) as number;
    from.schema.types = kinds;
    from.schema.kinds &= kinds;
    return { kinds, isInteger: names.includes("integer") && !names.includes("number") };
  },
  // No node is made for a kind that the schema does not allow, so only integers need a check.
  kinds: ({ isInteger }) => (isInteger ? Kind.Number : 0),
  check(_, plan) {
    plan.numbers.isInteger = true;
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
