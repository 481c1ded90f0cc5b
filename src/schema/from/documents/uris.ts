// Resolving references as RFC 3986 does. `URL` cannot: some hosts lack it, and it needs an absolute base.

interface Parts {
  /** With its ":", or empty. */
  scheme: string;
  /** With its "//", or empty. */
  host: string;
  path: string;
  /** With its "?", or empty. */
  query: string;
}

function split(uri: string): Parts {
  const match = /^([a-z][a-z\d+.-]*:)?(\/\/[^/?]*)?([^?]*)(.*)$/is.exec(uri) as string[];
  const [, scheme = "", host = "", path, query] = match;
  return { scheme, host, path, query };
}

/** Nothing is relative to a URI that has no folders, such as a URN. */
function isOpaque({ scheme, host, path }: Parts): boolean {
  return scheme !== "" && host === "" && !path.startsWith("/");
}

/**
 * The address that a reference stands for. Neither argument has a fragment. The base may itself be
 * relative, and if it is empty the reference is given back as it is.
 */
export function resolveUri(reference: string, base: string): string {
  const to = split(reference);
  const from = split(base);
  if (base === "" || isOpaque(to.scheme ? to : from)) return reference;
  if (to.scheme) return to.scheme + to.host + withoutDots(to.path) + to.query;
  if (to.host) return from.scheme + to.host + withoutDots(to.path) + to.query;
  const origin = from.scheme + from.host;
  if (to.path === "") return origin + from.path + (to.query || from.query);
  const folder = from.path.slice(0, from.path.lastIndexOf("/") + 1) || (from.host && "/");
  return origin + withoutDots(to.path.startsWith("/") ? to.path : folder + to.path) + to.query;
}

/** Works out the steps "." and "..". A relative path keeps each ".." that leads out of it. */
function withoutDots(path: string): string {
  const root = path.startsWith("/") ? "/" : "";
  const given = path.slice(root.length).split("/");
  // A path that ends in dots names a folder.
  if (/^\.\.?$/.test(given[given.length - 1])) given.push("");
  const steps: string[] = [];
  for (const step of given) {
    if (step === ".") continue;
    if (step !== "..") steps.push(step);
    else if (steps.length > 0 && steps[steps.length - 1] !== "..") steps.pop();
    else if (!root) steps.push(step);
  }
  return root + steps.join("/");
}

const DEFAULT_PORTS: Record<string, RegExp | undefined> = { "http:": /:80$/, "https:": /:443$/ };

/** A string that is the same for all the spellings of an address. */
export function uriKey(uri: string): string {
  const { scheme, host, path, query } = split(uri);
  const port = DEFAULT_PORTS[scheme.toLowerCase()];
  const origin = (scheme + (port ? host.replace(port, "") : host)).toLowerCase();
  return origin + unescaped((withoutDots(path) || (host && "/")) + query, decodeURI);
}

/** A "%" that starts no escape is taken as it is. */
export function unescaped(text: string, decode: typeof decodeURI = decodeURIComponent): string {
  try {
    return decode(text);
  } catch {
    return text;
  }
}

/** The address of a reference, and its fragment without the "#". */
export function splitFragment(reference: string): [address: string, fragment: string] {
  const at = reference.indexOf("#");
  return at < 0 ? [reference, ""] : [reference.slice(0, at), reference.slice(at + 1)];
}
