// Generated forms of the loops of arrays and objects. Nothing else in the package generates JavaScript.
//
// In shared closures, one line of code meets every codec and every shape of object, so the engine
// can specialise none. A generated function meets one. It holds no rules of its own: it calls the
// same functions as the closure, and leaves tokens, errors and indentation to the closure.
//
// A name enters the source only through `quote`. The build may rename this package's properties, so
// the source spells none of them.
import { Field } from "../internal.js";
import { putBrackets, room } from "../typed/direct-writer.js";
import type { MemberFinder } from "../typed/member-finder.js";
import { hasMembers } from "../typed/members.js";
import { defineMember } from "../value/set-member.js";
import { Byte } from "../wire/byte.js";
import { type Codec, nodeOf, toCodec } from "./codec.js";
import type { Shape, Slot } from "./fields.js";
import type { Compiler, HotPaths, Node, Put, Take } from "./node.js";
import { addKept, ownValue, putKept, putLabel, takeUnknown } from "./object.js";
import { putNull } from "./scalars.js";
import { after, arrayLength, miss, objectEnd, type Taking } from "./taking.js";
import { isNullAt } from "./union.js";
import { isShallow, noteStep } from "./writing.js";

/** An engine does not optimise a function much longer than this many fields make it. */
const MAX_FIELDS = 200;
/** How many fields share one small integer, with a bit each for whether they have come. */
const BITS = 30;

/**
 * The same codec as generated functions, which are faster and give the same results and errors.
 * Where the host forbids `new Function`, the codec itself.
 */
export function compile<T>(codec: Codec<T>): Codec<T> {
  const node = nodeOf(codec, "codec");
  try {
    new Function("");
  } catch {
    return codec;
  }
  return toCodec(COMPILER.node(node));
}

const compiled = /* @__PURE__ */ new WeakMap<Node, Node>();

const COMPILER: Compiler = {
  node(plain) {
    const node = compiled.get(plain) ?? plain.remake?.(COMPILER) ?? plain;
    compiled.set(plain, node).set(node, node);
    return node;
  },
  array: (item, plain) => ({
    take: item.rule ? plain.take : generate<Take>((bind) => arrayTaker(bind, item)),
    put: generate<Put>((bind) => arrayPutter(bind, item, plain.put)),
  }),
  object(shape, plain): HotPaths {
    if (shape.slots.length > MAX_FIELDS) return plain;
    return {
      take: generate<Take>((bind) => objectTaker(bind, shape)),
      put: generate<Put>((bind) => objectPutter(bind, shape, plain.put)),
    };
  },
};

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
function taken(bind: Bind, { notNull, take }: Node): string {
  return notNull
    ? `(${bind(isNullAt)}(from, entry) ? null : ${taken(bind, notNull)})`
    : `${bind(take)}(from, entry)`;
}

/** An expression that writes `value` at `at`, as an item of a container at `depth`. */
function written(bind: Bind, { notNull, put }: Node): string {
  return notNull
    ? `(value === null ? ${bind(putNull)}(out, at) : ${written(bind, notNull)})`
    : `${bind(put)}(out, at, value, depth + 1)`;
}

function arrayTaker(bind: Bind, item: Node): string {
  return `function takeArray(from, opener) {
    const length = ${bind(arrayLength)}(from, opener);
    if (length === 0) return [];
    const values = new Array(length);
    for (let index = 0, entry = opener + ${Field.Words}; index < length; index++) {
      values[index] = ${taken(bind, item)};
      entry = ${bind(after)}(from, entry);
    }
    return values;
  }`;
}

function arrayPutter(bind: Bind, item: Node, plain: Put): string {
  return `function putArray(out, start, values, depth) {
    if (!${bind(isShallow)}(out, depth) || !Array.isArray(values)) return ${bind(plain)}(out, start, values, depth);
    let at = start, index = 0;
    try {
      for (const { length } = values; index < length; index++) {
        const value = values[index];
        ${bind(room)}(out, at, 1).setUint8(at++, ${Byte.Comma});
        at = ${written(bind, item)};
      }
    } catch (error) {
      throw ${bind(noteStep)}(out, error, values, index);
    }
    return ${bind(putBrackets)}(out, start, at, ${Byte.OpenBracket});
  }`;
}

function findMember(finder: MemberFinder, from: Taking, entry: number): number {
  return finder.findEntry(from.tape, entry);
}

function makeDefault(from: Taking, make: () => unknown): unknown {
  return from.call(make, undefined);
}

