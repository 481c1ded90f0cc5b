// Equality as JSON Schema defines it: numbers by exact value, and members in any order.

import { hasMembers } from "../../../shared/members.js";
import { numberKey, toExact } from "../../../value/exact-number.js";
import { RawNumber } from "../../../value/raw-number.js";
import { stringify } from "../../../value/stringify.js";

/** A string that is the same for two JSON values just when they are equal. The value must have no cycle. */
export function equalityKey(value: unknown): string {
  const normal = normalize(value);
  if (typeof normal === "string") return normal;
  return stringify(value, {
    replacer: (_, item) => normalize(item),
    maxDepth: Infinity,
    allowLoneSurrogates: true,
  });
}

/** Sorts an object's members, and makes strings and numbers into strings that cannot be confused. */
function normalize(value: unknown): unknown {
  if (typeof value === "string") return `$${value}`;
  const number = toExact(value);
  if (number) return numberKey(number);
  if (typeof value === "number") return String(value);
  if (!hasMembers(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * A list of JSON values in which an equal one is found at once. Only values with the same hash are compared
 * in full. The hashes of nested containers are remembered, so the values must not change.
 */
export class ValueList {
  private readonly values: unknown[] = [];
  /** The `equalityKey` of each value that has been compared in full. */
  private readonly keys = new Map<number, string>();
  /** The indexes of the values that have each hash, without those of repeats. */
  private readonly byHash = new Map<number, number[]>();

  /** The index of the first equal value, or -1. */
  indexOf(value: unknown, hash: number = hashOf(value)): number {
    const candidates = this.byHash.get(hash);
    if (!candidates) return -1;
    const key = equalityKey(value);
    return candidates.find((index) => this.keyAt(index) === key) ?? -1;
  }

  private keyAt(index: number): string {
    const key = this.keys.get(index) ?? equalityKey(this.values[index]);
    this.keys.set(index, key);
    return key;
  }

  /** Adds a value. Returns the index of an earlier one that is equal, or -1. */
  push(value: unknown): number {
    const hash = hashOf(value);
    const earlier = this.indexOf(value, hash);
    if (earlier < 0) this.byHash.set(hash, [...(this.byHash.get(hash) ?? []), this.values.length]);
    this.values.push(value);
    return earlier;
  }
}

const hashes = /* @__PURE__ */ new WeakMap<object, number>();
/** It is random, so that nobody can prepare values whose hashes collide. */
let seed: number | undefined;

function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof RawNumber);
}

/** Whether a value has containers in it. The hash of any other is quicker to work out than to remember. */
function isNested(value: unknown): value is object {
  return isContainer(value) && Object.values(value).some(isContainer);
}

/** A number that is the same for equal values. Containers wait on a list, so any depth will do. */
function hashOf(value: unknown): number {
  if (!isContainer(value)) return hashText(String(normalize(value)));
  const known = hashes.get(value);
  if (known !== undefined) return known;
  if (!isNested(value)) return hashItems(value);
  const waiting = [value];
  while (!hashes.has(value)) {
    const container = waiting[waiting.length - 1];
    const { length } = waiting;
    for (const item of Object.values(container))
      if (!hashes.has(item) && isNested(item)) waiting.push(item);
    if (waiting.length === length) hashes.set(container, hashItems(waiting.pop() as object));
  }
  return hashes.get(value) as number;
}

/** The nested containers in it must have their hashes already. */
function hashItems(container: object): number {
  if (Array.isArray(container))
    return container.reduce((hash, item) => mix(hash, hashOf(item)), hashText("["));
  // A sum does not depend on the order of the members.
  let sum = 0;
  for (const [name, item] of Object.entries(container))
    sum = (sum + mix(hashText(name), hashOf(item))) | 0;
  return mix(hashText("{"), sum);
}

function hashText(text: string): number {
  seed ??= Math.floor(Math.random() * 2 ** 32);
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Folds a number into a hash, so that each of its bits affects the whole result. */
function mix(hash: number, number: number): number {
  const product = Math.imul(Math.imul(hash, 0x85ebca6b) + number, 0x9e3779b1);
  const spread = Math.imul(product ^ (product >>> 15), 0xc2b2ae35);
  return spread ^ (spread >>> 13);
}
