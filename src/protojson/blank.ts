import { create, type DescMessage, type Message } from "@bufbuild/protobuf";
import type { Fields } from "./reading.js";

const NO_ITEMS: unknown[] = /* @__PURE__ */ [null].slice(1);

/**
 * An empty array. V8 learns to put the arrays of a literal straight into its old generation, and
 * from there they would keep every message in them alive until a full collection.
 */
export function emptyList<T>(): T[] {
  return NO_ITEMS.slice() as T[];
}

/** Makes empty messages like the one that protobuf-es makes, in a fraction of its time. */
export function blankMaker(schema: DescMessage): () => Message {
  const model: Fields = create(schema);
  const names = Object.keys(model);
  const values = Object.values(model);
  const makers = values.map((value) => {
    if (typeof value !== "object" || ArrayBuffer.isView(value)) return undefined;
    if (Array.isArray(value)) return emptyList;
    return Object.hasOwn(value as object, "case") ? () => ({ case: undefined }) : () => ({});
  });
  // A constructor of its own lets the engine size these objects for their fields.
  function Blank(): void {}
  Blank.prototype = Object.getPrototypeOf(model);
  return () => {
    const message = new (Blank as unknown as new () => Fields)();
    for (let index = 0; index < names.length; index++) {
      const make = makers[index];
      message[names[index]] = make === undefined ? values[index] : make();
    }
    return message as Message;
  };
}
