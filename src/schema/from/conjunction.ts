// Everything that must hold for a value of one kind, gathered through `allOf` and `$ref`.

import { kindOf } from "../../codec/internal.js";
import { VALUE_START } from "../../core/kind.js";
import type { Assertions, Choice, Schema, SizeKeyword } from "../schema.js";

export class Conjunction {
  private constructor(
    readonly kind: number,
    /** The schemas that have been gathered. */
    private readonly seen: ReadonlySet<Schema>,
    /** Those of them that assert something themselves. */
    readonly parts: readonly Schema[],
    /** Their choices that still have two or more alternatives for this kind. */
    readonly choices: readonly Choice[],
  ) {}

  /** Each of the schemas must allow the kind. */
  static of(kind: number, schemas: readonly Schema[]): Conjunction {
    return new Conjunction(kind, new Set(), [], []).and(schemas);
  }

  and(schemas: readonly Schema[]): Conjunction {
    const seen = new Set(this.seen);
    const parts = [...this.parts];
    const choices = [...this.choices];
    const stack = [...schemas].reverse();
    for (let schema = stack.pop(); schema; schema = stack.pop()) {
      if (seen.has(schema)) continue;
      seen.add(schema);
      if (Object.keys(schema.own).length > 0) parts.push(schema);
      for (const choice of schema.choices) {
        const alternatives = choice.alternatives.filter(({ kinds }) => kinds & this.kind);
        if (alternatives.length === 1) stack.push(alternatives[0]);
        else choices.push({ ...choice, alternatives });
      }
      for (let index = schema.all.length - 1; index >= 0; index--) stack.push(schema.all[index]);
    }
    return new Conjunction(this.kind, seen, parts, choices);
  }

  withChoices(choices: readonly Choice[]): Conjunction {
    return new Conjunction(this.kind, this.seen, this.parts, choices);
  }

  /** How much work it took to gather. */
  get size(): number {
    return this.choices.reduce((sum, it) => sum + it.alternatives.length, this.seen.size);
  }

  /** Conjunctions with the same key accept the same values. */
  key(): string {
    const ids = (schemas: readonly Schema[]): number[] => schemas.map(({ id }) => id);
    const choices = this.choices.map((it) => it.keyword + ids(it.alternatives));
    return `${this.kind}:${ids(this.parts).sort()}:${choices.sort()}`;
  }

  /** The values that the parts have for one keyword. */
  every<Keyword extends keyof Assertions>(keyword: Keyword): NonNullable<Assertions[Keyword]>[] {
    return this.parts.map(({ own }) => own[keyword]).filter((it) => it !== undefined);
  }

  /** The tightest value of a keyword such as `minLength`, or `undefined` if no part has it. */
  limit(keyword: SizeKeyword): number | undefined {
    const limits = this.every(keyword);
    const tighter = keyword.startsWith("min") ? Math.max : Math.min;
    return limits.length === 0 ? undefined : limits.reduce((a, b) => tighter(a, b));
  }

  /** The values of this kind that every `enum` and `const` allows, or `undefined` if there is none. */
  constants(): Map<string, unknown> | undefined {
    const [first, ...others] = this.every("constants");
    const isAllowed = ([key, value]: [string, unknown]): boolean =>
      kindOf(value) === this.kind && others.every((other) => other.has(key));
    return first && new Map([...first].filter(isAllowed));
  }

  /** For an object, a function that gives the schemas of the member with a name. */
  members(): (name: string) => Schema[] {
    const named = new Map<string, Schema[]>();
    for (const properties of this.every("properties")) {
      for (const [name, schema] of properties) {
        if (!named.get(name)?.push(schema)) named.set(name, [schema]);
      }
    }
    const closed = this.parts.filter(({ own }) => own.additionalProperties);
    return (name) => [
      ...(named.get(name) ?? []),
      ...closed.flatMap(({ own }) =>
        own.properties?.has(name) ? [] : (own.additionalProperties as Schema),
      ),
    ];
  }
}

/** The kinds that all of these schemas allow. */
export function commonKinds(schemas: readonly Schema[]): number {
  return schemas.reduce((kinds, schema) => kinds & schema.kinds, VALUE_START);
}

/** The single kinds in a mask. */
export function eachKind(mask: number): number[] {
  const kinds: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) kinds.push(rest & -rest);
  return kinds;
}
