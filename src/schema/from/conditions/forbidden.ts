// The errors for a value that passes the test of a `not`, or of a condition whose branch is `false`.

import { describeToken, miss, type Node, type TokenReader } from "../../../codec/internal.js";
import { describe, printable } from "../../../core/arguments.js";
import type { Token } from "../../../core/index.js";
import { Kind, OPENERS } from "../../../core/kind.js";
import { CONSTANTS } from "../../keywords/any/constants.js";
import {
  declaredNames,
  MEMBERS,
  matchesAny,
  memberSchemas,
} from "../../keywords/objects/members.js";
import { PATTERN } from "../../keywords/scalars/pattern.js";
import { type Schema, TYPE_KINDS } from "../../schema.js";
import { Conjunction } from "../conjunction.js";
import { checkingNode } from "./verdicts.js";

/** The name of a member, and the first token of its value. */
export interface Member {
  readonly name: Token;
  readonly value: Token;
}

type Fault = [place: Token, reason: string];

/** Refuses every value, once for each of the tests, all of which it has passed. */
export function forbiddingNode(tests: Conjunction[]): Node {
  return checkingNode({
    read(reader) {
      if (reader.isTrying) miss();
      const first = reader.decoder.peek();
      const members = first.kind === Kind.ObjectOpen ? readMembers(reader) : undefined;
      reader.passValue(first);
      const faults = tests.map((test): Fault => {
        return (members && memberFault(test, members)) ?? [first, valueReason(test, first)];
      });
      const distinct = new Map(faults.map((it) => [`${it[0].pos} ${it[1]}`, it]));
      for (const [place, reason] of distinct.values()) reader.refuse(place, reason);
    },
    take: miss,
  });
}

/** Passes the object that comes next, and gives its members by name. */
export function readMembers(reader: TokenReader): Map<string, Member> {
  const { decoder } = reader;
  const members = new Map<string, Member>();
  decoder.next();
  while (decoder.next() === Kind.Name) {
    const name = decoder.last();
    members.set(name.name(), { name, value: decoder.peek() });
    reader.skip();
  }
  return members;
}

/** Blames the last of the members that a test speaks of, if the object has any. */
function memberFault(test: Conjunction, members: Map<string, Member>): Fault | undefined {
  // Of a choice, only an alternative that finds all its members can be the one that has passed.
  const inChoices = test.choices
    .flatMap(({ alternatives }) => alternatives.map((it) => requiredBy(test.blank().and([it]))))
    .filter((required) => required.every((name) => members.has(name)));
  const named = new Set([...declaredNames(test), ...requiredBy(test), ...inChoices.flat()]);
  const patterns = test.every(MEMBERS).flatMap((it) => it.patterns);
  const names = [...members.keys()].filter((it) => named.has(it) || matchesAny(patterns, it));
  const last = names.pop();
  if (last === undefined) return undefined;
  const schemasOf = memberSchemas(test);
  const conjunctionOf = (name: string): Conjunction =>
    Conjunction.of((members.get(name) as Member).value.kind, schemasOf(name));
  /** A member as the test sees it: with its value if that is a constant, or by its name alone. */
  const phrase = (name: string): string => {
    const { value } = members.get(name) as Member;
    const all = conjunctionOf(name);
    if (isConstant(all, value)) return `${describe(name)}: ${describeToken(value)}`;
    return `${schemasOf(name).every(allowsAll) ? "member" : "this value of"} ${describe(name)}`;
  };
  const others = names.filter((it) => named.has(it)).map(phrase);
  const where = others.length > 0 ? `together with ${others.join(" and ")}` : "here";
  return [(members.get(last) as Member).name, `${phrase(last)} is not allowed ${where}`];
}

function requiredBy(all: Conjunction): string[] {
  return all.every(MEMBERS).flatMap(({ required }) => required);
}

function allowsAll({ statements, source }: Schema): boolean {
  return statements.length === 0 && source !== false;
}

/** Only a value that the schema itself lists is quoted, since any other may be a secret. */
function isConstant(test: Conjunction, token: Token): boolean {
  return !(token.kind & OPENERS) && test.every(CONSTANTS).length > 0;
}

function valueReason(test: Conjunction, token: Token): string {
  if (isConstant(test, token)) return `${describeToken(token)} is not allowed here`;
  const [pattern, ...others] = test.every(PATTERN);
  if (pattern && others.length === 0 && test.hasOnly(PATTERN))
    return `expected a string that does not match ${printable(`${pattern}`)}`;
  const [type] = [...TYPE_KINDS].find(([, kind]) => kind === test.kind) ?? [];
  if (test.isBlank)
    return test.isDeclared ? `no ${type} is allowed here` : "the schema allows no value here";
  return `this ${type} matches a schema that it must not match`;
}
