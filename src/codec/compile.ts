// Generated forms of the loops of arrays and objects. Nothing else in the package generates JavaScript.
//
// All plain codecs run the same lines of code, so the engine cannot specialise those for any one
// shape of object. A generated function serves one codec, and can be specialised. It holds no rules
// of its own: it calls the same helpers as the plain codec, and leaves tokens, errors, indentation
// and deep values to that.
//
// A name enters the source only through `quote`.

import { Byte } from "../core/bytes/byte.js";
import { Room } from "../core/bytes/write-number.js";
import { Entry } from "../core/internal.js";
import { hasMembers } from "../shared/members.js";
import { defineMember } from "../shared/reading/set-member.js";
import type { Put } from "../shared/writing/direct-writer.js";
import { putLabel, putNull, room } from "../shared/writing/put-tokens.js";
import { type Codec, nodeOf, toCodec } from "./codec.js";
import type { Compiler, HotPaths, Node, ResolvedField, Shape } from "./node.js";
import { addKept, takeUnknown } from "./read-object.js";
import { arrayLength, entryAfter, miss, objectEnd, type Take } from "./tape-reader.js";
import { isNullAt } from "./union.js";
import { ownValue, putKept } from "./write-object.js";

/** With more fields, the function would be too long for an engine to optimise. */
const MAX_FIELDS = 200;
/** With more fields than this after an object's literal, a constructor is faster. */
const MAX_STORES_AFTER_LITERAL = 6;
/** How many fields share one small integer, with a bit each for whether they have come. */
const BITS = 30;

/**
 * The same codec as generated functions, which are faster and give the same results and errors.
 * Where the host forbids `new Function`, the codec itself.
 */
export function compile<T>(codec: Codec<T>): Codec<T> {
  const node = nodeOf(codec, "codec");
  return canGenerate() ? toCodec(compileNode(node)) : codec;
}

/** The answer can change: workerd allows generating only while a Worker starts. */
function canGenerate(): boolean {
  try {
    new Function("");
    return true;
  } catch {
    return false;
  }
}

const compiled = /* @__PURE__ */ new WeakMap<Node, Node>();

function compileNode(plain: Node): Node {
  // Were this object at the top level, webpack would count `new Function` as used by every codec.
  const compiler: Compiler = { node: compileNode, array: compileArray, object: compileObject };
  const node = compiled.get(plain) ?? plain.compileWith?.(compiler) ?? plain;
  compiled.set(plain, node).set(node, node);
  return node;
}

// What is inside a lazy codec is compiled at its first use, so these two ask the host again.

function compileArray(item: Node, plain: HotPaths): HotPaths {
  if (!canGenerate()) return plain;
  return {
    take: item.numberRule ? plain.take : generate<Take>((bind) => arrayTaker(bind, item)),
    put: generate<Put>((bind) => arrayPutter(bind, item, plain.put)),
  };
}

function compileObject(shape: Shape, plain: HotPaths): HotPaths {
  if (shape.fields.length > MAX_FIELDS || !canGenerate()) return plain;
  return {
    take: generate<Take>((bind) => objectTaker(bind, shape)),
    put: generate<Put>((bind) => objectPutter(bind, shape, plain.put)),
  };
}

/** Gives the identifier by which generated code knows a value. */
type Bind = (value: unknown) => string;

let serial = 0;

function generate<F>(write: (bind: Bind) => string): F {
  const bound = new Map<unknown, string>();
  const source = write((value) => {
    if (!bound.has(value)) bound.set(value, `$${bound.size}`);
    return bound.get(value) as string;
  });
  // Functions with the same source would share what the engine learns of them, so each has a number.
  serial += 1;
  const body = `"use strict"; const [${[...bound.values()]}] = bound; return ${source} // ${serial}`;
  return new Function("bound", body)([...bound.keys()]);
}

const quote: (name: string) => string = JSON.stringify;

/** An expression for the value at `entry`. */
function takeExpression(bind: Bind, { notNull, take }: Node): string {
  return notNull
    ? `(${bind(isNullAt)}(from, entry) ? null : ${takeExpression(bind, notNull)})`
    : `${bind(take)}(from, entry)`;
}

