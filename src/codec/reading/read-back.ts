// Finding out what a node makes of a value, where only trying can tell, as with a user's `transform`.

import { Encoder, type Input } from "../../core/index.js";
import { isKernelRunning } from "../../core/internal.js";
import { DirectWriter } from "../../shared/writing/direct-writer.js";
import { decodeWith } from "../codec.js";
import type { Node } from "../node.js";

/** For each writer, another that single values are written to. */
const sideWriters = /* @__PURE__ */ new WeakMap<DirectWriter, [Encoder, DirectWriter]>();

/**
 * The JSON that a node writes for a value. Nothing is written to `out`.
 * @throws {Refusal} if the node refuses the value.
 */
export function writeAside(out: DirectWriter, node: Node, value: unknown): string {
  let pair = sideWriters.get(out);
  if (!pair) {
    // If the text goes on to `out`, that decides about lone surrogates.
    const encoder = new Encoder({ allowLoneSurrogates: true });
    pair = [encoder, new DirectWriter(encoder, out.rules)];
    sideWriters.set(out, pair);
  }
  const [encoder, writer] = pair;
  encoder.reset();
  writer.writeOrRefuse(node.put, value, "");
  return encoder.toString();
}

/** What a node reads from some JSON. Any failure gives nothing, since a codec may be made only to write. */
export function readBack(node: Node, json: Input): { value: unknown } | undefined {
  try {
    return { value: decodeWith(node, json, isKernelRunning() ? undefined : { wasm: false }) };
  } catch {
    return undefined;
  }
}

/** As {@link writeAside}, but a value that cannot be written gives nothing. */
export function tryWriteAside(out: DirectWriter, node: Node, value: unknown): string | undefined {
  try {
    return writeAside(out, node, value);
  } catch {
    return undefined;
  }
}
