// The text of a plain value, made by joining strings. An interpreter is slow at writing bytes one by one,
// but it joins and quotes strings in native code.
//
// This follows `plain-values.ts` step by step, so it reads the same properties in the same order. It gives
// that writer each item that is unusual or deep, as already read, and so never starts again.

import { decodeUtf8 } from "../core/bytes/host.js";
import { hasLoneSurrogate } from "../core/bytes/utf8.js";
import type { EncoderOptions } from "../core/index.js";
import type { Members } from "../shared/members.js";
import type { DirectWriter } from "../shared/writing/direct-writer.js";
import {
  hasOwnJson,
  isAbsent,
  resolve,
  unwrap,
  writeOwnJson,
} from "../shared/writing/json-form.js";
import { putDeepItems, putItem } from "../shared/writing/plain-values.js";
import { isBuiltIn } from "./built-in.js";

/** It is kept from the start, so what a program later puts in its place is never called. */
const quote = JSON.stringify;
const IS_BUILT_IN = /* @__PURE__ */ isBuiltIn(quote, "stringify");

/** Most strings have no surrogate at all, and Hermes sees that much sooner than it looks for a lone one. */
const SURROGATE = /[\ud800-\udfff]/;

/** The most names whose JSON is remembered during one call. */
const MAX_LABELS = 1000;

/** An engine that may not compile to machine code has no WebAssembly either. Only tests change this. */
export const HOST = {
  isInterpreter: /* @__PURE__ */ (() =>
    !("WebAssembly" in globalThis) || "HermesInternal" in globalThis)(),
};

/** Whether joining strings is the quicker way on this host, and can apply these options. */
export function shouldJoin(options: EncoderOptions | undefined): boolean {
  if (!HOST.isInterpreter || !IS_BUILT_IN) return false;
  return !(options?.escapeHtml || options?.multipleValues || options?.prefix);
}

/** The text of a value. The writer must have no replacer, and its encoder must be empty. */
export function joinValue(out: DirectWriter, value: unknown): string {
  let text = "";
  out.write((_, at) => {
    const resolved = resolve(value, "");
    if (isAbsent(resolved)) throw out.rules.refuse(resolved);
    text = new Joiner(out).item(resolved, 0);
    return at;
  }, value);
  return text;
}

class Joiner {
  /** For each name, all that comes between the comma and the value. */
  private readonly labels = new Map<string, string>();

  constructor(private readonly out: DirectWriter) {}

  item(value: unknown, depth: number): string {
    if (typeof value === "string") {
      if (!(SURROGATE.test(value) && hasLoneSurrogate(value))) return quote(value);
    } else if (typeof value === "number") {
      if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
    } else if (typeof value === "object" && value !== null) {
      return this.object(value, depth);
    } else {
      return typeof value === "boolean" || typeof value === "bigint" ? String(value) : "null";
    }
    return this.written(putItem(this.out, 0, value, depth));
  }

  private object(value: object, depth: number): string {
    const { out } = this;
    const isArray = Array.isArray(value);
    if (!isArray && value.constructor !== Object) {
      if (hasOwnJson(value)) return this.written(out.lend(0, value, depth, writeOwnJson));
      const inner = unwrap(value, out.rules);
      if (inner !== value) return this.item(inner, depth);
    }
    out.enter(value, depth);
    if (depth >= out.recursionLimit) return this.written(putDeepItems(out, 0, value, depth));
    const close = out.isIndented ? `\n${out.layout.indent.repeat(depth)}` : "";
    const open = close + out.layout.indent;
    const items = isArray
      ? this.elements(value, depth + 1, `,${open}`)
      : this.members(value as Members, depth + 1, `,${open}`);
    if (items === "") return isArray ? "[]" : "{}";
    return isArray ? `[${open}${items}${close}]` : `{${open}${items}${close}}`;
  }

  private elements(array: unknown[], depth: number, comma: string): string {
    let text = "";
    let index = 0;
    try {
      for (const { length } = array; index < length; index++) {
        const item = this.item(resolve(array[index], index), depth);
        text += index === 0 ? item : comma + item;
      }
    } catch (error) {
      throw this.out.noteStep(error, array, index);
    }
    return text;
  }

  private members(members: Members, depth: number, comma: string): string {
    let text = "";
    let name = "";
    try {
      for (const key in members) {
        if (!Object.hasOwn(members, key)) continue;
        name = key;
        const value = resolve(members[key], key);
        if (isAbsent(value)) continue;
        const member = (this.labels.get(key) ?? this.label(key)) + this.item(value, depth);
        text += text === "" ? member : comma + member;
      }
    } catch (error) {
      throw this.out.noteStep(error, members, name);
    }
    return text;
  }

  private label(name: string): string {
    const label = this.item(name, 0) + (this.out.isIndented ? ": " : ":");
    if (this.labels.size < MAX_LABELS) this.labels.set(name, label);
    return label;
  }

  /** The text of what the writer of bytes has put at the start of its buffer. */
  private written(stop: number): string {
    return decodeUtf8(this.out.layout.bytes, 0, stop);
  }
}