const flagsOf = (index: number): string => `seen${Math.floor(index / BITS)}`;
const bitOf = (index: number): number => 1 << (index % BITS);
const hasCome = (index: number): string => `(${flagsOf(index)} & ${bitOf(index)})`;

function objectTaker(bind: Bind, shape: Shape): string {
  const { slots } = shape;
  const each = (line: (slot: Slot, index: number) => string | false | undefined): string =>
    slots.map((slot, index) => line(slot, index) || "").join("");
  const unknown = `kept = ${bind(takeUnknown)}(from, entry - ${Field.Words}, ${bind(shape)}, kept);`;
  return `function takeObject(from, opener) {
    const end = ${bind(objectEnd)}(from, opener);
    let kept${each((_, index) => `, value${index}${index % BITS ? "" : `, ${flagsOf(index)} = 0`}`)};
    for (let entry = opener + ${Field.Words}; entry < end; entry = ${bind(after)}(from, entry)) {
      const index = ${bind(findMember)}(${bind(shape.finder)}, from, entry);
      entry += ${Field.Words};
      switch (index) {
        ${each(
          ({ node }, index) => `case ${index}:
            if ${hasCome(index)} ${bind(miss)}();
            ${flagsOf(index)} |= ${bitOf(index)};
            value${index} = ${taken(bind, node)};
            break;`,
        )}
        default: ${shape.unknown === "skip" ? "" : unknown}
      }
    }
    ${each(({ isRequired }, index) => isRequired && `if (!${hasCome(index)}) ${bind(miss)}();`)}
    ${each(({ make }, index) => make && `if (!${hasCome(index)}) value${index} = ${bind(makeDefault)}(from, ${bind(make)});`)}
    ${objectMaker(bind, slots)}
    return ${shape.unknown === "keep" ? `${bind(addKept)}(members, kept)` : "members"};
  }`;
}

/** Statements that make `members`: a literal up to the first field that may be absent, then the rest. */
function objectMaker(bind: Bind, slots: readonly Slot[]): string {
  const mayBeAbsent = ({ isRequired, make }: Slot): boolean => !isRequired && !make;
  const first = slots.findIndex(mayBeAbsent);
  const count = first < 0 ? slots.length : first;
  // In a literal, "__proto__" is an ordinary name only in brackets.
  const properties = slots
    .slice(0, count)
    .map(
      ({ key }, index) => `${key === "__proto__" ? `[${quote(key)}]` : quote(key)}: value${index}`,
    );
  const rest = slots.map((slot, index) => {
    const store = slot.isInherited
      ? `${bind(defineMember)}(members, ${quote(slot.key)}, value${index});`
      : `members[${quote(slot.key)}] = value${index};`;
    return mayBeAbsent(slot) ? `if ${hasCome(index)} ${store}` : store;
  });
  return `const members = { ${properties} }; ${rest.slice(count).join("")}`;
}

function objectPutter(bind: Bind, shape: Shape, plain: Put): string {
  const fields = shape.slots.map(
    (slot, index) => `
      index = ${index};
      value = ${slot.isInherited ? `${bind(ownValue)}(members, ${quote(slot.key)})` : `members[${quote(slot.key)}]`};
      ${slot.isRequired ? "" : "if (value !== undefined)"} {
        ${labelPutter(bind, slot)}
        at = ${written(bind, slot.node)};
      }`,
  );
  // The first test of the value settles the usual case, with what the engine knows of this codec alone.
  return `function putObject(out, start, members, depth) {
    const isObject = members?.constructor === Object || ${bind(hasMembers)}(members);
    if (!isObject || !${bind(isShallow)}(out, depth)) return ${bind(plain)}(out, start, members, depth);
    let at = start, index, value, view;
    try {${fields.join("")}
    } catch (error) {
      throw ${bind(noteStep)}(out, error, members, ${bind(shape.slots.map(({ name }) => name))}[index]);
    }
    ${shape.unknown === "keep" ? `at = ${bind(putKept)}(out, at, members, depth + 1, ${bind(shape)});` : ""}
    return ${bind(putBrackets)}(out, start, at, ${Byte.OpenBrace});
  }`;
}

function labelPutter(bind: Bind, slot: Slot): string {
  if (!slot.label) return `at = ${bind(putLabel)}(out, at, ${bind(slot)}, depth + 1);`;
  const { words, size } = slot.label;
  const stores = words.map(
    (word, index) => `view.setFloat64(at + ${8 * index}, ${bind(word)}, true);`,
  );
  return `view = ${bind(room)}(out, at, ${size}); ${stores.join("")} at += ${size};`;
}
