/**
 * A fault that an option can avoid. It is kept in parts, so that the command can name its flag
 * instead.
 */
export interface Advice {
  readonly fact: string;
  readonly option: string;
  /** What the option does about it. */
  readonly effect: string;
}

/** Why something is refused. */
export type Reason = string | Advice;

export function advice(fact: string, option: string, effect: string = "accepts it"): Advice {
  return { fact, option, effect };
}

export function limitAdvice(fact: string, option: string): Advice {
  return advice(fact, option, "raises the limit");
}

export function tooDeep(limit: number): Advice {
  return limitAdvice(`nesting is deeper than ${limit}`, "maxDepth");
}

export function tooLong(what: string, limit: number): Advice {
  return limitAdvice(`${what} is longer than ${limit} bytes`, "maxTokenBytes");
}

/** Why NaN or an infinity is not written. */
export function notInJson(value: number): Advice {
  return advice(`JSON has no ${value}`, "nonFinite", "writes it as null or a string");
}

/** The same reason, with text added before and after its `fact`. */
export function surround(before: string, reason: Reason, after: string = ""): Reason {
  if (typeof reason === "string") return before + reason + after;
  return { ...reason, fact: before + reason.fact + after };
}

/** A reason as a sentence. `name` says what an option is called, or that it cannot be set here. */
export function explain(
  reason: Reason,
  name: OptionNamer = (option) => `${option} option`,
): string {
  if (typeof reason === "string") return reason;
  const { fact, option, effect } = reason;
  const named = name(option);
  return named ? `${fact}${fact.endsWith("?") ? " The" : "; the"} ${named} ${effect}` : fact;
}

export type OptionNamer = (option: string) => string | undefined;
