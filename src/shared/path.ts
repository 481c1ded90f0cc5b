// The one path parser, for tree queries and stream selection alike.
import { wrongArgument } from "../core/arguments.js";
import { splitPointer } from "../core/pointer.js";

/** In the array form of a {@link Path}, matches every member or element. */
export const ANY: unique symbol = /* @__PURE__ */ Symbol.for("pulljson.any");

/** In the array form of a {@link Path}, lets the step after it match at any depth. */
export const DEEP: unique symbol = /* @__PURE__ */ Symbol.for("pulljson.deep");

/**
 * Says which values of a document are wanted. `""` is the root; a string that starts with `/` is an RFC 6901
 * pointer; any other string is dotted (`items.4.id`, `items[4].id`, `items.*.id`, `items..id`,
 * `items["a.b"]`); an array lists the steps one by one.
 */
export type Path = string | readonly (string | number | typeof ANY | typeof DEEP)[];

/** A step that selects the member `name` of an object, or the element `index` of an array (-1 for none). */
export interface Selector {
  name: string;
  index: number;
}

/** `DEEP` stands for any number of levels, none included, and is never the last step. */
export type Step = Selector | typeof ANY | typeof DEEP;

export function parsePath(path: Path): Step[] {
  if (Array.isArray(path)) return parseListed(path);
  if (typeof path !== "string") throw wrongArgument("a path", "a string or an array", path);
  if (path === "" || path === ".") return [];
  return path.startsWith("/") ? parsePointer(path) : parseDotted(path);
}

/** An index has no sign and no leading zero (RFC 6901 section 4). */
function selector(name: string, digits: string = name): Selector {
  return { name, index: /^(0|[1-9]\d*)$/.test(digits) ? Number(digits) : -1 };
}

function parseListed(path: readonly unknown[]): Step[] {
  if (path[path.length - 1] === DEEP) throw new RangeError("DEEP must be followed by another step");
  return Array.from(path, listedStep);
}

function listedStep(step: unknown): Step {
  if (step === ANY) return ANY;
  if (step === DEEP) return DEEP;
  if (typeof step === "number") return selector(String(step));
  if (typeof step !== "string")
    throw wrongArgument("a step", "a string, a number, ANY or DEEP", step);
  return selector(step, /^\[(\d+)]$/.exec(step)?.[1]);
}

function parsePointer(pointer: string): Step[] {
  if (/~(?![01])/.test(pointer)) {
    throw wrongArgument("a pointer", 'one with "~" only in "~0" and "~1"', pointer, RangeError);
  }
  return splitPointer(pointer).map((name) => selector(name));
}

/** Up to two dots, and then a name, or brackets around an index, a star, a JSON string or nothing. */
const DOTTED_STEP = /(\.{0,2})(?:([^.[\]]+)|\[(-?\d+|\*|)]|\[("[^"\\]*(?:\\.[^"\\]*)*")])/y;

function parseDotted(path: string): Step[] {
  const steps: Step[] = [];
  for (let at = 0; at < path.length; at = DOTTED_STEP.lastIndex) {
    DOTTED_STEP.lastIndex = at;
    const match = DOTTED_STEP.exec(path);
    if (match === null) throw malformed(path);
    const [, dots, bare, bracketed, quoted] = match;
    if (bare !== undefined && dots === "" && at > 0) throw malformed(path);
    if (dots === "..") steps.push(DEEP);
    const name = bare ?? bracketed;
    if (quoted !== undefined) steps.push(selector(unquote(quoted, path)));
    else steps.push(name === "*" || name === "" ? ANY : selector(name));
  }
  return steps;
}

function unquote(quoted: string, path: string): string {
  try {
    return JSON.parse(quoted);
  } catch {
    throw malformed(path);
  }
}

function malformed(path: string): Error {
  const expected = 'like items[4].id, items[].id, ..id or items["any name"]';
  return wrongArgument("a dotted path", expected, path, RangeError);
}
