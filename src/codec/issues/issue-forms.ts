// The forms in which validators report an issue, and the one form that `placeIssues` works with.
import { describe, wrongArgument } from "../../core/arguments.js";
import { splitPointer } from "../../core/pointer.js";

/** An issue of a Standard Schema, or one of the caller's own with a JSON Pointer as its path. */
export type StandardIssue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | string | undefined;
};

/** An error object of Ajv 8. */
export type AjvIssue = {
  readonly instancePath: string;
  readonly message?: string | undefined;
};

/** The fields by which validators say that an issue is about a member's name, or a missing member. */
interface VendorFields {
  // Ajv
  readonly keyword?: unknown;
  readonly params?: Readonly<Record<string, unknown>>;
  readonly propertyName?: unknown;
  // Zod and ArkType
  readonly code?: unknown;
  readonly keys?: unknown;
  readonly expected?: unknown;
}

type AnyIssue = Partial<StandardIssue & AjvIssue> & VendorFields;

export interface Finding {
  readonly message: string;
  /** The names and indexes that lead to what is at fault, which the input may lack. */
  readonly keys: readonly (string | number)[];
  /** Whether the fault is in the last name, and not in that member's value. */
  readonly isAboutName: boolean;
}

export function toFinding(issue: AnyIssue): Finding {
  const isAjv = typeof issue?.instancePath === "string";
  // With `messages: false`, Ajv gives only the keyword.
  const message = issue?.message ?? (isAjv ? `fails ${describe(issue.keyword)}` : undefined);
  if (typeof message !== "string") throw wrongArgument("each message", "a string", message);
  const path = issue.path ?? issue.instancePath;
  const keys = keysOf(path);
  // A caller who has changed Ajv's path has already said which member is meant.
  const member = isAjv && path === issue.instancePath ? ajvMember(issue) : zodUnknownMember(issue);
  if (typeof member === "string") return { message, keys: [...keys, member], isAboutName: true };
  return { message, keys, isAboutName: endsAtName(issue) };
}

/** Ajv's path stops at the object when a member is missing, unknown or badly named. */
function ajvMember({ params, propertyName }: AnyIssue): unknown {
  return (
    params?.missingProperty ??
    params?.additionalProperty ??
    params?.unevaluatedProperty ??
    params?.propertyName ??
    propertyName
  );
}

/** Zod has one issue for all the unknown members of an object. It is placed at the first. */
function zodUnknownMember(issue: AnyIssue): unknown {
  return issue.code === "unrecognized_keys" && Array.isArray(issue.keys)
    ? issue.keys[0]
    : undefined;
}

/** Zod marks a bad name by its code, ArkType wants an unknown member "removed", and Valibot marks the step. */
function endsAtName({ code, expected, path }: AnyIssue): boolean {
  if (code === "invalid_key" || code === "undeclared" || expected === "removed") return true;
  return Array.isArray(path) && path[path.length - 1]?.origin === "key";
}

/** The names and indexes of a path, up to the first key that JSON cannot have. */
function keysOf(path: StandardIssue["path"]): (string | number)[] {
  if (path === undefined || path === "") return [];
  if (typeof path === "string" && path.startsWith("/")) return splitPointer(path);
  if (!Array.isArray(path)) throw wrongArgument("each path", "an array or a JSON Pointer", path);
  const keys: (string | number)[] = [];
  for (const segment of path) {
    const key = typeof segment === "object" ? segment?.key : segment;
    if (typeof key !== "string" && typeof key !== "number") break;
    keys.push(key);
  }
  return keys;
}
