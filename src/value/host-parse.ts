// Plain values from the host's `JSON.parse`, which is much faster than the scanner where the kernel does
// not run, and needs no warming up. Like the kernel, this only accepts. At any doubt it gives
// `undefined`, and the scanner reads the input and writes any error.
//
// The host is trusted only with the order of the tokens. Their spelling is checked here, in the text and
// not in the value, since some hosts accept too much and a repeated name hides its earlier value.

import { isBytes } from "../core/arguments.js";
import { decodeUtf8 } from "../core/bytes/host.js";
import type { DecoderOptions, Input } from "../core/index.js";
import {
  hasRules,
  isKernelRunning,
  loadTape,
  type Settings,
  TUNING,
  toSettings,
} from "../core/internal.js";
import { isBuiltIn } from "./built-in.js";
import {
  type JsonObject,
  type JsonValue,
  type NumberMode,
  numberMode,
  type ValueOptions,
} from "./options.js";

/** It is kept from the start, so what a program later puts in its place is never called. */
const hostParse = JSON.parse;
const IS_BUILT_IN = /* @__PURE__ */ isBuiltIn(hostParse, "parse");

/** Matches the tokens that every host reads as the scanner does, and the punctuation between them. */
const ORDINARY_TOKENS = /* @__PURE__ */ (() => {
  const units = String.raw`[^"\\\0-\x1f\ud800-\udfff]*`;
  const unescaped = String.raw`${units}(?:[\ud800-\udbff][\udc00-\udfff]${units})*`;
  const hex = "[0-9a-fA-F]";
  const pair = String.raw`u[dD][89abAB]${hex}{2}\\u[dD][c-fC-F]${hex}{2}`;
  const escaped = String.raw`\\(?:["\\/bfnrt]|u(?![dD][89a-fA-F])${hex}{4}|${pair})`;
  // Some versions of V8 take a name with an escape for another that they have seen (V8 bug 521080746).
  const restOfValue = String.raw`(?:${escaped}${unescaped})+"(?![ \n\r\t]*:)`;
  // No string may pass for an integer that has been marked.
  const string = String.raw`"(?!\\u0000)${unescaped}(?:"|${restOfValue})`;
  const number = String.raw`-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:[eE][+-]?\d\d?)?(?![\d.eE+-])`;
  const punctuation = String.raw`[,:[\]{} \n\r\t]*`;
  // An engine needs memory for each repetition of a group, so one match takes a limited number.
  return new RegExp(
    `${punctuation}(?:(?:${string}|${number}|true|false|null)${punctuation}){0,256}`,
    "y",
  );
})();

/** Matches most other numbers, where they end a value. The group has any fraction and exponent. */
const OTHER_NUMBER =
  /-?(?:0|[1-9]\d{0,99})((?:\.\d+)?(?:[eE][+-]?\d{1,3})?)(?=[ \n\r\t]*(?:[,\]}]|$))/y;

const LONGEST_SAFE = "-9007199254740991".length;

const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** The deepest nesting that is walked. It bounds the recursion. */
const MAX_DEPTH = 64;

/** The host stops at no depth, so this bounds what it can spend on input that the scanner soon refuses. */
const MAX_OPENERS = 500_000;

/** The length of all input that was offered to the host while the kernel might have been loaded instead. */
let offered = 0;

/** The value of an input, if the host is the quickest way to it and there is no doubt about it. */
export function parseByHost(
  input: Input,
  options: DecoderOptions | undefined,
  own: ValueOptions | undefined,
): JsonValue | undefined {
  if (!IS_BUILT_IN || (options?.wasm !== false && isKernelRunning())) return undefined;
  if ((typeof input !== "string" && !isBytes(input)) || input.length > TUNING.maxHostInput)
    return undefined;
  const settings = toSettings(options);
  const mode = numberMode(own);
  if (!canApply(settings, mode, input.length)) return undefined;
  if (settings.wasm) offered += input.length;
  if (settings.wasm && offered > TUNING.hostFirst && loadTape()) return undefined;
  try {
    const text = typeof input === "string" ? input : decodeUtf8(input, 0, input.length);
    // A bad byte has become this character.
    if (typeof input !== "string" && text.includes("\ufffd")) return undefined;
    return parseText(text, settings.maxDepth, mode);
  } catch {
    // The tokens are out of order, the value is deep, or the host has met a limit of its own.
    return undefined;
  } finally {
    // A host keeps the subject of the last match alive, as `RegExp.input`. This match replaces it.
    // Rollup would drop one of a pattern that is not sticky, as having no effect.
    ORDINARY_TOKENS.lastIndex = 0;
    ORDINARY_TOKENS.test("");
  }
}

