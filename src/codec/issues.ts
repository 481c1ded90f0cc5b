// Lines, columns and frames for the issues that another validator finds.
import { wrongArgument } from "../core/arguments.js";
import { JsonError } from "../core/error.js";
import type { Decoder, DecoderOptions, Input, Token } from "../core/index.js";
import { CLOSERS, Kind, OPENERS } from "../core/kind.js";
import { readDocument, requireValue, splitDecoderOptions } from "../shared/reading/document.js";
import { VALUE_DEFAULTS, type ValueOptions } from "../value/options.js";
import { readValue } from "../value/parse.js";

/** The way to a value, as a Standard Schema gives it. */
type StandardPath = readonly (PropertyKey | { readonly key: unknown })[];

/** What a validator has found, and where: by a Standard Schema's path, or by a JSON Pointer. */
interface Issue {
  readonly message: string;
  readonly path?: StandardPath | string | undefined;
}

type Outcome<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** What `parseWith` needs of version 1 of the Standard Schema interface. */
interface StandardSchemaV1<T = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Outcome<T> | Promise<Outcome<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
}

type Output<S extends StandardSchemaV1> = NonNullable<S["~standard"]["types"]>["output"];

/**
 * Parses one value and has a Standard Schema, such as one of Zod, Valibot or ArkType, validate it.
 * Each of its issues becomes an error with a place. A syntax error is the only item of `errors`.
 *
 * @throws {TypeError} if the schema is asynchronous.
 */
export function parseWith<S extends StandardSchemaV1>(
  schema: S,
  input: Input,
  options?: DecoderOptions & ValueOptions,
): { value: Output<S>; errors?: undefined } | { errors: JsonError[] } {
  const standard = schema?.["~standard"];
  if (typeof standard?.validate !== "function")
    throw wrongArgument("schema", "a Standard Schema", schema);
  const [own, rest] = splitDecoderOptions(input, options, VALUE_DEFAULTS);
  // The input may be one that can be pulled only once, so a clone waits at its start.
  let start: Decoder;
  let parsed: unknown;
  try {
    [start, parsed] = readDocument(
      input,
      rest,
      (decoder) => [decoder.clone(), readValue(decoder, own)] as const,
    );
  } catch (error) {
    if (error instanceof JsonError) return { errors: [error] };
    throw error;
  }
  const outcome = standard.validate(parsed);
  if ("then" in outcome) {
    // No one waits for this promise, so its rejection must not end the process.
    outcome.then(undefined, () => {});
    throw new TypeError(
      "the schema is asynchronous; await its issues and give them to placeIssues",
    );
  }
  return outcome.issues ? { errors: place(start, outcome.issues) } : { value: outcome.value };
}

/**
 * Makes one error for each issue, in the order given, from one pass over the input. A path that does
 * not exist is placed at the deepest value on it that does.
 *
 * @throws {JsonError} if the input is not exactly one value.
 */
export function placeIssues(
  input: Input,
  issues: readonly Issue[],
  options?: DecoderOptions,
): JsonError[] {
  return readDocument(input, options, (decoder) => place(decoder, issues));
}

/** A value on the path of some issue. */
interface PathNode {
  readonly children: Map<string, PathNode>;
  /** Its first token, once found. Of a repeated name, a later value replaces an earlier. */
  token?: Token;
}

function place(decoder: Decoder, issues: readonly Issue[]): JsonError[] {
  if (!Array.isArray(issues)) throw wrongArgument("issues", "an array", issues);
  const root: PathNode = { children: new Map() };
  const paths = Array.from(issues, (issue: Issue) => {
    if (typeof issue?.message !== "string")
      throw wrongArgument("each message", "a string", issue?.message);
    return { message: issue.message, nodes: addPath(root, keysOf(issue.path)) };
  });
  findTokens(decoder, root);
  return paths.map(({ message, nodes }) => {
    let deepest = root.token as Token;
    for (const { token } of nodes) {
      // A token before its container's is from a value that a repeated name has replaced.
      if (!token || token.pos < deepest.pos) break;
      deepest = token;
    }
    return decoder.error(message, deepest);
  });
}

/** The names and indexes of a path, up to the first key that JSON cannot have. */
function keysOf(path: Issue["path"]): string[] {
  if (path === undefined || path === "") return [];
  if (typeof path === "string" && path.startsWith("/")) {
    return path
      .slice(1)
      .split("/")
      .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  }
  if (!Array.isArray(path)) throw wrongArgument("each path", "an array or a JSON Pointer", path);
  const keys: string[] = [];
  for (const segment of path) {
    const key = typeof segment === "object" ? segment?.key : segment;
    if (typeof key !== "string" && typeof key !== "number") break;
    keys.push(String(key));
  }
  return keys;
}

function addPath(root: PathNode, keys: string[]): PathNode[] {
  let node = root;
  return keys.map((key) => {
    const next = node.children.get(key) ?? { children: new Map() };
    node.children.set(key, next);
    node = next;
    return next;
  });
}

/** Reads one value and gives each node in it its token. What no path enters is skipped. */
function findTokens(decoder: Decoder, root: PathNode): void {
  const open: { node: PathNode; count: number }[] = [];
  function visit(node: PathNode | undefined): void {
    if (node) node.token = decoder.peek();
    if (node?.children.size && decoder.accept(OPENERS)) open.push({ node, count: 0 });
    else decoder.skip();
  }
  requireValue(decoder);
  visit(root);
  while (open.length > 0) {
    const container = open[open.length - 1];
    if (decoder.accept(CLOSERS)) open.pop();
    else
      visit(
        container.node.children.get(decoder.accept(Kind.Name)?.name() ?? String(container.count++)),
      );
  }
}
