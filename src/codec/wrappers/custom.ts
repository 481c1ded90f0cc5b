import { checkArguments, checkFunction } from "../arguments.js";
import { type BuiltCodec, toCodec } from "../codec.js";
import { customNode, type HandWritten } from "./custom-node.js";

/** A hand-written codec. Each function must read or write exactly one value. */
export function custom<T>(methods: HandWritten<T>): BuiltCodec<T> {
  checkArguments("custom", arguments, 1);
  checkFunction("read", methods?.read);
  checkFunction("write", methods.write);
  return toCodec(customNode(methods));
}
