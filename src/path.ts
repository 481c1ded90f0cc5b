// The one path parser, for tree queries and stream selection alike.
import { wrongArgument } from "./arguments.js";

/** In the array form of a {@link Path}, matches every member or element. */
export const ANY: unique symbol = /* @__PURE__ */ Symbol.for("pulljson.any");

/**
 * A way to values inside a document. `""` is the root; a string that starts with `/` is an RFC 6901
 * pointer; any other string is dotted (`items.4.id`, `items[4].id`, `items.*.id`); an array lists
 * the steps one by one.
 */
export type Path = string | readonly (string | number | typeof ANY)[];

/** What a step selects in an object, and in an array (-1 for nothing). */
export interface Selector {
  name: string;
  index: number;
}

export type Step = Selector | typeof ANY;

export function parsePath(path: Path): Step[] {
  if (Array.isArray(path)) return Array.from(path, listedStep);
  if (typeof path !== "string") throw wrongArgument("a path", "a string or an array", path);
  if (path === "") return [];
  return path.startsWith("/") ? parsePointer(path) : parseDotted(path);
}

/** An index has no sign and no leading zero (RFC 6901 section 4). */
function selector(name: string, digits: string = name): Selector {
  return { name, index: /^(0|[1-9]\d*)$/.test(digits) ? Number(digits) : -1 };
}

function listedStep(step: unknown): Step {
  if (step === ANY) return ANY;
  if (typeof step === "number") return selector(String(step));
  if (typeof step !== "string") throw wrongArgument("a step", "a string, a number or ANY", step);
  return selector(step, /^\[(\d+)]$/.exec(step)?.[1]);
}

function parsePointer(pointer: string): Step[] {
  if (/~(?![01])/.test(pointer)) {
    throw wrongArgument("a pointer", 'one with "~" only in "~0" and "~1"', pointer, RangeError);
  }
  const names = pointer.slice(1).split("/");
  return names.map((name) => selector(name.replaceAll("~1", "/").replaceAll("~0", "~")));
}

function parseDotted(path: string): Step[] {
  const steps: Step[] = [];
  for (const part of path.split(".")) {
    const [name, ...brackets] = part.split("[");
    if (part === "" || name.includes("]") || !brackets.every((it) => /^(-?\d+|\*)]$/.test(it))) {
      const expected = "like items[4].id (for other names, use a pointer or an array)";
      throw wrongArgument("a dotted path", expected, path, RangeError);
    }
    for (const step of [name, ...brackets.map((bracket) => bracket.slice(0, -1))]) {
      if (step !== "") steps.push(step === "*" ? ANY : selector(step));
    }
  }
  return steps;
}
