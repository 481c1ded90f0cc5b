// What is common to describing codecs and schemas: the target's spelling, and the definitions.

import type { Members } from "../../shared/members.js";
import { compare, type ExactNumber, exactNumber } from "../../value/exact-number.js";
import { parse } from "../../value/parse.js";
import { stringify } from "../../value/stringify.js";
import type { Target } from "../target.js";
import { adaptToConsumers } from "./consumers/adapt.js";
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

  /** @param side "output" is as "write", but refuses a codec whose values differ from their JSON. */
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

  /** The schema that refuses every value, as an object. OpenAPI 3.0 has no boolean schemas. */
  never(): Members {
    return this.target === "openapi-3.0" ? { not: {} } : { allOf: [false] };
  }

  /** A schema that also accepts `null`. */
  orNull(schema: Members): Members {
    if (!mayLimitNull(schema) && typeof schema.type === "string" && schema.type !== "null") {
      return { ...schema, type: [schema.type, "null"] };
    }
    return { anyOf: [this.finish(schema), this.finish({ type: "null" })] };
  }

  /** A reference to the definition of `subject`, which `document` makes once, after the root. */
  refer(subject: unknown, make: () => Members): Members {
    if (!this.references.has(subject)) {
      const name = `schema${this.definitions.length + 1}`;
      this.definitions.push([name, make]);
      this.references.set(subject, this.addressOf(name));
    }
    return { $ref: this.references.get(subject) };
  }

  /** The whole document, whose root describes `subject`. */
  document(subject: unknown, make: () => Members): Members {
    this.references.set(subject, "#");
    // An older target ignores all that stands beside a `$ref`, which at the root is the definitions.
    const top = this.finish(make());
    const root = "$ref" in top && this.target !== "draft-2020-12" ? { allOf: [top] } : top;
    const schemas = new Map<unknown, Members>([["#", root]]);
    for (const [name, define] of this.definitions) {
      schemas.set(this.addressOf(name), this.finish(define()));
    }
    adaptToConsumers(this.target, schemas, (schema) => {
      const reference = this.refer(schema, () => schema);
      schemas.set(reference.$ref, schema);
      return reference;
    });
    const made = this.definitions.map(([name]) => [name, schemas.get(this.addressOf(name))]);
    return {
      ...(this.target !== "openapi-3.0" && { $schema: DIALECTS[this.target] }),
      ...root,
      ...(made.length > 0 && { [this.keyword]: Object.fromEntries(made) }),
    };
  }

  private addressOf(name: string): string {
    return `#/${this.keyword}/${name}`;
  }
}

/** Whether any keyword of a schema besides its `type` may refuse `null`. */
export function mayLimitNull(schema: Members): boolean {
  const keywords = ["const", "enum", "anyOf", "oneOf", "allOf", "not", "if", "$ref"];
  return keywords.some((keyword) => keyword in schema);
}

/** A copy that `JSON.stringify` can write. A `bigint` or a `RawNumber` becomes the nearest `number`. */
export function plainCopy<T>(value: T): T {
  const json = stringify(value, { allowLoneSurrogates: true });
  // In some versions of V8, `JSON.parse` misreads a name that has an escape.
  return parse(json, { allowLoneSurrogates: true, numbers: "number", wasm: false }) as T;
}

/** One end of a range of numbers. */
interface End {
  readonly inclusive: string;
  readonly exclusive: string;
  /** The sign of a step that leaves the range at this end. */
  readonly outward: -1 | 1;
}

const ENDS: End[] = [
  { inclusive: "minimum", exclusive: "exclusiveMinimum", outward: -1 },
  { inclusive: "maximum", exclusive: "exclusiveMaximum", outward: 1 },
];

/** The keywords for some bounds. Of those at one end, only the tightest is kept. */
export function boundKeywords(bounds: [keyword: string, ExactNumber | undefined][]): Members {
  const result: Members = {};
  for (const end of ENDS) {
    let tightest: [string, ExactNumber] | undefined;
    for (const [keyword, bound] of bounds) {
      if (!bound || (keyword !== end.inclusive && keyword !== end.exclusive)) continue;
      const looseness = tightest ? compare(bound, tightest[1]) * end.outward : -1;
      if (looseness < 0 || (looseness === 0 && keyword === end.exclusive))
        tightest = [keyword, bound];
    }
    if (tightest) Object.assign(result, boundKeyword(...tightest, end));
  }
  return result;
}

/**
 * The keyword for a bound, whose value must be a double. If the bound is no double, or is an integer so
 * long that a validator would round its neighbours to it, it becomes the nearest inclusive bound that
 * refuses nothing valid.
 */
function boundKeyword(keyword: string, bound: ExactNumber, { inclusive, outward }: End): Members {
  // JSON has no use for -0.
  let nearest = Number(bound.text) || 0;
  if (!Number.isFinite(nearest)) return {};
  const looseness = compare(exactNumber(String(nearest)), bound) * outward;
  const isLongInteger = !Number.isSafeInteger(nearest) && /^-?\d+$/.test(bound.text);
  if (looseness === 0 && !isLongInteger) return { [keyword]: nearest };
  const stepToNextDouble = Math.max(Math.abs(nearest) * Number.EPSILON, Number.MIN_VALUE);
  if (looseness < 0) nearest += outward * stepToNextDouble;
  return Number.isFinite(nearest) ? { [inclusive]: nearest } : {};
}
