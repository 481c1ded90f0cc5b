// Following a codec's definition, through its wrappers and choices, to the node that has a value's parts.

import { Kind } from "../../core/kind.js";
import type { Definition, Node } from "../node.js";

/** The definitions at which a route ends. A `tagged` ends it only until its tag is known. */
export type Target = Definition & {
  readonly kind: "string" | "array" | "object" | "record" | "map" | "tagged";
};

type Trial = NonNullable<Extract<Definition, { kind: "schema" }>["trial"]>;

/** What has been passed on the way from a value's own node. */
export class Route {
  /** The node that has been reached. */
  node: Node;
  /** The nodes that check or convert the value once it has ended, from the outside in. */
  readonly wrappers: Node[] = [];
  /** The names of the tags that have led to a fallback, and so must not be repeated. */
  readonly tags: string[] = [];
  /** Whether the value may be shown before it has ended. */
  isShown = true;
  /** The outermost node that must also read all the text of the value, to apply a schema's tests. */
  tester: Node | undefined = undefined;

  /**
   * @param kind The kind of the value's first token.
   * @param isInTested Whether a container around the value will be read again. If this one were too, then
   * with tests at every level the work would be quadratic.
   */
  constructor(
    node: Node,
    private readonly kind: number,
    private readonly isInTested: boolean = false,
  ) {
    this.node = node;
  }

  /** Goes on as far as the kind decides. Returns nothing if the value can be read only as a whole. */
  follow(): Target | undefined {
    for (;;) {
      const step = this.step(this.node.definition);
      // A `tagged` may have a fallback that reads no object, such as an array.
      if (!step || "kind" in step) return this.node.domain().kinds & this.kind ? step : undefined;
      this.node = step;
    }
  }

  private step(definition: Definition): Node | Target | undefined {
    switch (definition.kind) {
      case "string":
      case "array":
      case "object":
      case "record":
      case "tagged":
        return definition;
      case "annotate":
      case "nullable":
        return definition.inner;
      case "lazy":
        return definition.target();
      case "schema":
        if (definition.trial) return this.passTrial(definition.trial);
        return definition.reader ?? definition.readers?.get(this.kind);
      case "refine":
        this.wrappers.push(this.node);
        return definition.inner;
      // These are not shown. They are followed so that an error inside them is found when it comes, and so
      // that `maxTokenBytes` limits no more than it does in `decode`.
      case "transform":
      case "set":
        this.wrappers.push(this.node);
        this.isShown = false;
        return definition.inner;
      case "union":
      case "firstOf":
        this.isShown = false;
        return this.onlyReader(definition.members);
      case "map":
        this.isShown = false;
        return definition;
      case "unknown":
        this.isShown = false;
        return containerOf(this.node, this.kind);
      case "boolean":
      case "constants":
      case "float":
      case "integer":
      case "bigint":
      case "rawNumber":
      case "date":
      case "timestamp":
      case "bytes":
      case "raw":
      case "custom":
        return undefined;
      default:
        return definition satisfies never;
    }
  }

  /** A trial can be passed if the same node gives the value whatever the outcome of its tests. */
  private passTrial({ candidates, otherwise }: Trial): Node | undefined {
    const reader = otherwise ?? candidates[0]?.reader;
    if (this.isInTested || candidates.some((it) => it.reader !== reader)) return undefined;
    this.tester ??= this.node;
    return reader;
  }

  private onlyReader(nodes: readonly Node[]): Node | undefined {
    const readers = nodes.filter((node) => node.domain().kinds & this.kind);
    return readers.length === 1 ? readers[0] : undefined;
  }
}

/** An array or a record of any number of items. */
function containerOf(item: Node, opener: number): Target {
  if (opener !== Kind.ArrayOpen) return { kind: "record", key: undefined, value: item };
  const shape = { prefix: [], rest: item, minItems: 0, maxItems: Infinity, identify: undefined };
  return { kind: "array", shape };
}
