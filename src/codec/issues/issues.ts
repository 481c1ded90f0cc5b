// Lines, columns and frames for the issues that another validator finds.

import { describe, wrongArgument, wrongCall } from "../../core/arguments.js";
import { JsonError } from "../../core/error.js";
import type { Decoder, DecoderOptions, Input, Token } from "../../core/index.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { readDocument, requireValue, splitDecoderOptions } from "../../shared/reading/document.js";
import { VALUE_DEFAULTS, type ValueOptions } from "../../value/options.js";
import { readValue } from "../../value/parse.js";
import { checkArguments } from "../arguments.js";
import { type AjvIssue, type Finding, type StandardIssue, toFinding } from "./issue-forms.js";

type Verdict<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** What `parseWith` needs of version 1 of the Standard Schema interface. */
type StandardSchemaV1<T = unknown> = {
  readonly "~standard": {
    readonly validate: (value: unknown) => Verdict<T> | Promise<Verdict<T>>;
    readonly types?: { readonly output: T } | undefined;
  };
};

type SchemaOutput<S extends StandardSchemaV1> = NonNullable<S["~standard"]["types"]>["output"];

/**
 * Parses one value and has a Standard Schema, such as one of Zod, Valibot or ArkType, validate it.
 * Each of its issues becomes an error with a place. A syntax error is the only item of `errors`.
 *
 * @throws {TypeError} if the schema returns a promise, as Zod also does when a transform throws.
 */
export function parseWith<S extends StandardSchemaV1>(
  schema: S,
  input: Input,
  options?: DecoderOptions & ValueOptions,
): { value: SchemaOutput<S>; errors?: undefined } | { errors: JsonError[] } {
  checkArguments("parseWith", arguments, 3);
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
  const verdict = standard.validate(parsed);
  if ("then" in verdict) {
    // No one waits for this promise, so its rejection must not end the process.
    verdict.then(undefined, () => {});
    throw wrongCall(
      "the schema is asynchronous, or a transform or a check in it threw; await the schema itself to see which, and give its issues to placeIssues",
    );
  }
  return verdict.issues ? { errors: place(start, verdict.issues) } : { value: verdict.value };
}

/**
 * Makes one error for each issue, in the order given, from one pass over the input. The issues may be
 * those of a Standard Schema or Ajv's `errors`, and each is the `cause` of its error. A path that does
 * not exist is placed at the deepest value on it that does.
 *
 * @throws {JsonError} if the input is not exactly one value.
 */
export function placeIssues(
  input: Input,
  issues: readonly (StandardIssue | AjvIssue)[] | null | undefined,
  options?: DecoderOptions,
): JsonError[] {
  checkArguments("placeIssues", arguments, 3);
  return readDocument(input, options, (decoder) => place(decoder, issues ?? []));
}

/** A value on the path of some issue. Of a repeated name, a later member's tokens replace an earlier's. */
interface PathNode {
  readonly children: Map<string, PathNode>;
  /** The value's first token, once found. */
  token?: Token;
  /** The name before it, in an object. */
  name?: Token | undefined;
}

function place(decoder: Decoder, issues: readonly (StandardIssue | AjvIssue)[]): JsonError[] {
  if (!Array.isArray(issues)) throw wrongArgument("issues", "an array", issues);
  const root: PathNode = { children: new Map() };
  const findings = Array.from(issues, (issue) => toFinding(issue));
  for (const { keys } of findings) addPath(root, keys);
  findTokens(decoder, root);
  return findings.map((finding, index) => {
    const cause = { value: issues[index], writable: true, configurable: true };
    return Object.defineProperty(errorFor(finding, root), "cause", cause);
  });
}

function errorFor({ message, keys, isAboutName }: Finding, root: PathNode): JsonError {
  let node = root;
  for (const [index, key] of keys.entries()) {
    const container = node.token as Token;
    node = node.children.get(String(key)) as PathNode;
    // A token before its container's is from a value that a repeated name has replaced.
    if (!node.token || node.token.pos < container.pos) {
      return errorForMissing(container, keys.slice(index), message);
    }
  }
  return ((isAboutName && node.name) || (node.token as Token)).error("invalid-value", message);
}

/** `rest` is the part of an issue's path that the value which starts at `token` lacks. */
function errorForMissing(token: Token, rest: Finding["keys"], message: string): JsonError {
  if (!(token.kind & OPENERS)) return token.error("invalid-value", message);
  const [first, ...others] = rest;
  const isElement = token.kind === Kind.ArrayOpen && /^(0|[1-9]\d*)$/.test(String(first));
  const keys = [isElement ? Number(first) : String(first), ...others];
  const name = keys[keys.length - 1];
  const isNamed = message.includes(`"${name}"`) || message.includes(`'${name}'`);
  const missing = `missing ${isElement ? "element" : "member"} ${keys.map(describe).join(".")}`;
  return token.missing([...token.path(), ...keys], isNamed ? message : `${missing}: ${message}`);
}

function addPath(root: PathNode, keys: Finding["keys"]): void {
  let node = root;
  for (const key of keys) {
    const next = node.children.get(String(key)) ?? { children: new Map() };
    node.children.set(String(key), next);
    node = next;
  }
}

/** Reads one value and gives each node in it its tokens. What no path enters is skipped. */
function findTokens(decoder: Decoder, root: PathNode): void {
  const open: { node: PathNode; count: number }[] = [];
  function visit(node: PathNode | undefined, name?: Token): void {
    if (node) {
      node.name = name;
      node.token = decoder.peek();
    }
    if (node?.children.size && decoder.accept(OPENERS)) open.push({ node, count: 0 });
    else decoder.skip();
  }
  requireValue(decoder);
  visit(root);
  while (open.length > 0) {
    const container = open[open.length - 1];
    if (decoder.accept(CLOSERS)) {
      open.pop();
      continue;
    }
    const name = decoder.accept(Kind.Name);
    visit(container.node.children.get(name?.name() ?? String(container.count++)), name);
  }
}
