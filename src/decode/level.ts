// The stack of open containers, and the pointers that it spells.
import type { Kind } from "../kind.js";
import { pointerStep } from "../wire/pointer.js";
import { readString } from "../wire/read-string.js";
import { Content, scanString } from "../wire/scan-string.js";
import type { Window } from "./input/window.js";
import { State } from "./state.js";

/**
 * Where a value sits in its container: an element's index, or the offset of a member's name in the
 * current window. Names are decoded only if someone asks for a pointer.
 */
export const enum Key {
  /** Before the first element; in an object, the name is the window's `carriedName`. */
  None = -1,
}

/**
 * One open container, or the top level. A level's place never changes, so tokens and clones share
 * the stack at no cost.
 */
export class Level {
  /** The name that `key` stands for, decoded when its window is left. */
  name: string | undefined = undefined;
  /** For the strict options: where each name first stands, or the first element's kind. */
  seen: Map<string, number> | Kind | undefined = undefined;

  constructor(
    readonly parent: Level | undefined,
    /** This container's place in its parent. */
    public key: number,
    /** The state after each value in it, which also tells an object from an array. */
    readonly afterValue: State,
    readonly depth: number,
  ) {}
}

/** The name that a key stands for, or "" if the level is not an object. */
function nameAt(window: Window, level: Level | undefined, key: number): string {
  if (level?.afterValue !== State.AfterMember) return "";
  if (key === Key.None) return window.carriedName;
  const scan = { found: Content.Plain };
  const flaws = Content.InvalidUtf8 | Content.LoneSurrogate;
  const allowed = window.wtf8 ? flaws | Content.RawSurrogate : flaws;
  const stop = scanString(window.view, key + 1, window.end, allowed, scan);
  return readString(window, key + 1, stop, scan.found);
}

/** Frees a place from `window`, so that it can be used with `next`. Returns its key there. */
export function carryOver(window: Window, level: Level, key: number, next: Window): number {
  for (let open = level; open.parent && open.name === undefined; open = open.parent) {
    open.name = nameAt(window, open.parent, open.key);
    if (open.parent.afterValue === State.AfterMember) open.key = Key.None;
  }
  next.carriedName = nameAt(window, level, key);
  return level.afterValue === State.AfterMember ? Key.None : key;
}

/** One step of an RFC 6901 pointer. */
function stepInto(window: Window, level: Level, key: number, name?: string): string {
  if (level.afterValue === State.AfterElement) return pointerStep(key);
  if (level.afterValue !== State.AfterMember) return "";
  return pointerStep(name ?? nameAt(window, level, key));
}

/** The pointer of the value at `key` in a level, or with no key, of the level itself. */
export function pointerTo(window: Window, level: Level, key?: number): string {
  let pointer = key === undefined ? "" : stepInto(window, level, key);
  for (let open = level; open.parent; open = open.parent) {
    pointer = stepInto(window, open.parent, open.key, open.name) + pointer;
  }
  return pointer;
}
