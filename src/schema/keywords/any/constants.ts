// `enum` and `const`.

import { type Constant, kindOf, listOf, type Node, refineNode } from "../../../codec/internal.js";
import { printable } from "../../../core/arguments.js";
import { Kind, OPENERS, VALUE_START } from "../../../core/kind.js";
import { numberKey, toExact } from "../../../value/exact-number.js";
import { parse } from "../../../value/parse.js";
import { stringify } from "../../../value/stringify.js";
import { asWritten } from "../../from/comparing/as-written.js";
import { equalityKey, ValueList } from "../../from/comparing/equality.js";
import type { Conjunction } from "../../from/conjunction.js";
import { ANY_OUTPUT } from "../../from/node-plan.js";
import type { NumberRules } from "../../from/numbers/number-rules.js";
import type { SchemaReader } from "../../from/reading/schema-reader.js";
import { plainCopy } from "../../to/describer.js";
import type { Keyword } from "../keyword.js";

/** The values that are allowed, by their `equalityKey`. */
export type Constants = Map<string, unknown>;

export const CONSTANTS: Keyword<Constants> = {
  read(from) {
    const listed = from.get<unknown[]>("enum", "an array", Array.isArray);
    let constants = listed && new Map(Array.from(listed, (it) => readConstant(from, "enum", it)));
    if (from.source.const !== undefined) {
      const [key, value] = readConstant(from, "const", from.source.const);
      constants = new Map(!constants || constants.has(key) ? [[key, value]] : []);
    }
    if (!constants) return undefined;
    from.schema.kinds &= Array.from(constants.values(), kindOf).reduce((a, b) => a | b, 0);
    return constants;
  },
  kinds: () => VALUE_START,
  check(_, plan) {
    const constants = constantsOf(plan.all) as Constants;
    if (constants.size === 0) plan.isImpossible = true;
    else if (plan.kind & OPENERS) plan.tests.push(containerTest([...constants.values()]));
    else if (plan.kind === Kind.Number) addNumbers(constants, plan.numbers);
    else plan.constants = [...constants.values()] as Constant[];
  },
  spell: (constants, to) =>
    constants.size === 0 ? to.never() : { enum: plainCopy([...constants.values()]) },
  // Numbers are spelt as doubles, in which two constants may become one.
  isLoosened: (constants) => [...constants].some(([key, it]) => equalityKey(plainCopy(it)) !== key),
};

/** The values of its kind that every `enum` and `const` of a conjunction allows, if it has any of those. */
export function constantsOf(all: Conjunction): Constants | undefined {
  const [first, ...others] = all.every(CONSTANTS);
  const isAllowed = ([key, value]: [string, unknown]): boolean =>
    kindOf(value) === all.kind && others.every((other) => other.has(key));
  return first && new Map([...first].filter(isAllowed));
}

function readConstant(from: SchemaReader, name: string, given: unknown): [string, unknown] {
  const value = copyJson(given);
  if (value === undefined) from.fail(name, `"${name}" must hold only JSON values`);
  return [equalityKey(value), value];
}

/** A value with the same JSON, that its owner cannot change. It is `undefined` if there is no JSON. */
function copyJson(value: unknown): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean" || toExact(value))
    return value;
  try {
    return parse(stringify(value, ANY_OUTPUT), { ...ANY_OUTPUT, numbers: "raw", wasm: false });
  } catch {
    return undefined;
  }
}

function addNumbers(constants: Constants, rules: NumberRules): void {
  const values = [...constants.values()];
  const doubles = new Set(values.map(Number).filter((it) => constants.has(equalityKey(it))));
  rules.isListed = true;
  rules.add({
    expected: listOf(values, (it) => printable(String(it))),
    test: (number) => constants.has(numberKey(number)),
    surelyAllows: (double) => doubles.has(double),
  });
}

function containerTest(values: unknown[]): Node {
  const others = values.length > 1 ? ' or another value of the "enum"' : "";
  const reason = `expected ${printable(stringify(values[0], ANY_OUTPUT))}${others}`;
  const allowed = new ValueList();
  for (const value of values) allowed.push(value);
  return refineNode(asWritten(), (value) => (allowed.indexOf(value) >= 0 ? undefined : reason));
}
