// The options that forbid what the grammar allows.
import { describe } from "../arguments.js";
import type { JsonError } from "../error.js";
import { Kind, kindName, OPENERS, SCALAR, VALUE_START } from "../kind.js";
import { advice } from "../reason.js";
import type { Level } from "./level.js";
import type { Settings } from "./options.js";
import { State } from "./state.js";
import type { Token } from "./token.js";

export function hasRules(settings: Settings): boolean {
  return !(
    settings.allowStandaloneValues &&
    settings.allowHeterogeneousArrays &&
    settings.allowDuplicateNames
  );
}

/** The error for a token that the grammar has just accepted and an option does not. */
export function findViolation(token: Token, settings: Settings): JsonError | undefined {
  const { kind, pos } = token;
  const level = kind & OPENERS ? (token.level.parent as Level) : token.level;
  if (kind === Kind.Name && !settings.allowDuplicateNames) {
    // Clones share this map. It holds offsets, so that a name which a clone has already recorded is
    // not taken for a repeat.
    level.seen ??= new Map();
    const names = level.seen as Map<string, number>;
    const name = token.name();
    const first = names.get(name);
    if (first === undefined) names.set(name, pos);
    else if (first < pos) return token.error("duplicate-name", `duplicate name ${describe(name)}`);
  } else if (kind & SCALAR && level.depth === 0 && !settings.allowStandaloneValues) {
    return notAllowed(token, "an object or an array", "allowStandaloneValues");
  } else if (kind & VALUE_START && level.afterValue === State.AfterElement) {
    level.seen ??= kind;
    if (level.seen !== kind && !settings.allowHeterogeneousArrays) {
      const expected = `${kindName(level.seen as Kind)} like the first element`;
      return notAllowed(token, expected, "allowHeterogeneousArrays");
    }
  }
  return undefined;
}

function notAllowed(token: Token, expected: string, option: string): JsonError {
  const fact = `expected ${expected}, found ${kindName(token.kind)}`;
  return token.error("not-allowed", advice(fact, option, "is off"));
}
