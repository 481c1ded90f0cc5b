// Reading the members of an object codec, as tokens and from the tape.

import { describe } from "../../core/arguments.js";
import type { Token } from "../../core/index.js";
import { Entry, entryAfter, entryName } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { Members } from "../../shared/members.js";
import { defineMember, setMember } from "../../shared/reading/set-member.js";
import { noteWideObject, Wide } from "../../shared/reading/wide-objects.js";
import { ANY_VALUE } from "../any-value.js";
import type { Node, ResolvedField, Shape } from "../node.js";
import type { OnName } from "../reading/read-task.js";
import { miss, objectEnd, type TapeReader } from "../reading/tape-reader.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";
import type { Action } from "../reading/user-calls.js";
import { didYouMean } from "../wording.js";
import { DROPPED, nodeToRead, refuseName } from "./kept-by-name.js";

/** The value of a field whose member has not come. `undefined` would not do, as a `transform` may give it. */
const ABSENT: unique symbol = /* @__PURE__ */ Symbol();

export function blankValues({ fields }: Shape): unknown[] {
  return fields.map(() => ABSENT);
}

/** Reads the members that are left of an open object. `values` has one item for each field. */
export function* readMembers(
  reader: TokenReader,
  opener: Token,
  shape: Shape,
  values: unknown[],
  onName?: OnName,
): ReadTask {
  const { decoder, errorCount } = reader;
  const { fields, finder } = shape;
  let kept: Map<string, unknown> | undefined;
  let previous = -1;
  while (decoder.next() === Kind.Name) {
    const name = decoder.lastText() as string;
    onName?.(name);
    const index = finder.find(name, previous);
    if (index >= 0 && values[index] === ABSENT) {
      const value = fields[index].node.read(reader);
      values[index] = value === PENDING ? yield value : value;
      previous = index;
      continue;
    }
    const node = keptNode(reader, shape, name, index >= 0);
    if (node && shape.names?.read(reader) === PENDING) yield PENDING;
    if (node && node !== DROPPED) {
      const value = node.read(reader);
      kept = (kept ?? new Map()).set(name, value === PENDING ? yield value : value);
    } else {
      reader.skip();
    }
  }
  if (firstMissing(fields, values)) refuseMissing(reader, opener, fields, values);
  if (reader.errorCount > errorCount) return undefined;
  return assemble(reader, opener, fields, values, kept);
}

/**
 * The node of the member whose name has just been read, and which is no field or repeats one. There is
 * none if the member is skipped, or has been reported here. Its value is left unread.
 */
export function keptNode(
  reader: TokenReader,
  shape: Shape,
  name: string,
  isField: boolean,
): Node | undefined {
  if (isField || shape.unknown !== "keep" || shape.keys.has(name)) {
    if (!isField) reader.survey?.noteIgnored(reader.decoder.last());
    if (isField || shape.unknown !== "skip") refuseMember(reader, shape, name, isField);
    return undefined;
  }
  const { byName, rest = ANY_VALUE } = shape;
  const node = byName ? nodeToRead(reader, byName) : rest;
  if (!node || node.definition.kind === "unknown")
    reader.survey?.noteIgnored(reader.decoder.last());
  if (byName && !node) refuseName(reader, byName);
  return node;
}

function refuseMember(reader: TokenReader, shape: Shape, name: string, isField: boolean): void {
  const token = reader.decoder.last();
  const shown = describe(name);
  if (isField) reader.refuse(token, `duplicate name ${shown}`, "duplicate-name");
  else if (shape.unknown === "reject") {
    const names = reader.makesErrors ? shape.fields.map((field) => field.name) : [];
    reader.refuse(token, `unknown member ${shown}${didYouMean(name, names)}`);
  } else reader.refuse(token, `cannot keep ${shown}: a renamed field has that key`);
}

function refuseMissing(
  reader: TokenReader,
  opener: Token,
  fields: readonly ResolvedField[],
  values: unknown[],
): void {
  fields.forEach(({ name, isRequired }, index) => {
    if (!isRequired || values[index] !== ABSENT) return;
    reader.survey?.noteMissing(opener);
    reader.report(() => opener.missing(name, `missing field ${describe(name)}`));
  });
}

export function takeObject(
  from: TapeReader,
  opener: number,
  shape: Shape,
  values: unknown[],
): Members {
  const { fields, finder } = shape;
  const end = objectEnd(from, opener);
  let kept: Map<string, unknown> | undefined;
  for (
    let entry = opener + Entry.Words;
    entry < end;
    entry = entryAfter(from.words, entry + Entry.Words)
  ) {
    const index = finder.findEntry(from.tape, entry);
    if (index < 0) kept = takeUnknown(from, entry, shape, kept);
    else if (values[index] !== ABSENT) miss();
    else values[index] = fields[index].node.take(from, entry + Entry.Words);
  }
  return firstMissing(fields, values) ? miss() : assemble(from, opener, fields, values, kept);
}

/** Deals with a member on the tape that is not one of the fields. Returns the members that are kept so far. */
export function takeUnknown(
  from: TapeReader,
  entry: number,
  shape: Shape,
  kept: Map<string, unknown> | undefined,
): Map<string, unknown> | undefined {
  if (shape.unknown === "skip") return undefined;
  const name = entryName(from.tape, entry);
  if (shape.unknown === "reject" || shape.keys.has(name)) miss();
  shape.names?.take(from, entry);
  const node = shape.byName ? (shape.byName.nodeFor(name) ?? miss()) : (shape.rest ?? ANY_VALUE);
  if (node === DROPPED) return kept;
  return (kept ?? new Map()).set(name, node.take(from, entry + Entry.Words));
}

function firstMissing(
  fields: readonly ResolvedField[],
  values: unknown[],
): ResolvedField | undefined {
  for (let index = 0; index < fields.length; index++) {
    if (values[index] === ABSENT && fields[index].isRequired) return fields[index];
  }
  return undefined;
}

/** Makes the object: its fields in the order declared, and then the members that are kept. */
function assemble<Opener>(
  reader: { makeDefault(make: Action, opener: Opener): unknown },
  opener: Opener,
  fields: readonly ResolvedField[],
  values: unknown[],
  kept: Map<string, unknown> | undefined,
): Members {
  const members: Members = {};
  let count = 0;
  // A hash of which fields are present, by which `noteWideObject` tells one shape from another.
  let hash = 0;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    let value = values[index];
    if (value === ABSENT) {
      if (field.makeDefault === undefined) continue;
      value = reader.makeDefault(field.makeDefault, opener);
    }
    if (field.isInherited) defineMember(members, field.key, value);
    else members[field.key] = value;
    count++;
    hash = Math.imul(hash + index + 1, 0x9e3779b1);
  }
  if (count >= Wide.MinMembers && count <= Wide.MaxMembers) noteWideObject(members, hash);
  return addKept(members, kept);
}

export function addKept(members: Members, kept: Map<string, unknown> | undefined): Members {
  if (kept) for (const [name, value] of kept) setMember(members, name, value);
  return members;
}
