import type { Decoder } from "../../core/index.js";
import type { ChildKey } from "../../shared/pattern.js";

/** One value that a path selected. */
export interface Match {
  /** Which of the paths matched. */
  index: number;
  /** The names and indexes that lead to the value. */
  path: (string | number)[];
  /** Holds this value alone and stays valid. Offsets, lines and pointers are those of the source. */
  decoder: Decoder;
}

/** The path of a container, as a linked list. It never changes, so the matches in it can share it. */
export interface PathLink {
  readonly parent: PathLink | undefined;
  /** Its key in its parent, if it has one. */
  readonly key: ChildKey;
  /** The number of containers around its children. */
  readonly depth: number;
}

/** A longer path becomes an array only on request, so that depth adds nothing to a match's cost. */
const MAX_EAGER_DEPTH = 32;

/**
 * The match of the value at `key` in `container`, or of the root if there is no container. If `decoder`
 * is a function, it is called when the match's decoder is first asked for.
 */
export function makeMatch(
  index: number,
  container: PathLink | undefined,
  key: ChildKey,
  decoder: Decoder | (() => Decoder),
): Match {
  if (typeof decoder !== "function" && (container?.depth ?? 0) <= MAX_EAGER_DEPTH) {
    return { index, path: pathTo(container, key), decoder };
  }
  return lazyMatch(index, container, key, decoder);
}

function lazyMatch(
  index: number,
  container: PathLink | undefined,
  key: ChildKey,
  decoder: Decoder | (() => Decoder),
): Match {
  let path: ChildKey[] | undefined;
  return {
    index,
    get path(): ChildKey[] {
      path ??= pathTo(container, key);
      return path;
    },
    set path(value: ChildKey[]) {
      path = value;
    },
    get decoder(): Decoder {
      if (typeof decoder === "function") decoder = decoder();
      return decoder;
    },
    set decoder(value: Decoder) {
      decoder = value;
    },
  };
}

function pathTo(container: PathLink | undefined, key: ChildKey): ChildKey[] {
  if (container === undefined) return [];
  const path = new Array<ChildKey>(container.depth);
  path[container.depth - 1] = key;
  for (let step = container; step.parent; step = step.parent) path[step.depth - 2] = step.key;
  return path;
}
