// The schemas of the codecs that have no codec inside them.

import type { Constant, Definition, NumberBounds, StringBounds } from "../../codec/internal.js";
import { shortenFloat32 } from "../../core/bytes/shorten-float32.js";
import type { Members } from "../../shared/members.js";
import { isDouble, toExact } from "../../value/exact-number.js";
import { toPattern } from "../patterns.js";
import { boundKeywords, type Describer } from "./describer.js";

/** The least number that is too large for a 32-bit float. */
const FLOAT32_OVERFLOW = 3.4028235677973366e38;

const LENIENT_TIME =
  "^\\d{4}-\\d\\d-\\d\\d([Tt ]\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?([Zz]|[+-]\\d\\d(:?\\d\\d)?)?)?$";

type ScalarKind =
  | "boolean"
  | "string"
  | "constants"
  | "rawNumber"
  | "float"
  | "integer"
  | "bigint"
  | "date"
  | "timestamp"
  | "bytes"
  | "unknown"
  | "raw"
  | "custom";

/** A new kind of `Definition` does not compile until it has a case here or in `describeNode`. */
export function describeScalar(
  to: Describer,
  definition: Definition & { kind: ScalarKind },
): Members {
  const isRead = to.side === "read";
  switch (definition.kind) {
    case "boolean":
      return { type: "boolean" };
    case "string":
      return describeString(definition.bounds);
    case "constants":
      return describeConstants(definition.values);
    case "rawNumber":
      return { type: "number", ...rangeOf(definition.bounds) };
    case "float":
      return {
        type: "number",
        ...(definition.bits === 32 ? float32Range(definition.bounds) : rangeOf(definition.bounds)),
      };
    case "integer":
    case "bigint": {
      const { min: minimum, max: maximum, bounds } = definition;
      const bare = { type: "integer", ...rangeOf(bounds, { minimum, maximum }) };
      if (definition.kind === "integer") return bare;
      const format = formatOf(to, minimum);
      const quoted = { type: "string", pattern: numberPattern(to, true) };
      if (!isRead || definition.strict)
        return { ...(definition.quoted ? quoted : bare), ...format };
      // Fastify would coerce the value to the type of the first alternative.
      if (to.target === "draft-07")
        return { ...bare, ...quoted, ...format, type: ["integer", "string"] };
      return { anyOf: [to.finish({ ...bare, ...format }), quoted] };
    }
    case "date":
      return isRead && definition.lenient
        ? { type: "string", pattern: LENIENT_TIME }
        : { type: "string", format: "date-time" };
    case "timestamp":
      return { type: "string", format: "date-time" };
    case "bytes": {
      // Counting the digits in fours would take a repeated group, which overflows V8 on a few megabytes.
      const digit = isRead ? "[A-Za-z0-9+/_-]" : "[A-Za-z0-9+/]";
      return { type: "string", contentEncoding: "base64", pattern: `^(${digit}{2,}={0,2})?$` };
    }
    case "unknown":
    case "raw":
    case "custom":
      return {};
  }
}

/** Validators know `int64`, but a strict one refuses `uint64` as unknown. */
function formatOf({ target }: Describer, minimum: number | bigint | undefined): Members {
  if (minimum === undefined) return {};
  if (minimum < 0) return { format: "int64" };
  return target === "openapi-3.0" ? { format: "uint64" } : {};
}

/**
 * The pattern of a number in a string. An integer may be read from `1.5e1`, and no pattern can tell that
 * from `1.55e1`, so the read side allows every number with an exponent.
 */
export function numberPattern({ side }: Describer, isInteger: boolean): string {
  const whole = "^-?(0|[1-9][0-9]*)";
  if (!isInteger) return `${whole}(\\.[0-9]+)?([eE][+-]?[0-9]+)?$`;
  return side === "read" ? `${whole}(\\.0+|(\\.[0-9]+)?[eE][+-]?[0-9]+)?$` : `${whole}$`;
}

/** The keywords for the bounds that a codec declares, and for the range of its type. */
function rangeOf({ multipleOf, ...declared }: NumberBounds, ofType: NumberBounds = {}): Members {
  const entries = [...Object.entries(declared), ...Object.entries(ofType)];
  const divisor = toExact(multipleOf);
  return {
    ...boundKeywords(entries.map(([keyword, bound]) => [keyword, toExact(bound)])),
    // A divisor that is rounded has other multiples, so it is left out.
    ...(divisor && isDouble(divisor) && { multipleOf: Number(divisor.text) }),
  };
}

/** A 32-bit float is written as its shortest decimal, which may lie just outside a bound that it equals. */
function float32Range({ minimum, maximum, ...others }: NumberBounds): Members {
  function widen(bound: number | bigint | undefined, outer: typeof Math.min): number | undefined {
    const single = Math.fround(Number(bound));
    return Number.isFinite(single) ? outer(Number(bound), shortenFloat32(single)) : undefined;
  }
  return rangeOf(
    { ...others, minimum: widen(minimum, Math.min), maximum: widen(maximum, Math.max) },
    { exclusiveMinimum: -FLOAT32_OVERFLOW, exclusiveMaximum: FLOAT32_OVERFLOW },
  );
}

function describeConstants(values: readonly Constant[]): Members {
  const distinct = [...new Set(values)];
  const [type, ...others] = new Set(
    values.map((value) => (value === null ? "null" : typeof value)),
  );
  if (others.length > 0) return { enum: distinct };
  if (type === "null") return { type };
  return distinct.length === 1 ? { type, const: distinct[0] } : { type, enum: distinct };
}

function describeString({ minLength = 0, maxLength = Infinity, pattern }: StringBounds): Members {
  const source = pattern && toPattern(pattern);
  return {
    type: "string",
    ...(minLength > 0 && { minLength }),
    ...(maxLength < Infinity && { maxLength }),
    ...(source && { pattern: source }),
  };
}
