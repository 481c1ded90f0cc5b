import { Encoder } from "../encode/encoder.js";
import { type JsonValue, numberMode, type ValueOptions } from "../value/options.js";
import { WRITE_SELF } from "../value/self-writing.js";
import type { ArrayNode, JsonNode, ObjectNode } from "./nodes.js";
import { treeToValue } from "./to-value.js";
import { writeTree } from "./write.js";

/** A tree already in memory has passed whatever limits its maker chose. */
export const UNLIMITED = { maxDepth: Number.POSITIVE_INFINITY, allowLoneSurrogates: true } as const;

/** What every standard node has. */
export abstract class BaseNode {
  /** @internal */
  owner: ObjectNode | ArrayNode | undefined = undefined;
  /** @internal This node's name, while its parent is an object. */
  memberName = "";
  /** The offset of the node's first byte in the input; `undefined` if it was not parsed. */
  pos: number | undefined = undefined;
  /** The offset after its last byte. Edits change neither `pos` nor `end`. */
  end: number | undefined = undefined;

  /** The container that holds this node, or `undefined` for a root. */
  get parent(): ObjectNode | ArrayNode | undefined {
    return this.owner;
  }

  /** The plain value, as `parse` would give it. */
  toValue(options?: ValueOptions): JsonValue {
    return treeToValue(this as unknown as JsonNode, numberMode(options));
  }

  /** The plain value, so that `JSON.stringify` works on a tree. `stringify` keeps more of it. */
  toJSON(): JsonValue {
    return this.toValue();
  }

  /** Compact JSON, with the order of members and the spelling of numbers kept. */
  toString(): string {
    const encoder = new Encoder(UNLIMITED);
    this[WRITE_SELF](encoder);
    return encoder.toString();
  }

  /** @internal */
  [WRITE_SELF](encoder: Encoder): void {
    writeTree(encoder, this as unknown as JsonNode);
  }
}
