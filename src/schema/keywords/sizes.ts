// The least and the greatest size of a string, an array and an object.

import { counted } from "../../codec/internal.js";
import { Kind } from "../../core/kind.js";
import { toExact } from "../../value/exact-number.js";
import type { NodePlan } from "../from/node-plan.js";
import type { SchemaReader } from "../from/reading/schema-reader.js";
import type { Keyword } from "./keyword.js";

interface Sizes {
  readonly least: number | undefined;
  readonly most: number | undefined;
}

/** @param apply Is given the tightest limits of all the schemas. */
function sizeKeyword(
  minName: string,
  maxName: string,
  kind: number,
  apply: (plan: NodePlan, least: number, most: number) => void,
): Keyword<Sizes> {
  return {
    read(from) {
      const sizes = { least: readSize(from, minName), most: readSize(from, maxName) };
      return sizes.least === undefined && sizes.most === undefined ? undefined : sizes;
    },
    kinds: () => kind,
    check(all, plan) {
      const least = all.reduce((limit, it) => Math.max(limit, it.least ?? 0), 0);
      const most = all.reduce((limit, it) => Math.min(limit, it.most ?? Infinity), Infinity);
      if (least > 0 || most < Infinity) apply(plan, least, most);
    },
    spell: ({ least, most }) => ({
      ...(least !== undefined && { [minName]: least }),
      ...(most !== undefined && { [maxName]: most }),
    }),
    isLoosened: () => false,
  };
}

export function readSize(from: SchemaReader, name: string): number | undefined {
  const size = from.get(name, "an integer that is not negative", isSize);
  return size === undefined ? undefined : Math.min(Number(size), Number.MAX_VALUE);
}

function isSize(value: unknown): boolean {
  const number = toExact(value);
  return number !== undefined && number.sign >= 0 && number.exponent >= 0;
}

export const LENGTH: Keyword<Sizes> = /* @__PURE__ */ sizeKeyword(
  "minLength",
  "maxLength",
  Kind.String,
  (plan, minLength, maxLength) => Object.assign(plan.string, { minLength, maxLength }),
);

export const ITEM_COUNT: Keyword<Sizes> = /* @__PURE__ */ sizeKeyword(
  "minItems",
  "maxItems",
  Kind.ArrayOpen,
  (plan, minItems, maxItems) => Object.assign(plan.array, { minItems, maxItems }),
);

export const MEMBER_COUNT: Keyword<Sizes> = /* @__PURE__ */ sizeKeyword(
  "minProperties",
  "maxProperties",
  Kind.ObjectOpen,
  (plan, least, most) =>
    plan.valueChecks.push((members) => {
      const { length } = Object.keys(members as object);
      if (length < least) return `expected at least ${counted(least, "member")}, found ${length}`;
      if (length > most) return `expected at most ${counted(most, "member")}, found ${length}`;
      return undefined;
    }),
);
