// The source of the generated functions that read arrays and objects from the tape.

import { Entry, entryAfter } from "../../core/internal.js";
import { defineMember } from "../../shared/reading/set-member.js";
import { isNullAt } from "../choices/union.js";
import { bareDefinition, type Node, type ResolvedField, type Shape } from "../node.js";
import { addKept, takeUnknown } from "../objects/read-object.js";
import { arrayLength, miss, objectEnd } from "../reading/tape-reader.js";
import { type Bind, quote } from "./generate.js";

/** With more fields than this after an object's literal, a constructor is faster. */
const MAX_STORES_AFTER_LITERAL = 6;
/** How many fields share one small integer, with a bit each for whether they have come. */
const BITS = 30;

/** An expression for the value at `entry`. */
function takeExpression(bind: Bind, node: Node): string {
  const definition = bareDefinition(node);
  return definition.kind === "nullable"
    ? `(${bind(isNullAt)}(from, entry) ? null : ${takeExpression(bind, definition.inner)})`
    : `${bind(node.take)}(from, entry)`;
}

export function arrayTaker(bind: Bind, item: Node): string {
  return `function takeArray(from, opener) {
    const length = ${bind(arrayLength)}(from, opener);
    if (length === 0) return [];
    const values = new Array(length);
    for (let index = 0, entry = opener + ${Entry.Words}; index < length; index++) {
      values[index] = ${takeExpression(bind, item)};
      entry = ${bind(entryAfter)}(from.words, entry);
    }
    return values;
  }`;
}

const flagsOf = (index: number): string => `seen${Math.floor(index / BITS)}`;
const bitOf = (index: number): number => 1 << (index % BITS);
const hasCome = (index: number): string => `(${flagsOf(index)} & ${bitOf(index)})`;

export function objectTaker(bind: Bind, shape: Shape): string {
  const { fields } = shape;
  const each = (
    line: (field: ResolvedField, index: number) => string | false | undefined,
  ): string => fields.map((field, index) => line(field, index) || "").join("");
  const unknown = `kept = ${bind(takeUnknown)}(from, entry - ${Entry.Words}, ${bind(shape)}, kept);`;
  const body = `
    const end = ${bind(objectEnd)}(from, opener);
    let kept${each((_, index) => `, value${index}${index % BITS ? "" : `, ${flagsOf(index)} = 0`}`)};
    for (let entry = opener + ${Entry.Words}; entry < end; entry = ${bind(entryAfter)}(from.words, entry)) {
      const index = ${bind(shape.finder)}.findEntry(from.tape, entry);
      entry += ${Entry.Words};
      switch (index) {
        ${each(
          ({ node }, index) => `case ${index}:
            if ${hasCome(index)} ${bind(miss)}();
            ${flagsOf(index)} |= ${bitOf(index)};
            value${index} = ${takeExpression(bind, node)};
            break;`,
        )}
        default: ${shape.unknown === "skip" ? "" : unknown}
      }
    }
    ${each(({ isRequired }, index) => isRequired && `if (!${hasCome(index)}) ${bind(miss)}();`)}
    ${each(({ makeDefault }, index) => makeDefault && `if (!${hasCome(index)}) value${index} = from.makeDefault(${bind(makeDefault)}, opener);`)}`;
  return withResult(bind, shape, body);
}

/**
 * Completes a `Take` whose `body` has read the values of the fields.
 *
 * An object literal is fastest, but it can hold only the fields before the first that may be absent,
 * and V8 grows the object again and again for the rest. If those are many, a constructor makes the
 * object, which then has room for all from the start. Its prototype is still `Object.prototype`.
 */
function withResult(bind: Bind, shape: Shape, body: string): string {
  const { fields } = shape;
  const firstOptional = fields.findIndex(mayBeAbsent);
  const count = firstOptional < 0 ? fields.length : firstOptional;
  const storesFrom = (first: number, target: string): string =>
    fields
      .slice(first)
      .map((field, index) => fieldStore(bind, target, field, first + index))
      .join("") + (shape.unknown === "keep" ? `${bind(addKept)}(${target}, kept);` : "");
  if (fields.length - count > MAX_STORES_AFTER_LITERAL) {
    return `((Members) => {
      Members.prototype = Object.prototype;
      return (from, opener) => new Members(from, opener);
    })(function (from, opener) { ${body} ${storesFrom(0, "this")} })`;
  }
  // In a literal, "__proto__" is an ordinary name only in brackets.
  const properties = fields
    .slice(0, count)
    .map(
      ({ key }, index) => `${key === "__proto__" ? `[${quote(key)}]` : quote(key)}: value${index}`,
    );
  return `function takeObject(from, opener) {
    ${body}
    const members = { ${properties} };
    ${storesFrom(count, "members")}
    return members;
  }`;
}

function mayBeAbsent({ isRequired, makeDefault }: ResolvedField): boolean {
  return !isRequired && !makeDefault;
}

function fieldStore(bind: Bind, target: string, field: ResolvedField, index: number): string {
  const store = field.isInherited
    ? `${bind(defineMember)}(${target}, ${quote(field.key)}, value${index});`
    : `${target}[${quote(field.key)}] = value${index};`;
  return mayBeAbsent(field) ? `if ${hasCome(index)} ${store}` : store;
}
