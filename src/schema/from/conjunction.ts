// Everything that must hold for a value of one kind, gathered through `allOf` and `$ref`.

import { Kind, VALUE_START } from "../../core/kind.js";
import type { Choice, Condition, Schema, Spelling } from "../schema.js";

export class Conjunction {
  private constructor(
    readonly kind: number,
    /** The schemas that have been gathered. */
    private readonly seen: ReadonlySet<Schema>,
    /** Those of them that themselves check something of this kind. */
    readonly parts: readonly Schema[],
    /** Their choices that still have two or more alternatives for this kind. */
    readonly choices: readonly Choice[],
    /** Their conditions whose tests a value of this kind may pass. */
    readonly conditions: readonly Condition[],
    /** Whether a `type` names the kind, which is otherwise allowed only because nothing forbids it. */
    readonly isDeclared: boolean,
  ) {}

  /** Each of the schemas must allow the kind. */
  static of(kind: number, schemas: readonly Schema[]): Conjunction {
    return new Conjunction(kind, new Set(), [], [], [], false).and(schemas);
  }

  and(schemas: readonly Schema[]): Conjunction {
    const seen = new Set(this.seen);
    const parts = [...this.parts];
    const choices = [...this.choices];
    const conditions = [...this.conditions];
    let { isDeclared } = this;
    const stack = [...schemas].reverse();
    for (let schema = stack.pop(); schema; schema = stack.pop()) {
      if (seen.has(schema)) continue;
      seen.add(schema);
      if (schema.isNullable && this.kind === Kind.Null) continue;
      isDeclared ||= schema.types !== VALUE_START;
      if (schema.statements.some(({ kinds }) => kinds & this.kind)) parts.push(schema);
      for (const choice of schema.choices) {
        const alternatives = choice.alternatives.filter(({ kinds }) => kinds & this.kind);
        if (alternatives.length === 1) stack.push(alternatives[0]);
        else choices.push({ ...choice, alternatives });
      }
      for (const condition of schema.conditions) {
        const { test, ifMet, ifNot } = condition;
        const mayBeMet = this.kind & (typeof test === "string" ? Kind.ObjectOpen : test.kinds);
        if (mayBeMet && (ifMet || ifNot)) conditions.push(condition);
        else if (ifNot) stack.push(ifNot);
      }
      for (let index = schema.all.length - 1; index >= 0; index--) stack.push(schema.all[index]);
    }
    return new Conjunction(this.kind, seen, parts, choices, conditions, isDeclared);
  }

  withChoices(choices: readonly Choice[]): Conjunction {
    return new Conjunction(
      this.kind,
      this.seen,
      this.parts,
      choices,
      this.conditions,
      this.isDeclared,
    );
  }

  withoutConditions(): Conjunction {
    return new Conjunction(this.kind, this.seen, this.parts, this.choices, [], this.isDeclared);
  }

  undeclared(): Conjunction {
    return new Conjunction(this.kind, this.seen, this.parts, this.choices, this.conditions, false);
  }

  /** A conjunction for the same value that requires nothing yet. A separate test of the value starts here. */
  blank(): Conjunction {
    return new Conjunction(this.kind, new Set(), [], [], [], this.isDeclared);
  }

  /** Whether it accepts every value of its kind. */
  get isBlank(): boolean {
    return this.parts.length === 0 && this.isSettled;
  }

  /** Whether no choice and no condition is left. */
  get isSettled(): boolean {
    return this.choices.length === 0 && this.conditions.length === 0;
  }

  /** Its parts, and the schemas in its choices and conditions. */
  schemas(): Schema[] {
    const inConditions = this.conditions.flatMap(({ test, ifMet, ifNot }) => [test, ifMet, ifNot]);
    return [
      ...this.parts,
      ...this.choices.flatMap((it) => it.alternatives),
      ...inConditions.filter((it) => typeof it === "object"),
    ];
  }

  /** How much work it took to gather. */
  get size(): number {
    return this.choices.reduce((sum, it) => sum + it.alternatives.length, this.seen.size);
  }

  /** Conjunctions with the same key accept the same values. */
  key(): string {
    const ids = (schemas: readonly Schema[]): number[] => schemas.map(({ id }) => id);
    const choices = this.choices.map(
      (it) => `${it.discriminator?.selectsIn ?? ""}${it.keyword}${ids(it.alternatives)}`,
    );
    const conditions = this.conditions.map(({ id }) => id);
    return `${this.kind}:${this.isDeclared}:${ids(this.parts).sort()}:${choices.sort()}:${conditions.sort()}`;
  }

  /** What a keyword says of this kind, in each of the parts that have it. */
  every<T>(keyword: Spelling<T>): T[] {
    const values: T[] = [];
    for (const { statements } of this.parts) {
      for (const it of statements)
        if (it.keyword === keyword && it.kinds & this.kind) values.push(it.value as T);
    }
    return values;
  }

  /** Whether nothing but this keyword checks the value. */
  hasOnly(keyword: Spelling<unknown>): boolean {
    const hasOther = ({ statements }: Schema): boolean =>
      statements.some((it) => it.kinds & this.kind && it.keyword !== keyword);
    return this.isSettled && !this.parts.some(hasOther);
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
