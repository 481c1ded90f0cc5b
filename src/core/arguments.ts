import { ownCopy } from "./retention.js";
import { createError } from "./trace.js";

/** Says what a value is, for a message about a wrong argument. */
export function describe(value: unknown): string {
  if (typeof value === "string") return `"${printable(value)}"`;
  if (Object(value) !== value) return printable(String(value));
  return Object.prototype.toString.call(value);
}

/** Makes text from outside safe to print: cut short, with invisible characters escaped. */
export function printable(text: string, limit: number = 60): string {
  const shown = text.length > limit ? `${text.slice(0, limit)}…` : ownCopy(text);
  return shown.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, (character) => {
    const code = (character.codePointAt(0) as number).toString(16);
    const short = "tnr"["\t\n\r".indexOf(character)];
    return `\\${short ?? (code.length > 4 ? `u{${code}}` : `u${code.padStart(4, "0")}`)}`;
  });
}

/** The error for an argument that is not what `expected` says. */
export function wrongArgument(
  name: string,
  expected: string,
  value: unknown,
  type: ErrorConstructor = TypeError,
): Error {
  return createError(type, `${name} must be ${expected}, got ${describe(value)}`);
}

/** The error for a call that the state of its object does not allow, or that makes no sense. */
export function wrongCall(message: string): TypeError {
  return createError(TypeError, message);
}

/** Unlike `instanceof`, this also knows an array from another realm, such as a test sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return (
    value instanceof Uint8Array ||
    (ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array")
  );
}

/** Shared memory and buffers from another realm count too. */
export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return Object.prototype.toString.call(value).endsWith("ArrayBuffer]");
}

/** Requires an options argument to be an object. */
function checkOptions<T>(options: T): T {
  if (typeof options !== "object" || options === null) {
    throw wrongArgument("options", "an object", options);
  }
  return options;
}

/**
 * Fills in the defaults of options, and refuses unknown names. An option must have the type of its
 * default, and a numeric one is checked as a limit. Where the default is `undefined`, the caller
 * checks the value.
 */
export function withDefaults<T extends object>(defaults: T, options: object | undefined): T {
  if (options === undefined) return defaults;
  const settings = { ...defaults } as Record<string, unknown>;
  for (const name in checkOptions(options)) {
    if (!Object.hasOwn(defaults, name)) throw unknownOption(name, defaults);
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined) continue;
    const type = typeof settings[name];
    if (type !== "undefined" && typeof value !== type) {
      throw wrongArgument(name, `a ${type}`, value);
    }
    if (type === "number" && !isLimit(value as number)) {
      throw wrongArgument(name, "a non-negative integer or Infinity", value, RangeError);
    }
    settings[name] = value;
  }
  return settings as T;
}

function isLimit(value: number): boolean {
  return value >= 0 && Math.floor(value) === value;
}

/**
 * Splits the options of a function that takes two sets into those that `own` has a key for and
 * those that `others` has a key for. It does not check their values.
 */
export function splitOptions(
  options: object | undefined,
  own: object,
  others: object,
): [object?, object?] {
  const parts: [Record<string, unknown>?, Record<string, unknown>?] = [];
  if (options === undefined) return parts;
  for (const name in checkOptions(options)) {
    const side = Object.hasOwn(own, name) ? 0 : 1;
    if (side === 1 && !Object.hasOwn(others, name))
      throw unknownOption(name, { ...own, ...others });
    parts[side] ??= {};
    parts[side][name] = (options as Record<string, unknown>)[name];
  }
  return parts;
}

function unknownOption(name: string, known: object): Error {
  const names = Object.keys(known).join(", ");
  return wrongCall(`unknown option ${describe(name)}; expected one of ${names}`);
}
