import { argumentsOf, checkFunction } from "../arguments.js";
import { type BuiltCodec, type Codec, toCodec } from "../codec.js";
import { customNode, type HandWritten } from "./custom-node.js";

/** A hand-written codec. Each function must read or write exactly one value. */
export function custom<T>(methods: HandWritten<T>): BuiltCodec<T>;
export function custom(...args: unknown[]): Codec<unknown> {
  const [methods] = argumentsOf("custom", args, 1) as [HandWritten<unknown>];
  checkFunction("read", methods?.read);
  checkFunction("write", methods.write);
  return toCodec(customNode(methods));
}
