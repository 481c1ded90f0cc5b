/**
 * Whether a function is the host's own of that name, and not what a program has put in its place.
 * Most engines leave the name out of the source text of a bound function or a proxy. JavaScriptCore
 * shows it for a bound function, whose `name` gives it away. Hermes hides a proxy completely.
 */
export function isBuiltIn(candidate: unknown, name: string): boolean {
  if (typeof candidate !== "function" || candidate.name !== name) return false;
  const source = Function.prototype.toString.call(candidate);
  return source.startsWith(`function ${name}(`) && source.includes("[native code]");
}
