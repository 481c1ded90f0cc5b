// What any schema that may apply to a value could want to know of it, whichever alternatives fit.

import { matches, type Node } from "../../../codec/internal.js";
import { OPENERS } from "../../../core/kind.js";
import { CONSTANTS } from "../../keywords/any/constants.js";
import { FORMAT } from "../../keywords/any/format.js";
import { CONTAINS } from "../../keywords/arrays/contains.js";
import { ITEMS } from "../../keywords/arrays/items.js";
import { UNIQUE_ITEMS } from "../../keywords/arrays/unique-items.js";
import {
  MEMBERS,
  type MemberRules,
  NO_MEMBER_RULES,
  namesIn,
} from "../../keywords/objects/members.js";
import { ANYTHING, type Choice, type Schema, type Spelling } from "../../schema.js";

/** The outline of a value that is being tried. */
export function outlineOf(schemas: readonly Schema[]): Outline {
  return new Outline(schemas, false, new Outlines());
}

/** Makes one outline for each set of schemas, so that a recursive schema has a finite number. */
class Outlines {
  private readonly made = new Map<string, Outline>();

  /** @returns `undefined` if nothing looks at the value. */
  of(schemas: readonly Schema[], isInCompared: boolean): Outline | undefined {
    const ids = new Set(schemas.filter(({ kinds }) => kinds !== 0).map(({ id }) => id));
    if (ids.size === 0 && !isInCompared) return undefined;
    const key = `${isInCompared}:${[...ids].sort()}`;
    const outline = this.made.get(key) ?? new Outline(schemas, isInCompared, this);
    this.made.set(key, outline);
    return outline;
  }
}

function selectingTag({ discriminator }: Choice): string[] {
  return discriminator?.selectsIn === undefined ? [] : [discriminator.tag];
}

export class Outline {
  /** The members that some schema names. */
  readonly names: ReadonlySet<string>;
  readonly formats: readonly { node: Node; kinds: number }[];
  private readonly schemas: Set<Schema>;
  private readonly members: MemberRules[];
  /** Whether all of the value is compared with another. */
  private readonly isCompared: boolean;
  /** The index from which all elements have the same schemas. */
  private readonly prefixLength: number;
  private readonly covered = new WeakMap<Outline, boolean>();
  private readonly inner = new Map<string | number, Outline | undefined>();

  constructor(
    given: readonly Schema[],
    isInCompared: boolean,
    private readonly outlines: Outlines,
  ) {
    this.schemas = new Set(given);
    for (const schema of this.schemas) for (const part of schema.parts) this.schemas.add(part);
    const tags = [...this.schemas].flatMap((it) => it.choices.flatMap(selectingTag));
    const properties = new Map(tags.map((tag) => [tag, ANYTHING]));
    this.members = [...this.every(MEMBERS), { ...NO_MEMBER_RULES, properties }];
    this.names = new Set(this.members.flatMap(namesIn));
    this.formats = this.every(FORMAT);
    this.prefixLength = this.every(ITEMS).reduce((most, it) => Math.max(most, it.prefix.length), 0);
    this.isCompared =
      isInCompared ||
      this.every(UNIQUE_ITEMS).length > 0 ||
      [...this.schemas].some((it) => it.kinds & OPENERS && it.said(CONSTANTS).length > 0);
  }

  /** Whether a sketch by this outline has all that one by the other would have. */
  covers(other: Outline): boolean {
    // The schemas that the translator makes up have no source, and ask nothing new of a value.
    const has = (schema: Schema): boolean => schema.source === true || this.schemas.has(schema);
    if (!this.covered.has(other)) this.covered.set(other, [...other.schemas].every(has));
    return this.covered.get(other) as boolean;
  }

  member(name: string): Outline | undefined {
    const schemas = (): Schema[] =>
      this.members
        .flatMap(({ properties, patterns, additional }) => [
          properties?.get(name) ?? additional ?? [],
          ...patterns.filter(({ pattern }) => matches(pattern, name)).map(({ schema }) => schema),
        ])
        .flat();
    if (this.names.has(name)) return this.remembered(name, schemas);
    return this.outlines.of(schemas(), this.isCompared);
  }

  element(index: number): Outline | undefined {
    return this.remembered(Math.min(index, this.prefixLength), () => [
      ...this.every(ITEMS).flatMap((it) => it.prefix[index] ?? it.rest ?? []),
      ...this.every(CONTAINS).map(({ test }) => test),
    ]);
  }

  private remembered(key: string | number, schemas: () => Schema[]): Outline | undefined {
    if (!this.inner.has(key)) this.inner.set(key, this.outlines.of(schemas(), this.isCompared));
    return this.inner.get(key);
  }

  private every<T>(keyword: Spelling<T>): T[] {
    return [...this.schemas].flatMap((schema) => schema.said(keyword));
  }
}
