// Matches many paths at once, as a lazily built DFA. The paths are merged into a trie of prefixes. A
// `Pattern` is one state: the set of prefixes that match the way to a value. Since it is a set, a path
// with several `DEEP` steps costs no more when it can match a value in many ways.
import { ANY, DEEP, type Step } from "./path.js";

/** A member's name or an element's index. */
export type ChildKey = string | number;

/** The first steps of one or more paths. */
interface Prefix {
  readonly id: number;
  /** The last of those steps. The empty prefix has none. */
  readonly step: Step | undefined;
  /** The paths that end here. */
  readonly ends: number[];
  /** The prefixes that are one step longer, by that step. */
  readonly spelled: Map<ChildKey, Prefix[]>;
  /** The greatest index among those steps, or -1. */
  lastIndex: number;
  any: Prefix | undefined;
  deep: Prefix | undefined;
}

/** The most names that are listed, since the list is searched linearly. */
const MAX_LISTED = 8;

/** The size of the cache of patterns, counted in references: a base, and more for each prefix. */
const BASE_ROOM = 0x4000;
const ROOM_PER_PREFIX = 8;

/** Which paths match the value at one place, and which may match inside it. */
export class Pattern {
  /** The paths that end here, in the order given. */
  readonly matches: number[] = [];
  /** Whether any path goes on from here. */
  readonly descends: boolean;
  /** Whether paths go on from here and none ends here. */
  readonly onlyDescends: boolean;
  /** The only names that lead anywhere, unless there is a wildcard or they are too many to list. */
  readonly names: string[] | undefined;
  /** No element after this one leads anywhere. */
  readonly lastIndex: number;
  /** No path names an element after this one, so all of those have the same pattern. */
  readonly lastSpelledIndex: number;
  /** The prefixes that lead to every child, whatever its key. */
  private readonly wild: Prefix[] = [];
  /** The prefixes that go on by a name or an index. */
  private readonly spelling: Prefix[] = [];
  /** The patterns of children, once worked out: by key, and for the keys that no path spells out. */
  private readonly children = new Map<ChildKey, Pattern>();
  private others: Pattern | undefined = undefined;

  /** The pattern of the root. */
  static of(paths: readonly Step[][]): Pattern {
    const table = new PatternTable(paths);
    return table.patternOf([table.root]);
  }

  constructor(
    private readonly table: PatternTable,
    prefixes: Prefix[],
  ) {
    for (const prefix of prefixes) {
      if (prefix.step === DEEP) this.wild.push(prefix);
      if (prefix.any) this.wild.push(prefix.any);
      if (prefix.spelled.size > 0) this.spelling.push(prefix);
      for (const index of prefix.ends) this.matches.push(index);
    }
    if (prefixes.length > 1) this.matches.sort((a, b) => a - b);
    this.descends = this.wild.length + this.spelling.length > 0;
    this.onlyDescends = this.descends && this.matches.length === 0;
    this.names = this.wild.length > 0 ? undefined : listNames(this.spelling);
    this.lastSpelledIndex = this.spelling.reduce((last, it) => Math.max(last, it.lastIndex), -1);
    this.lastIndex = this.wild.length > 0 ? Infinity : this.lastSpelledIndex;
  }

  child(key: ChildKey): Pattern {
    if (this.spelling.length > 0) {
      const known = this.children.get(key);
      if (known) return known;
      if (this.table.keys.has(key)) return this.spelledChild(key);
    }
    this.others ??= this.table.childOf(this, this.wild);
    return this.others;
  }

  forgetChildren(): void {
    this.children.clear();
    this.others = undefined;
  }

  private spelledChild(key: ChildKey): Pattern {
    const reached = this.wild.slice();
    for (const { spelled } of this.spelling) reached.push(...(spelled.get(key) ?? []));
    const child = this.table.childOf(this, reached);
    this.children.set(key, child);
    return child;
  }
}

/** Adds each `DEEP` that follows, since it may stand for no level, and sorts without repeats. */
function withDeepSteps(reached: Prefix[]): Prefix[] {
  if (reached.length === 1 && !reached[0].deep) return reached;
  const all = new Set(reached);
  // The loop also visits what it adds.
  for (const { deep } of all) if (deep) all.add(deep);
  return [...all].sort((a, b) => a.id - b.id);
}

function listNames(prefixes: Prefix[]): string[] | undefined {
  const names = new Set<string>();
  for (const { spelled } of prefixes) {
    for (const key of spelled.keys()) {
      if (typeof key === "string" && names.add(key).size > MAX_LISTED) return undefined;
    }
  }
  return [...names];
}

/**
 * The prefixes of some paths, and the patterns made of them so far. A document can lead to ever new
 * patterns, so when the cache is full it is emptied, and they are worked out again as needed.
 */
class PatternTable {
  readonly root: Prefix;
  /** Every name and index that some path spells out. */
  readonly keys = new Set<ChildKey>();
  private readonly patterns = new Map<string | number, Pattern>();
  /** The patterns that remember a child. */
  private readonly parents = new Set<Pattern>();
  private prefixCount = 0;
  private used = 0;

  constructor(paths: readonly Step[][]) {
    this.root = this.newPrefix(undefined);
    for (const [index, steps] of paths.entries()) {
      steps.reduce((prefix, step) => this.extend(prefix, step), this.root).ends.push(index);
    }
  }

  patternOf(reached: Prefix[]): Pattern {
    const prefixes = withDeepSteps(reached);
    const name = prefixes.length === 1 ? prefixes[0].id : prefixes.map(({ id }) => id).join();
    const known = this.patterns.get(name);
    if (known) return known;
    const pattern = new Pattern(this, prefixes);
    this.patterns.set(name, pattern);
    this.used += prefixes.length + pattern.matches.length;
    return pattern;
  }

  /** As `patternOf`, for a parent that will remember the result. */
  childOf(parent: Pattern, reached: Prefix[]): Pattern {
    if (++this.used > BASE_ROOM + ROOM_PER_PREFIX * this.prefixCount) {
      for (const pattern of this.parents) pattern.forgetChildren();
      this.parents.clear();
      this.patterns.clear();
      this.used = 0;
    }
    this.parents.add(parent);
    return this.patternOf(reached);
  }

  private extend(prefix: Prefix, step: Step): Prefix {
    if (step === ANY || step === DEEP) {
      const link = step === ANY ? "any" : "deep";
      prefix[link] ??= this.newPrefix(step);
      return prefix[link];
    }
    // One name can stand with two indexes: "[4]" is an index in the array form, but not in a pointer.
    const { spelled } = prefix;
    const known = spelled
      .get(step.name)
      ?.find((it) => typeof it.step === "object" && it.step.index === step.index);
    if (known) return known;
    const longer = this.newPrefix(step);
    prefix.lastIndex = Math.max(prefix.lastIndex, step.index);
    for (const key of step.index < 0 ? [step.name] : [step.name, step.index]) {
      spelled.set(key, [...(spelled.get(key) ?? []), longer]);
      this.keys.add(key);
    }
    return longer;
  }

  private newPrefix(step: Step | undefined): Prefix {
    const id = this.prefixCount++;
    return {
      id,
      step,
      ends: [],
      spelled: new Map(),
      lastIndex: -1,
      any: undefined,
      deep: undefined,
    };
  }
}
