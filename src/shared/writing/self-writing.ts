import type { Encoder } from "../../core/index.js";

/** The key of the method by which this package's own values write themselves exactly. */
export const WRITE_SELF: unique symbol = /* @__PURE__ */ Symbol.for("pulljson.write");

export interface SelfWriting {
  [WRITE_SELF](encoder: Encoder): void;
}
