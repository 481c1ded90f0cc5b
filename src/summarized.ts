/** An object that other code sees as a short summary, rather than as its internals and its input. */
export interface Summarized {
  /** @internal What `JSON.stringify` and `console.log` show. */
  toJSON(): object;
}

// Bundlers keep any class that has a computed key, unless a call that is marked as pure makes it.
export const Summarized: abstract new () => Summarized = /* @__PURE__ */ (() =>
  class {
    [Symbol.for("nodejs.util.inspect.custom")](this: Summarized): object {
      return this.toJSON();
    }
  })() as never;

/**
 * {@link Summarized}, as the base of a class that makes instances of `made`, which are summarized too.
 * Those have no base class to do it, because calling `super` would keep V8 from optimising them away.
 */
export function summarizedWith(made: { prototype: Summarized }): typeof Summarized {
  Object.setPrototypeOf(made.prototype, Summarized.prototype);
  return Summarized;
}

/** The type of what works with `using`. It is empty where TypeScript does not know that keyword. */
export type Disposes = typeof Symbol extends { dispose: infer Key extends symbol }
  ? { [Dispose in Key]: () => void }
  : object;
