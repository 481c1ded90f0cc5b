// The formats of numbers that count unless the caller gives a codec for them.

import { isNumberText } from "../../../core/bytes/scan-number.js";
import { Kind } from "../../../core/kind.js";
import { exactNumber } from "../../../value/exact-number.js";
import type { NodePlan } from "../../from/node-plan.js";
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

function addRules({ range, type }: NumberFormat, { numbers }: NodePlan): void {
  if (type === "bigint") numbers.isBigInt = true;
  if (type === "number") numbers.isDouble = true;
  if (!range) return;
  numbers.isInteger = true;
  numbers.addMinimum(exactNumber(range[0]), true);
  numbers.addMaximum(exactNumber(range[1]), true);
}
