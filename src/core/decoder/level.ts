// The stack of open containers, and the paths that are made from it.

import { Length, readString } from "../bytes/read-string.js";
import { Content, scanString } from "../bytes/scan-string.js";
import type { Window } from "../input/window.js";
import type { Kind } from "../kind.js";
import type { ValuePath } from "../pointer.js";
import { allowedFlaws } from "./options.js";
import { State } from "./state.js";

/**
 * Where a value sits in its container. In an array, its index. In an object, the offset of its name
 * in the current window: a name is decoded only for a pointer, or when its window is left.
 */
export type LazyKey = number | string;

const ANY_FLAW = {
  allowInvalidUtf8: true,
  allowLoneSurrogates: true,
  allowControlCharacters: true,
};

/** The key before the first item. */
export const NO_KEY = -1;

/**
 * One open container, or the top level. A level's place never changes, so tokens and clones share
 * the stack at no cost.
 */
export interface Level {
  readonly parent: Level | undefined;
  /** This container's place in its parent. */
  key: LazyKey;
  /** The state after each value in it, which also tells an object from an array. */
  readonly afterValue: State;
  readonly depth: number;
  /** Whether this level and those around it no longer refer to any window. */
  detached: boolean;
  /** For the strict options: where each name first stands, or the first element's kind. */
  seen: Map<string, number> | Kind | undefined;
}

/** A top level. With a parent, it is that of a value extracted from that place. */
export function topLevel(afterValue: State, parent?: Level, key: LazyKey = NO_KEY): Level {
  return { parent, key, afterValue, depth: 0, detached: false, seen: undefined };
}

/** The level of a container that opens at `key` in `parent`. */
export function innerLevel(parent: Level, key: LazyKey, afterValue: State): Level {
  return { parent, key, afterValue, depth: parent.depth + 1, detached: false, seen: undefined };
}

/** The key as an index or a name. A name that may be too long for a string is left out. */
function resolve(window: Window, level: Level, key: LazyKey): LazyKey {
  if (level.afterValue !== State.AfterMember || typeof key === "string" || key === NO_KEY)
    return key;
  const scan = { found: Content.Plain };
  const allowed = allowedFlaws(ANY_FLAW, window);
  const stop = scanString(window.view, key + 1, window.end, allowed, scan);
  return stop - key > Length.Safe ? "…" : readString(window, key + 1, stop, scan.found);
}

/**
 * Decodes the names of a place, so that it no longer refers to its window. Returns the key to use
 * from now on.
 */
export function detach(window: Window, level: Level, key: LazyKey): LazyKey {
  for (let open = level; open.parent && !open.detached; open = open.parent) {
    open.key = resolve(window, open.parent, open.key);
    open.detached = true;
  }
  return resolve(window, level, key);
}

/** The path of the value at `key` in a level, or with no key, of the level itself. */
export function pathTo(window: Window, level: Level, key?: LazyKey): ValuePath {
  const path: (string | number)[] = [];
  for (let open: Level | undefined = level, step = key; open; step = open.key, open = open.parent) {
    if (step !== undefined && !(open.afterValue & State.TopLevel)) {
      path.push(resolve(window, open, step));
    }
  }
  return path.reverse();
}