/** An expression that writes `value` at `at`, as an item at `depth` + 1. `view` must have `Room.Number`. */
function putExpression(bind: Bind, { notNull, put, putShort }: Node, key: string): string {
  if (putShort) return `${bind(putShort)}(view, at, value, out)`;
  return notNull
    ? `(value === null ? ${bind(putNull)}(out, at) : ${putExpression(bind, notNull, key)})`
    : `${bind(put)}(out, at, value, depth + 1, ${key})`;
}

function arrayTaker(bind: Bind, item: Node): string {
  return `function takeArray(from, opener) {
    const length = ${bind(arrayLength)}(from, opener);
    if (length === 0) return [];
    const values = new Array(length);
    for (let index = 0, entry = opener + ${Entry.Words}; index < length; index++) {
      values[index] = ${takeExpression(bind, item)};
      entry = ${bind(entryAfter)}(from, entry);
    }
    return values;
  }`;
}

function arrayPutter(bind: Bind, item: Node, plain: Put): string {
  return `function putArray(out, start, values, depth) {
    if (depth >= out.compactLimit || !Array.isArray(values)) return ${bind(plain)}(out, start, values, depth);
    let at = start, index = 0;
    try {
      for (const { length } = values; index < length; index++) {
        const value = values[index];
        const view = ${bind(room)}(out, at, ${1 + Room.Number});
        view.setUint8(at++, ${Byte.Comma});
        at = ${putExpression(bind, item, "index")};
      }
    } catch (error) {
      throw out.noteStep(error, values, index);
    }
    return out.close(start, at, depth, ${Byte.OpenBracket});
  }`;
}

const flagsOf = (index: number): string => `seen${Math.floor(index / BITS)}`;
const bitOf = (index: number): number => 1 << (index % BITS);
const hasCome = (index: number): string => `(${flagsOf(index)} & ${bitOf(index)})`;

function objectTaker(bind: Bind, shape: Shape): string {
  const { fields } = shape;
  const each = (
    line: (field: ResolvedField, index: number) => string | false | undefined,
  ): string => fields.map((field, index) => line(field, index) || "").join("");
  const unknown = `kept = ${bind(takeUnknown)}(from, entry - ${Entry.Words}, ${bind(shape)}, kept);`;
  const body = `
    const end = ${bind(objectEnd)}(from, opener);
    let kept${each((_, index) => `, value${index}${index % BITS ? "" : `, ${flagsOf(index)} = 0`}`)};
    for (let entry = opener + ${Entry.Words}; entry < end; entry = ${bind(entryAfter)}(from, entry)) {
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
    ${each(({ makeDefault }, index) => makeDefault && `if (!${hasCome(index)}) value${index} = from.call(${bind(makeDefault)}, undefined);`)}`;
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

function objectPutter(bind: Bind, shape: Shape, plain: Put): string {
  const fields = shape.fields.map(
    (field, index) => `
      index = ${index};
      value = ${field.isInherited ? `${bind(ownValue)}(members, ${quote(field.key)})` : `members[${quote(field.key)}]`};
      ${field.isRequired ? "" : "if (value !== undefined)"} {
        ${labelPutter(bind, field)}
        at = ${putExpression(bind, field.node, quote(field.name))};
      }`,
  );
  // `hasMembers` tests the constructor too, but here the engine can specialise that test.
  return `function putObject(out, start, members, depth) {
    const isObject = members?.constructor === Object || ${bind(hasMembers)}(members);
    if (!isObject || depth >= out.compactLimit) return ${bind(plain)}(out, start, members, depth);
    let at = start, index, value, view;
    try {${fields.join("")}
    } catch (error) {
      throw out.noteStep(error, members, ${bind(shape.fields.map(({ name }) => name))}[index]);
    }
    ${shape.unknown === "keep" ? `at = ${bind(putKept)}(out, at, members, depth + 1, ${bind(shape)});` : ""}
    return out.close(start, at, depth, ${Byte.OpenBrace});
  }`;
}

/** Statements that write what goes before a field's value, and leave `view` with room for a short one. */
function labelPutter(bind: Bind, field: ResolvedField): string {
  if (!field.label) {
    return `at = ${bind(putLabel)}(out, at, ${bind(field)}, depth + 1);
      view = ${bind(room)}(out, at, ${Room.Number});`;
  }
  const { words, size } = field.label;
  const stores = words.map(
    (word, index) => `view.setFloat64(at + ${8 * index}, ${bind(word)}, true);`,
  );
  return `view = ${bind(room)}(out, at, ${size + Room.Number}); ${stores.join("")} at += ${size};`;
}
