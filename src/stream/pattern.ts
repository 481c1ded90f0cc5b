import { wrongArgument } from "../arguments.js";
import { ANY, type Path, parsePath, type Step } from "../path.js";

interface Route {
  /** Which of the caller's paths this is. */
  index: number;
  steps: Step[];
}

/** A list of names is searched from end to end. */
const MAX_LISTED = 8;

/**
 * What the paths ask of the value at one place, and of its children. The pattern of a child is
 * worked out on first use, so a step costs one lookup however many paths there are.
 */
export class Pattern {
  /** The paths that end here. */
  readonly matches: number[];
  /** Whether any path goes on from here. */
  readonly descends: boolean;
  /** Whether paths go on from here and none ends here. */
  readonly onlyDescends: boolean;
  /** The only names that lead anywhere, unless there is a wildcard or they are too many to list. */
  readonly names: string[] | undefined;
  private readonly onward: Route[];
  /** The names and indexes that some path spells out. Any other child is matched by wildcards alone. */
  private readonly named = new Map<string | number, Pattern | null>();
  private others: Pattern | undefined = undefined;

  static of(paths: readonly Path[]): Pattern {
    if (!Array.isArray(paths)) throw wrongArgument("paths", "an array of paths", paths);
    const routes = Array.from(paths, (path, index) => ({ index, steps: parsePath(path) }));
    return new Pattern(routes, 0);
  }

  private constructor(
    routes: Route[],
    private readonly depth: number,
  ) {
    this.matches = routes.filter(({ steps }) => steps.length === depth).map(({ index }) => index);
    this.onward = routes.filter(({ steps }) => steps.length > depth);
    this.descends = this.onward.length > 0;
    this.onlyDescends = this.descends && this.matches.length === 0;
    for (const { steps } of this.onward) {
      const step = steps[depth];
      if (step !== ANY) this.named.set(step.name, null).set(step.index, null);
    }
    const names = [...this.named.keys()].filter((key) => typeof key === "string");
    const wild = this.onward.some(({ steps }) => steps[depth] === ANY);
    this.names = wild || names.length > MAX_LISTED ? undefined : names;
  }

  child(key: string | number): Pattern {
    let child = this.named.size > 0 ? this.named.get(key) : undefined;
    if (child === undefined) {
      this.others ??= this.follow(key);
      return this.others;
    }
    if (child === null) {
      child = this.follow(key);
      this.named.set(key, child);
    }
    return child;
  }

  private follow(key: string | number): Pattern {
    const routes = this.onward.filter(({ steps }) => {
      const step = steps[this.depth];
      return step === ANY || step.name === key || step.index === key;
    });
    return new Pattern(routes, this.depth + 1);
  }
}
