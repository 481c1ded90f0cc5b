// The formats of numbers that count unless the caller gives a codec for them.

import { isNumberText } from "../../../core/bytes/scan-number.js";
import { Kind } from "../../../core/kind.js";
import { exactNumber } from "../../../value/exact-number.js";
import { Conjunction } from "../../from/conjunction.js";
import type { NodePlan } from "../../from/node-plan.js";
import type { Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";

interface NumberFormat {
  /** The least and the greatest value, for a format of integers. */
  readonly range?: readonly [string, string];
  /** The type of all its values, where `parse` might give the other. */
  readonly type?: "bigint" | "number";
}

const FORMATS: ReadonlyMap<unknown, NumberFormat> = /* @__PURE__ */ new Map<unknown, NumberFormat>([
  ["int32", { range: ["-2147483648", "2147483647"] }],
  ["int64", { range: ["-9223372036854775808", "9223372036854775807"], type: "bigint" }],
  ["uint64", { range: ["0", "18446744073709551615"], type: "bigint" }],
  ["float", { type: "number" }],
  ["double", { type: "number" }],
]);

export const NUMBER_FORMAT: Keyword<NumberFormat> = {
  read(from) {
    const name = from.string("format");
    const format = from.reading.formats.has(name) ? undefined : FORMATS.get(name);
    if (format?.type) from.schema.converts = true;
    return format;
  },
  kinds: ({ range }) => (range ? Kind.Number | Kind.String : Kind.Number),
  check(formats, plan) {
    for (const format of new Set(formats)) addRules(format, plan);
    if (plan.kind !== Kind.String || !plan.all.isDeclared) return;
    // With the type "string", the format says that the string spells such an integer. It stays a string.
    const { numbers } = plan;
    plan.stringChecks.push((text) =>
      isNumberText(text) ? numbers.brokenBy(exactNumber(text))?.expected : "an integer in a string",
    );
  },
  // Its name is given back among the annotations, and a validator need not check it.
  spell: () => ({}),
  isLoosened: ({ range }) => range !== undefined,
};

/**
 * The conjunction of the schemas that several parents have for one string. A `type` in one of them must not
 * make the format of another count, since a test reads that one alone and must reach the same verdict.
 */
export function stringConjunction(schemas: readonly Schema[]): Conjunction {
  const all = Conjunction.of(Kind.String, schemas);
  if (schemas.length < 2 || !all.isDeclared) return all;
  return Conjunction.of(Kind.String, schemas.filter(hasFormat)).isDeclared ? all : all.undeclared();
}

function hasFormat(schema: Schema): boolean {
  const reached = new Set([schema]);
  for (const { parts } of reached) for (const part of parts) reached.add(part);
  return [...reached].some((it) => it.said(NUMBER_FORMAT).length > 0);
}

function addRules({ range, type }: NumberFormat, { numbers }: NodePlan): void {
  if (type === "bigint") numbers.isBigInt = true;
  if (type === "number") numbers.isDouble = true;
  if (!range) return;
  numbers.isInteger = true;
  numbers.addMinimum(exactNumber(range[0]), true);
  numbers.addMaximum(exactNumber(range[1]), true);
}
