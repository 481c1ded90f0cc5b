import type { Decoder, Token } from "../core/index.js";
import { Kind } from "../core/kind.js";
import { requireValue } from "../shared/reading/document.js";

/**
 * Makes nodes of your own types straight from tokens. `N` is any node, `O` an object node and `A`
 * an array node. A child is added to its container once it is complete.
 */
export interface NodeFactory<N, O extends N = N, A extends N = N> {
  object(open: Token): O;
  array(open: Token): A;
  string(token: Token): N;
  number(token: Token): N;
  boolean(token: Token): N;
  null(token: Token): N;
  /** Called for every member, a repeated name too. */
  addMember(object: O, name: string, value: N): void;
  addElement(array: A, value: N): void;
  /** Called with the closing bracket, for a container that wants to know where it ends. */
  close?(container: O | A, close: Token): void;
  /** Called before a child is added, for nodes that want to know their parent. */
  setParent?(child: N, parent: O | A): void;
}

/** Builds the next whole value, without recursion. */
export function build<N, O extends N, A extends N>(
  decoder: Decoder,
  factory: NodeFactory<N, O, A>,
): N {
  requireValue(decoder);
  const open: { container: O | A; name: string | undefined }[] = [];
  for (;;) {
    const token = decoder.read();
    const { kind } = token;
    let node: N;
    if (kind === Kind.Name) {
      open[open.length - 1].name = token.name();
      continue;
    }
    if (kind === Kind.ObjectOpen || kind === Kind.ArrayOpen) {
      const container = kind === Kind.ObjectOpen ? factory.object(token) : factory.array(token);
      open.push({ container, name: undefined });
      continue;
    }
    if (kind === Kind.String) node = factory.string(token);
    else if (kind === Kind.Number) node = factory.number(token);
    else if (kind === Kind.Bool) node = factory.boolean(token);
    else if (kind === Kind.Null) node = factory.null(token);
    else {
      const { container } = open.pop() as (typeof open)[number];
      factory.close?.(container, token);
      node = container;
    }
    if (open.length === 0) return node;
    const { container, name } = open[open.length - 1];
    factory.setParent?.(node, container);
    if (name === undefined) factory.addElement(container as A, node);
    else factory.addMember(container as O, name, node);
  }
}
