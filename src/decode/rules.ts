// The options that forbid what the grammar allows.
import { describe } from "../arguments.js";
import type { ErrorCode } from "../error.js";
import { Kind, kindName, SCALAR, VALUE_START } from "../kind.js";
import { readName } from "../wire/name-cache.js";
import type { Settings } from "./options.js";
import type { Scanner } from "./scanner.js";
import { State } from "./state.js";

/** A token that the grammar accepts and an option does not. */
export interface Violation {
  code: ErrorCode;
  reason: string;
}

export function hasRules(settings: Settings): boolean {
  return !(
    settings.allowStandaloneValues &&
    settings.allowHeterogeneousArrays &&
    settings.allowDuplicateNames
  );
}

/** Checks a token about to be accepted, and leaves any violation in the scanner. */
export function ruleBroken(scanner: Scanner, kind: Kind, start: number, stop: number): boolean {
  scanner.violation = findViolation(scanner, kind, start, stop);
  return scanner.violation !== undefined;
}

function findViolation(
  { settings, level, window, content }: Scanner,
  kind: Kind,
  start: number,
  stop: number,
): Violation | undefined {
  if (kind === Kind.Name && !settings.allowDuplicateNames) {
    // Clones share this map. Holding offsets, it tells a repeat from a clone that came by first.
    level.seen ??= new Map();
    const names = level.seen as Map<string, number>;
    const name = readName(window, start, stop, content);
    const first = names.get(name);
    if (first === undefined) names.set(name, window.base + start);
    else if (first < window.base + start) {
      return { code: "duplicate-name", reason: `duplicate name ${describe(name)}` };
    }
  } else if (kind & SCALAR && level.depth === 0 && !settings.allowStandaloneValues) {
    return notAllowed("an object or an array", kind, "allowStandaloneValues");
  } else if (kind & VALUE_START && level.afterValue === State.AfterElement) {
    level.seen ??= kind;
    if (level.seen !== kind && !settings.allowHeterogeneousArrays) {
      const expected = `${kindName(level.seen as Kind)} like the first element`;
      return notAllowed(expected, kind, "allowHeterogeneousArrays");
    }
  }
  return undefined;
}

function notAllowed(expected: string, kind: Kind, option: string): Violation {
  const reason = `expected ${expected}, found ${kindName(kind)}: the ${option} option is off`;
  return { code: "not-allowed", reason };
}
