import { printable } from "../core/arguments.js";
import { Encoder, type Position } from "../core/index.js";
import { INSPECT } from "../core/summarized.js";
import { WRITE_SELF } from "../shared/writing/self-writing.js";
import { type JsonValue, numberMode, type ValueOptions } from "../value/options.js";
import type { StandardNode } from "./node-types.js";
import { NUMBER_READERS, numberForJson, treeToValue } from "./to-value.js";
import { writeTree } from "./write.js";

/**
 * These options lift the encoder's limits, since a tree in memory has already passed those of its
 * parser.
 */
export const UNLIMITED = { maxDepth: Number.POSITIVE_INFINITY, allowLoneSurrogates: true } as const;

/** What every standard node has. `Parent` is the type of the containers. */
export abstract class BaseNode<Parent> {
  /** @internal */
  owner: Parent | undefined = undefined;
  /** @internal This node's name, while its parent is an object. */
  memberName = "";
  /** @internal Its slot in the list of its parent's children. */
  slot = 0;
  /** @internal These are worked out while parsing, so that a node keeps none of the input alive. */
  line = 0;
  /** @internal */
  column = 0;
  /** The offset of the node's first byte in the input; `undefined` if it was not parsed. */
  pos: number | undefined = undefined;
  /** The offset after its last byte. Edits change neither `pos` nor `end`. */
  end: number | undefined = undefined;

  /** The container that holds this node, or `undefined` for a root. */
  get parent(): Parent | undefined {
    return this.owner;
  }

  /** The line and column of `pos`; `undefined` if the node was not parsed. */
  position(): Position | undefined {
    return this.line === 0 ? undefined : { line: this.line, column: this.column };
  }

  /** The plain value, as `parse` would give it. */
  toValue(options?: ValueOptions): JsonValue {
    return treeToValue(this as unknown as StandardNode, NUMBER_READERS[numberMode(options)]);
  }

  /**
   * The value for `JSON.stringify`, with `JSON.rawJSON` for any number that a `number` would change.
   * @throws {RangeError} for such a number, on a host without `JSON.rawJSON`; and for NaN or an infinity.
   */
  toJSON(): JsonValue {
    return treeToValue(this as unknown as StandardNode, numberForJson);
  }

  /** Compact JSON, with the order of members and the spelling of numbers kept. */
  toString(): string {
    const encoder = new Encoder(UNLIMITED);
    this[WRITE_SELF](encoder);
    return encoder.toString();
  }

  /** @internal */
  [WRITE_SELF](encoder: Encoder): void {
    writeTree(encoder, this as unknown as StandardNode);
  }

  /** @internal What Node's `console.log` shows, in place of the whole tree around the node. */
  [INSPECT](): object {
    const node = this as unknown as StandardNode;
    const span = this.pos === undefined ? {} : { pos: this.pos, end: this.end };
    return { type: node.type, ...summarize(node), ...span };
  }
}

function summarize(node: StandardNode): object {
  if (node.type === "object") return { size: node.size };
  if (node.type === "array") return { length: node.length };
  if (node.type === "number") return { text: printable(node.text) };
  if (node.type !== "string" || node.value.length <= 60) return { value: node.value };
  return { value: `${node.value.slice(0, 60)}…` };
}
