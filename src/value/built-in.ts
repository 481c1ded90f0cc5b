/** The functions that have passed, by name, so that each is examined only once. */
const known = /* @__PURE__ */ new Map<string, unknown>();

/**
 * Whether a function is the host's own of that name, and not what a program has put in its place.
 * The source text of a bound function or a proxy shows no name.
 */
export function isBuiltIn(candidate: unknown, name: string): boolean {
  if (typeof candidate !== "function") return false;
  if (known.get(name) === candidate) return true;
  const source = Function.prototype.toString.call(candidate);
  if (!source.startsWith(`function ${name}(`) || !source.includes("[native code]")) return false;
  known.set(name, candidate);
  return true;
}
