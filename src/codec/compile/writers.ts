// The source of the generated functions that write arrays and objects.

import { Byte } from "../../core/bytes/byte.js";
import { Room } from "../../core/bytes/write-number.js";
import { hasMembers } from "../../shared/members.js";
import type { Put } from "../../shared/writing/direct-writer.js";
import { putLabel, putNull } from "../../shared/writing/put-tokens.js";
import { bareDefinition, type Node, type ResolvedField, type Shape } from "../node.js";
import { ownValue, putKept } from "../objects/write-object.js";
import { type Bind, quote } from "./generate.js";

/** An expression that writes `value` at `at`, as an item at `depth` + 1. `view` must have `Room.Number`. */
function putExpression(bind: Bind, node: Node, key: string): string {
  const { put, putShort } = node;
  if (putShort) return `${bind(putShort)}(view, at, value, out)`;
  const definition = bareDefinition(node);
  return definition.kind === "nullable"
    ? `(value === null ? ${bind(putNull)}(out, at) : ${putExpression(bind, definition.inner, key)})`
    : `${bind(put)}(out, at, value, depth + 1, ${key})`;
}

/**
 * Statements that make room and set `view`. They are spelt out, since an engine stops inlining calls
 * partway through a long function.
 */
function makeRoom(size: number): string {
  return `if (at + ${size} > layout.capacity) layout.reserve(at + ${size}); view = layout.view;`;
}

export function arrayPutter(bind: Bind, item: Node, plain: Put): string {
  return `function putArray(out, start, values, depth) {
    if (depth >= out.compactLimit || !Array.isArray(values)) return ${bind(plain)}(out, start, values, depth);
    const { layout } = out;
    let at = start, index = 0, view;
    try {
      for (const { length } = values; index < length; index++) {
        const value = values[index];
        ${makeRoom(1 + Room.Number)}
        view.setUint8(at++, ${Byte.Comma});
        at = ${putExpression(bind, item, "index")};
      }
    } catch (error) {
      throw out.noteStep(error, values, index);
    }
    return out.close(start, at, depth, ${Byte.OpenBracket});
  }`;
}

export function objectPutter(bind: Bind, shape: Shape, plain: Put): string {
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
    if (!isObject${shape.unknown === "keep" ? " || members.toJSON !== undefined" : ""} || depth >= out.compactLimit) return ${bind(plain)}(out, start, members, depth);
    const { layout } = out;
    let at = start, index, value, view;
    try {${fields.join("")}
    } catch (error) {
      throw out.noteStep(error, members, ${bind(shape.fields.map(({ name }) => name))}[index]);
    }
    ${shape.unknown === "keep" ? keptPutter(bind, shape) : ""}
    return out.close(start, at, depth, ${Byte.OpenBrace});
  }`;
}

/**
 * Statements that write the members that are kept. Most objects have none, and their names come in the
 * order of the fields, so a quick look at the names comes first.
 */
function keptPutter(bind: Bind, shape: Shape): string {
  const put = `at = ${bind(putKept)}(out, at, members, depth + 1, ${bind(shape)});`;
  if (shape.fields.some(({ key, name }) => key !== name)) return put;
  return `let mayKeep = false;
    index = -1;
    for (const name in members) {
      index = ${bind(shape.finder)}.find(name, index);
      if (index < 0) { mayKeep = true; break; }
    }
    if (mayKeep) ${put}`;
}

/** Statements that write what goes before a field's value, and leave `view` with room for a short one. */
function labelPutter(bind: Bind, field: ResolvedField): string {
  if (!field.label) {
    return `at = ${bind(putLabel)}(out, at, ${bind(field)}, depth + 1);
      ${makeRoom(Room.Number)}`;
  }
  const { words, size } = field.label;
  const stores = words.map((word, index) => `view.setFloat64(at + ${8 * index}, ${word}, true);`);
  return `${makeRoom(size + Room.Number)} ${stores.join("")} at += ${size};`;
}
