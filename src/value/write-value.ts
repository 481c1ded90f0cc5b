// Plain values to an encoder, by the rules of JSON.stringify, without recursion.
import { printable } from "../arguments.js";
import type { Encoder } from "../encode/encoder.js";
import { pointerStep } from "../wire/pointer.js";
import { type SelfWriting, WRITE_SELF } from "./self-writing.js";

type Key = string | number;

/** A container being written. */
interface Frame {
  readonly container: Record<Key, unknown>;
  /** An object's names; an array has none. */
  readonly names: string[] | undefined;
  readonly length: number;
  /** The item being written. */
  index: number;
}

/** Why a value has no JSON form. {@link writeWhole} adds where it is. */
class Refusal extends Error {
  constructor(
    message: string,
    readonly type: ErrorConstructor,
  ) {
    super(message);
  }
}

/**
 * Writes a value. With `index`, it is that element of an array which the caller has opened.
 * What was written before an error stays in the encoder.
 */
export function writeWhole(encoder: Encoder, value: unknown, index?: number): void {
  const frames: Frame[] = [];
  try {
    const resolved = resolve(value, index ?? "");
    if (index === undefined && isAbsent(resolved)) {
      throw new Refusal(
        `cannot write ${resolved === undefined ? "undefined" : `a ${typeof resolved}`}`,
        TypeError,
      );
    }
    writeItem(encoder, resolved, frames);
    while (frames.length > 0) writeItems(encoder, frames);
  } catch (error) {
    // An error from a getter or from `toJSON` passes unchanged.
    const isOurs = error instanceof Refusal || error === encoder.layout.refusal;
    if (!isOurs || !error) throw error;
    throw locate(error as Error, frames, index === undefined ? "" : pointerStep(index));
  }
}

/** Goes on with the innermost container, until it ends or another starts. */
function writeItems(encoder: Encoder, frames: Frame[]): void {
  const frame = frames[frames.length - 1];
  const { container, names, length } = frame;
  if (names === undefined) {
    while (++frame.index < length) {
      if (writeItem(encoder, resolve(container[frame.index], frame.index), frames)) return;
    }
    encoder.endArray();
  } else {
    while (++frame.index < length) {
      const name = names[frame.index];
      const value = resolve(container[name], name);
      if (isAbsent(value)) continue;
      encoder.writeName(name);
      if (writeItem(encoder, value, frames)) return;
    }
    encoder.endObject();
  }
  frames.pop();
}

/** Applies `toJSON`. */
function resolve(value: unknown, key: Key): unknown {
  if ((typeof value !== "object" && typeof value !== "function") || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON !== "function" || WRITE_SELF in value
    ? value
    : toJSON.call(value, String(key));
}

function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** Writes a scalar, or starts a container and returns true. */
function writeItem(encoder: Encoder, value: unknown, frames: Frame[]): boolean {
  if (typeof value === "string") encoder.writeString(value);
  else if (typeof value === "number") {
    if (!Number.isFinite(value)) throw new Refusal(`cannot write ${value}`, RangeError);
    encoder.writeFloat(value);
  } else if (typeof value === "object" && value !== null)
    return writeObject(encoder, value, frames);
  else if (typeof value === "boolean") encoder.writeBool(value);
  else if (typeof value === "bigint") encoder.writeNumber(String(value));
  else encoder.writeNull();
  return false;
}

function writeObject(encoder: Encoder, value: object, frames: Frame[]): boolean {
  const container = value as Frame["container"];
  if (Array.isArray(value)) {
    frames.push({ container, names: undefined, length: value.length, index: -1 });
    encoder.startArray();
  } else if (value.constructor !== Object && writeSpecial(encoder, value, frames)) {
    return false;
  } else {
    const names = Object.keys(value);
    frames.push({ container, names, length: names.length, index: -1 });
    encoder.startObject();
  }
  // A cycle makes the stack periodic, so the top soon equals the middle (Floyd's method).
  const depth = frames.length;
  if (depth > 1 && frames[(depth >> 1) - 1].container === container) {
    throw new Refusal("cannot write a cycle", TypeError);
  }
  return true;
}

/** Writes an object that does not stand for its properties. Returns false for any other. */
function writeSpecial(encoder: Encoder, value: object, frames: Frame[]): boolean {
  if (WRITE_SELF in value) {
    (value as SelfWriting)[WRITE_SELF](encoder);
    return true;
  }
  if ((JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value)) {
    encoder.writeRaw((value as { rawJSON: string }).rawJSON);
    return true;
  }
  // The tag, unlike `instanceof`, also knows objects from another realm.
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (tag === "Map" || tag === "Set") throw new Refusal(`cannot write a ${tag}`, TypeError);
  if (tag !== "Number" && tag !== "String" && tag !== "Boolean" && tag !== "BigInt") return false;
  const primitive = tag === "String" ? String(value) : value.valueOf();
  if (typeof primitive === "object") return false;
  writeItem(encoder, primitive, frames);
  return true;
}

/** Gives one of this package's own errors a pointer. */
function locate(error: Error, frames: Frame[], root: string): Error {
  const seen = new Set<object>();
  let pointer = root;
  for (const { container, names, index } of frames) {
    // A cycle is noticed late, or as too much depth. Name the place where it first closes.
    if (seen.has(container)) return placed(TypeError, "cannot write a cycle", pointer);
    seen.add(container);
    if (index >= 0) pointer += pointerStep(names ? names[index] : index);
  }
  if (error instanceof Refusal) return placed(error.type, error.message, pointer);
  // This keeps the option that the encoder's error advises.
  return Object.assign(placed(RangeError, error.message, pointer), error);
}

function placed(type: ErrorConstructor, reason: string, pointer: string): Error {
  return new type(`${reason} (at ${printable(pointer, 200) || "the root"})`);
}
