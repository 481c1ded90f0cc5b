// Finding what tells the alternatives of a choice apart without trying them.

import type { Constant } from "../../codec/internal.js";
import { Kind, OPENERS } from "../../core/kind.js";
import { CONSTANTS, type Constants, constantsOf } from "../keywords/any/constants.js";
import { declaredNames, MEMBERS, memberMarks, memberSchemas } from "../keywords/objects/members.js";
import type { Choice, Schema } from "../schema.js";
import { Conjunction, commonKinds, eachKind } from "./conjunction.js";

/** A member that every alternative limits to some constants, so that its value rules alternatives out. */
export interface Tag {
  readonly name: string;
  /** The indexes of the alternatives that are left by each value. A number is its nearest double. */
  readonly left: ReadonlyMap<Constant, number[]>;
  /** Whether an object without the member is certainly invalid. */
  readonly isRequired: boolean;
}

/** The tag that leaves the fewest alternatives, if any leaves fewer than all. */
export function findTag(
  all: Conjunction,
  { alternatives, discriminator }: Choice,
): Tag | undefined {
  const variants = alternatives.map((it) => Conjunction.of(Kind.ObjectOpen, [it]));
  const members = variants.map(memberSchemas);
  const names = declaredNames(variants[0]);
  const shared = memberSchemas(all);
  let best: Tag | undefined;
  let fewest = alternatives.length;
  for (const name of new Set(discriminator ? [discriminator.tag, ...names] : names)) {
    // In writing, the value of a converted tag would not be the constant.
    if (shared(name).some((it) => it.formatKinds)) continue;
    const left = alternativesByValue(members, name);
    const most = [...(left?.values() ?? [])].reduce((a, { length }) => Math.max(a, length), 0);
    if (!left || most === 0 || most >= fewest) continue;
    const requires = (it: Conjunction): boolean =>
      it.every(MEMBERS).some(({ required }) => required.includes(name));
    const isExcused = [all, ...variants].some((it) => memberMarks(it)(name));
    best = { name, left, isRequired: !isExcused && (requires(all) || variants.every(requires)) };
    fewest = most;
    if (fewest === 1) break;
  }
  return best;
}

/** The values of the discriminator's tag that select each alternative. It is empty unless that selects. */
export function selectingTags({ discriminator }: Choice): Map<Schema, string[]> {
  const selected = new Map<Schema, string[]>();
  if (discriminator?.selectsIn === undefined) return selected;
  for (const [value, alternative] of discriminator.meant) {
    if (alternative.kinds & Kind.ObjectOpen)
      selected.set(alternative, [...(selected.get(alternative) ?? []), value]);
  }
  return selected;
}

/** Whether no value of the member that selects an alternative is allowed by another, so selecting changes nothing. */
export function selectsNoOther(choice: Choice, name: string): boolean {
  const selected = [...selectingTags(choice)];
  return choice.alternatives.every((alternative) => {
    if (!(alternative.kinds & Kind.ObjectOpen)) return true;
    const schemas = memberSchemas(Conjunction.of(Kind.ObjectOpen, [alternative]))(name);
    const values = schemas.some(({ mark }) => mark) ? undefined : possibleValues(schemas);
    const mayAllow = (value: string): boolean => !values || values.has(value);
    return selected.every(([other, tags]) => other === alternative || !tags.some(mayAllow));
  });
}

function alternativesByValue(
  members: ((name: string) => Schema[])[],
  name: string,
): Map<Constant, number[]> | undefined {
  const left = new Map<Constant, number[]>();
  for (const [index, schemasOf] of members.entries()) {
    const values = possibleValues(schemasOf(name));
    if (!values) return undefined;
    for (const value of values) {
      const indexes = left.get(value) ?? [];
      indexes.push(index);
      left.set(value, indexes);
    }
  }
  return left;
}

/** If these schemas accept only scalars from a list, that list. */
function possibleValues(schemas: Schema[]): Set<Constant> | undefined {
  const kinds = commonKinds(schemas);
  if (kinds & OPENERS || schemas.some((it) => it.formatKinds)) return undefined;
  const values = new Set<Constant>();
  for (const kind of eachKind(kinds)) {
    const constants =
      kind === Kind.Null ? [null] : constantsOf(Conjunction.of(kind, schemas))?.values();
    if (!constants) return undefined;
    for (const value of constants) {
      const tag = kind === Kind.Number ? Number(value) : (value as Constant);
      if (tag === Infinity || tag === -Infinity) return undefined;
      values.add(tag);
    }
  }
  return values;
}

/** The constants that a choice accepts, if each alternative only lists some, perhaps to give them titles. */
export function listedConstants(kind: number, choice: Choice): Constants | undefined {
  const accepted = new Map<string, unknown>();
  const repeated: string[] = [];
  for (const alternative of choice.alternatives) {
    const all = Conjunction.of(kind, [alternative]);
    const constants = constantsOf(all);
    if (!constants || !all.hasOnly(CONSTANTS)) return undefined;
    for (const [key, value] of constants) {
      if (accepted.has(key) && choice.keyword === "oneOf") repeated.push(key);
      accepted.set(key, value);
    }
  }
  for (const key of repeated) accepted.delete(key);
  return accepted;
}
