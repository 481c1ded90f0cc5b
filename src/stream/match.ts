import type { Decoder } from "../core/index.js";
import type { Key } from "../shared/pattern.js";

/** One value that a path selected. */
export interface Match {
  /** Which of the paths matched. */
  index: number;
  /** The names and indexes that lead to the value. */
  path: (string | number)[];
  /** Holds this value alone and stays valid. Offsets, lines and pointers are those of the source. */
  decoder: Decoder;
}

/** A container, linked to those around it. It never changes, so the matches in it can share it. */
export interface Place {
  readonly parent: Place | undefined;
  /** Its key in its parent, if it has one. */
  readonly key: Key;
  /** The number of containers around its children. */
  readonly depth: number;
}

/** A longer path becomes an array only on request, so that depth adds nothing to a match's cost. */
const MAX_EAGER_DEPTH = 32;

/**
 * The match of the value at `key` in `place`, or with no place, of the root. If `decoder` is a
 * function, it is called when the match's decoder is first asked for.
 */
export function makeMatch(
  index: number,
  place: Place | undefined,
  key: Key,
  decoder: Decoder | (() => Decoder),
): Match {
  if (typeof decoder !== "function" && (place?.depth ?? 0) <= MAX_EAGER_DEPTH) {
    return { index, path: pathTo(place, key), decoder };
  }
  return lazyMatch(index, place, key, decoder);
}

function lazyMatch(
  index: number,
  place: Place | undefined,
  key: Key,
  decoder: Decoder | (() => Decoder),
): Match {
  let path: Key[] | undefined;
  return {
    index,
    get path(): Key[] {
      path ??= pathTo(place, key);
      return path;
    },
    set path(value: Key[]) {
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

function pathTo(place: Place | undefined, key: Key): Key[] {
  if (place === undefined) return [];
  const path = new Array<Key>(place.depth);
  path[place.depth - 1] = key;
  for (let step = place; step.parent; step = step.parent) path[step.depth - 2] = step.key;
  return path;
}
