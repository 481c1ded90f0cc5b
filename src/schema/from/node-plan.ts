// The plan of the node for one kind of value, once no choice or condition is left. Keywords fill it in.

import {
  ANY_VALUE,
  type ArrayShape,
  arrayNode,
  type BoundsCheck,
  boolean,
  type Constant,
  concealed,
  constantsNode,
  fixedDomain,
  type KeptByName,
  type KeyCodec,
  lazyNode,
  makeNode,
  makeShape,
  miss,
  type Node,
  nodeOf,
  objectNode,
  recordNode,
  refineNode,
  type Shape,
  type StringBounds,
  stringCheck,
  stringNode,
  ValueType,
} from "../../codec/internal.js";
import { Kind, VALUE_START } from "../../core/kind.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import type { Schema } from "../schema.js";
import type { Conjunction } from "./conjunction.js";
import {
  checkingReader,
  type Drops,
  droppingNode,
  needsOwnReader,
} from "./dropping/dropping-object.js";
import { numberNode } from "./numbers/number-node.js";
import { NumberRules } from "./numbers/number-rules.js";
import type { Numbers } from "./reading/schema-reader.js";

/** Where a plan gets other nodes from. */
export interface NodeMaker {
  readonly numbers: Numbers;
  /** The node of a value that no schema limits. */
  readonly anyValue: Node;
  /** Makes the nodes whose values are dropped. They refuse no number for being too large or too fine. */
  readonly judge: NodeMaker;
  /** The node of the values that all these schemas accept. They may be asked for much later. */
  valueNode(schemas: () => readonly Schema[]): Node;
  kindNode(all: Conjunction): Node;
  /** The same, made when a value first needs it. */
  later(make: () => Conjunction): Node;
  /** The schema that requires one member. */
  requiring(name: string): Schema;
  /**
   * Gives a node for each outcome of some tests, which is the indexes of those that have passed. There may
   * be exponentially many, so each is made when it is first needed, and must get its parts from `nodes`.
   */
  byOutcome(make: (passed: number[], nodes: NodeMaker) => Node): (passed: number[]) => Node;
  /** `node`, for only the values that `test` accepts too. `explainers` make the errors if it does not. */
  tested(node: Node, test: Node, kind: number, explainers: Node[]): Node;
  /** A trial that refuses a repeated name at any depth, which might otherwise make a test of `reader` miss. */
  withUniqueNames(reader: Node, writer: Node, kind: number): Node;
  /** The node that reads with `reader`, and writes with `writer`, whose JSON is then read back. */
  readingBack(reader: Node, writer: Node): Node;
}

interface ObjectPlan {
  fields: Shape["fields"];
  /** The node of the other members. */
  rest: Node;
  /** What checks their names. */
  names: KeyCodec | undefined;
  allowsName: (name: string) => boolean;
  /** What stands in for `rest`, if their node depends on their name. */
  byName?: KeptByName;
  drops?: Drops;
}

/** Decodes what this package has written, whatever the options of its encoder were. */
export const ANY_OUTPUT = { maxDepth: Infinity, allowLoneSurrogates: true };

/** As it starts, a plan accepts every value of its kind. */
export class NodePlan {
  readonly kind: number;
  /** Whether no value can be valid. */
  isImpossible = false;

  // These are checked while the value is read or written, in one pass.
  /** The only strings, booleans or null that are allowed. */
  constants: Constant[] | undefined = undefined;
  readonly numbers: NumberRules = new NumberRules();
  readonly string: StringBounds = {};
  /** What `string` cannot say, such as a second pattern. */
  readonly stringChecks: BoundsCheck<string>[] = [];
  readonly array: { -readonly [Part in keyof ArrayShape]?: ArrayShape[Part] };
  readonly object: ObjectPlan;

  // These are checked only in reading, so the JSON of a value that is written is read back.
  /** Each sees the value that has been read, and gives the reason if its size is wrong. */
  readonly valueChecks: ((value: unknown) => string | undefined)[] = [];
  /** Nodes that must accept the same text. Each reads it separately, and its value is dropped. */
  readonly tests: Node[] = [];
  /** Whether a value might be accepted because a repeated name makes something miss. */
  needsUniqueNames = false;
  /** The nodes of the caller's formats. The first reads and writes the value, and all else becomes a test. */
  formats: Node[] = [];
  hasOnlyFormats = false;