/** Options that accept more need no check, since they change nothing about standard JSON. */
function canApply(settings: Settings, mode: NumberMode, length: number): boolean {
  const isUtf8 = settings.encoding === "auto" || settings.encoding === "utf-8";
  // A code unit has at most three bytes.
  const isWithinLimits = settings.maxDepth >= MAX_DEPTH && settings.maxTokenBytes >= 3 * length;
  return isUtf8 && isWithinLimits && mode !== "raw" && !hasRules(settings);
}

function parseText(text: string, maxDepth: number, mode: NumberMode): JsonValue | undefined {
  const openers = countOpeners(text);
  const marked = openers <= MAX_OPENERS ? markIntegers(text, mode) : undefined;
  if (marked === undefined) return undefined;
  // The value is put in an array, since it may itself be a marked string.
  const root: JsonValue[] = [hostParse(marked)];
  if (marked.length === text.length && openers <= maxDepth) return root[0];
  // A container that the walk does not meet was hidden by a repeated name. At worst all of those lie
  // inside each other, below the deepest one that was walked.
  const walked = restoreIntegers(root, 0);
  const isShallow = (containers: number): boolean => MAX_DEPTH + containers - walked <= maxDepth;
  // The first count includes brackets in strings, and is usually low enough even so.
  if (isShallow(openers) || isShallow(countOpeners(text.replace(STRINGS, "")))) return root[0];
  return undefined;
}

/** Checks each token, and makes each integer that must be a bigint into a string that starts with U+0000. */
function markIntegers(text: string, mode: NumberMode): string | undefined {
  let marked = "";
  let copied = 0;
  for (let at = 0; at < text.length; ) {
    ORDINARY_TOKENS.lastIndex = at;
    const start = ORDINARY_TOKENS.test(text) ? ORDINARY_TOKENS.lastIndex : at;
    OTHER_NUMBER.lastIndex = start;
    const match = OTHER_NUMBER.exec(text);
    if (match === null && start === at) return undefined;
    at = match === null ? start : OTHER_NUMBER.lastIndex;
    if (match === null || mode === "number") continue;
    const number = match[0];
    if (match[1] !== "") {
      if (!Number.isFinite(Number(number))) return undefined;
    } else if (number.length > LONGEST_SAFE || !Number.isSafeInteger(Number(number))) {
      marked += `${text.slice(copied, start)}"\\u0000${number}"`;
      copied = at;
    }
  }
  return marked + text.slice(copied);
}

function countOpeners(text: string): number {
  let count = 0;
  for (let at = text.indexOf("["); at >= 0; at = text.indexOf("[", at + 1)) count++;
  for (let at = text.indexOf("{"); at >= 0; at = text.indexOf("{", at + 1)) count++;
  return count;
}

/** Makes each marked string into a bigint. Returns the number of containers inside. */
function restoreIntegers(container: JsonObject | JsonValue[], depth: number): number {
  if (depth > MAX_DEPTH) throw new RangeError("too deep to walk");
  let count = 0;
  if (Array.isArray(container)) {
    // This also keeps an array of doubles from the loop, where V8 would box its elements for good.
    if (container.every(Number.isFinite)) return 0;
    for (let index = 0; index < container.length; index++) {
      const item = container[index];
      if (typeof item === "object" && item !== null)
        count += 1 + restoreIntegers(item as JsonObject, depth + 1);
      else if (typeof item === "string" && item.charCodeAt(0) === 0)
        container[index] = BigInt(item.slice(1));
    }
    return count;
  }
  for (const name in container) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop, V8 answers it with no lookup
    if (!Object.prototype.hasOwnProperty.call(container, name)) continue;
    const item = container[name];
    if (typeof item === "object" && item !== null)
      count += 1 + restoreIntegers(item as JsonObject, depth + 1);
    else if (typeof item === "string" && item.charCodeAt(0) === 0)
      container[name] = BigInt(item.slice(1));
  }
  return count;
}
