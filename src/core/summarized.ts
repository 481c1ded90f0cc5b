/** The key of the method whose result Node's `console.log` shows in place of an object. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** An object that other code sees as a short summary, rather than as its internals and its input. */
export abstract class Summarized {
  /** @internal What `JSON.stringify` and `console.log` show. */
  abstract toJSON(): object;

  /** @internal */
  [INSPECT](): object {
    return this.toJSON();
  }
}

/** The key of the method that `using` calls. Where the host lacks it, transpilers use this symbol. */
export const DISPOSE: unique symbol = /* @__PURE__ */ (() =>
  Symbol.dispose ?? Symbol.for("Symbol.dispose"))() as never;

/** The type of what works with `using`. It is empty where TypeScript does not know that keyword. */
export type Disposes = typeof Symbol extends { dispose: infer Key extends symbol }
  ? { [Dispose in Key]: () => void }
  : object;