  constructor(
    readonly all: Conjunction,
    readonly nodes: NodeMaker,
  ) {
    this.kind = all.kind;
    this.array = { rest: nodes.anyValue };
    this.object = { fields: [], rest: nodes.anyValue, names: undefined, allowsName: () => true };
  }

  build(): Node {
    if (this.isImpossible) return neverNode();
    const { kind, nodes, formats } = this;
    if (this.hasOnlyFormats && formats.length === 1 && formats[0].domain().kinds === kind)
      return formats[0];
    const [first, ...others] = [...formats, this.withValueChecks(this.onePassNode())];
    // A format and the other keywords would often report the same fault, so only one of them explains.
    const converted = others.reduce((node, test) => nodes.tested(node, test, kind, [test]), first);
    const whole = this.tests.reduce(
      (node, test) => nodes.tested(node, test, kind, [test, node]),
      converted,
    );
    return this.needsUniqueNames ? nodes.withUniqueNames(whole, whole, kind) : whole;
  }

  private withValueChecks(plain: Node): Node {
    const { valueChecks, object, nodes } = this;
    const { drops } = object;
    if (valueChecks.length === 0 && !(drops && needsOwnReader(object, drops))) return plain;
    const check = (whole: Node): Node =>
      valueChecks.reduce((node, it) => refineNode(node, it, "size"), whole);
    return nodes.readingBack(drops ? checkingReader(object, drops, check) : check(plain), plain);
  }

  private onePassNode(): Node {
    if (this.kind === Kind.ObjectOpen) return objectOf(this.object);
    if (this.kind === Kind.ArrayOpen) return arrayNode(this.array);
    if (this.kind === Kind.Number) {
      // Beside a caller's format this node only judges, and the format decides which numbers it can hold.
      const onlyJudges = this.formats.length > 0 && this.nodes.numbers === "declared";
      return numberNode(this.numbers, onlyJudges || this.nodes.numbers === "raw");
    }
    if (this.kind === Kind.String) return stringOf(this);
    if (this.constants) return constantsNode(this.constants);
    return this.kind === Kind.Null ? constantsNode([null]) : nodeOf(boolean(), "codec");
  }
}

/** The node of a schema that accepts no value. */
export function neverNode(): Node {
  const reason = "the schema allows no value here";
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    read(reader) {
      const token = reader.decoder.peek();
      reader.refuse(token, reason);
      return reader.passValue(token);
    },
    take: miss,
    put() {
      throw new Refusal(TypeError, reason);
    },
  });
}

/** Like a lazy node, but it asks for its target each time, and so does not keep that in memory. */
export function forwardingNode(kind: number, target: () => Node): Node {
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(kind, ValueType.Opaque),
    compileWith: (compiler) => forwardingNode(kind, () => compiler.node(target())),
    read: (reader) => lazyNode(target).read(reader),
    take: (from, entry) => target().take(from, entry),
    put: (out, at, value, depth, key) => target().put(out, at, value, depth, key),
  });
}

function stringOf({ constants, string: bounds, stringChecks }: NodePlan): Node {
  const node = constants ? constantsNode(constants) : stringNode(bounds);
  const boundsCheck = constants && stringCheck(bounds);
  const checks = boundsCheck ? [boundsCheck, ...stringChecks] : stringChecks;
  if (checks.length === 0) return node;
  return refineNode(node, (text) => {
    const wanted = checks.map((check) => check(text as string)).find(Boolean);
    return wanted && `expected ${wanted}, found ${concealed(text as string)}`;
  });
}

function objectOf(plan: ObjectPlan): Node {
  const { fields, rest, names, byName, drops } = plan;
  if (drops) return droppingNode(plan, drops);
  if (byName) return objectNode(makeShape(fields, "keep", { names, byName }));
  if (rest === ANY_VALUE) return objectNode(makeShape(fields, "keep", { names }));
  if (fields.length === 0 && !names && rest.definition.kind !== "unknown") return recordNode(rest);
  return objectNode(makeShape(fields, "keep", { rest, names }));
}
