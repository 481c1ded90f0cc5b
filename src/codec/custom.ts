import { type Codec, checkFunction, toCodec } from "./codec.js";
import { customNode, type HandWritten } from "./custom-node.js";

/** A hand-written codec. Each function must read or write exactly one value. */
export function custom<T>(methods: HandWritten<T>): Codec<T> {
  checkFunction("read", methods?.read);
  checkFunction("write", methods.write);
  return toCodec(customNode(methods));
}
