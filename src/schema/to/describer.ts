// What is common to describing codecs and schemas: the target's spelling, and the definitions.

import type { Members } from "../../shared/members.js";
import { compare, type ExactNumber, exactNumber } from "../../value/exact-number.js";
import { stringify } from "../../value/stringify.js";
import type { Target } from "../target.js";
import { respell } from "./spelling.js";

const DIALECTS = {
  "draft-2020-12": "https://json-schema.org/draft/2020-12/schema",
  "draft-07": "http://json-schema.org/draft-07/schema#",
};

/** The state of one call of `toJsonSchema`. Schemas are made as draft 2020-12, and then respelled. */
export class Describer {
  private readonly references = new Map<unknown, string>();
  readonly definitions: [name: string, make: () => Members][] = [];
  private readonly keyword: string;

  /** @param side "output" is the write side, for a codec whose values must have their JSON form. */
  constructor(
    readonly target: Target,
    readonly side: "read" | "write" | "output",
  ) {
    this.keyword = target === "draft-2020-12" ? "$defs" : "definitions";
  }

  /** A schema as it stands inside another. */
  finish(schema: Members): Members {
    return respell(schema, this.target);
  }

  /** The schema that no value keeps, as an object. OpenAPI 3.0 has no boolean schemas. */
  never(): Members {
    return this.target === "openapi-3.0" ? { not: {} } : { allOf: [false] };
  }

  /** A reference to the definition of `subject`, which is made once, and later. */
  refer(subject: unknown, make: () => Members): Members {
    if (!this.references.has(subject)) {
      const name = `schema${this.definitions.length + 1}`;
      this.definitions.push([name, make]);
      this.references.set(subject, `#/${this.keyword}/${name}`);
    }
    return { $ref: this.references.get(subject) };
  }

  /** The whole document, whose root describes `subject`. */
  document(subject: unknown, make: () => Members): Members {
    this.references.set(subject, "#");
    const root = make();
    const made: Members = {};
    for (const [name, define] of this.definitions) made[name] = this.finish(define());
    return this.finish({
      ...(this.target !== "openapi-3.0" && { $schema: DIALECTS[this.target] }),
      ...root,
      ...(this.definitions.length > 0 && { [this.keyword]: made }),
    });
  }
}

/** A copy that `JSON.stringify` can write. A `bigint` or a `RawNumber` becomes the nearest `number`. */
export function plainCopy<T>(value: T): T {
  return JSON.parse(stringify(value, { allowLoneSurrogates: true }));
}

/** The keywords for some bounds. Of those on one side, only the tightest is kept. */
export function boundKeywords(bounds: [keyword: string, ExactNumber | undefined][]): Members {
  const result: Members = {};
  for (const outward of [-1, 1]) {
    let tightest: [string, ExactNumber] | undefined;
    for (const [keyword, bound] of bounds) {
      if (!bound || keyword.endsWith("aximum") !== outward > 0) continue;
      const order = tightest ? compare(bound, tightest[1]) * outward : -1;
      if (order < 0 || (order === 0 && keyword.startsWith("exclusive")))
        tightest = [keyword, bound];
    }
    if (tightest) Object.assign(result, boundKeyword(...tightest, outward));
  }
  return result;
}

/**
 * The keyword for a bound, which must be a `number`. Where none is exact, or a reader that rounds would
 * take a valid integer for the bound, it becomes the nearest inclusive bound that refuses nothing valid.
 */
function boundKeyword(keyword: string, bound: ExactNumber, outward: number): Members {
  let nearest = Number(bound.text) + 0;
  if (!Number.isFinite(nearest)) return {};
  const error = compare(exactNumber(String(nearest)), bound) * outward;
  const isLongInteger = !Number.isSafeInteger(nearest) && /^-?\d+$/.test(bound.text);
  if (error === 0 && !isLongInteger) return { [keyword]: nearest };
  if (error < 0) nearest += outward * (Math.abs(nearest) * Number.EPSILON || Number.MIN_VALUE);
  return Number.isFinite(nearest) ? { [outward > 0 ? "maximum" : "minimum"]: nearest } : {};
}
