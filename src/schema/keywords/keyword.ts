// What must be said of every keyword. Closely related ones, such as `minimum` and `maximum`, count as one.

import type { NodePlan } from "../from/node-plan.js";
import type { SchemaReader } from "../from/reading/schema-reader.js";
import type { Spelling, Statement } from "../schema.js";

/** No step is optional, so a keyword that forgets one does not compile. `T` is what it reads. */
export interface Keyword<T> extends Spelling<T> {
  /**
   * Gives what the keyword says, in a form that is the same for all targets, or `undefined` if it is absent
   * or says nothing. A malformed keyword is refused here.
   */
  read(from: SchemaReader): T | undefined;
  /** The kinds of value that `check` is for, as a mask of `Kind`. */
  kinds(value: T): number;
  /**
   * Adds its rules to the plan of a node, where they hold in reading and in writing.
   * @param values What it has read in each of the schemas that the node stands for. There is at least one.
   */
  check(values: T[], plan: NodePlan): void;
}

/** For a keyword that fills a schema's `all`, `choices` or `conditions`, which the translator itself acts on. */
export const LEFT_TO_TRANSLATOR: Pick<Keyword<unknown>, "kinds" | "check"> = {
  kinds: () => 0,
  check() {},
};

export function statementOf<T>(keyword: Keyword<T>, value: T): Statement {
  return { keyword, value, kinds: keyword.kinds(value) };
}
