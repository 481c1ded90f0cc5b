import { withDefaults, wrongArgument } from "../core/arguments.js";
import type { Decoder, DecoderOptions, Input } from "../core/index.js";
import { readDocument, splitDecoderOptions } from "../shared/reading/document.js";
import { build, type NodeFactory } from "./build.js";
import { type JsonNode, SPANNED } from "./nodes.js";

const TREE_DEFAULTS: { factory: NodeFactory<unknown> } = { factory: SPANNED };
const FACTORY_METHODS = "object array string number boolean null addMember addElement".split(" ");

/** Reads exactly one value as a tree of your own nodes. */
export function parseTree<N, O extends N, A extends N>(
  input: Input,
  options: DecoderOptions & { factory: NodeFactory<N, O, A> },
): N;
/**
 * Reads exactly one value as a tree of standard nodes.
 * @throws {JsonError} if the input is anything else.
 */
export function parseTree(input: Input, options?: DecoderOptions): JsonNode;
export function parseTree(input: Input, options?: DecoderOptions): unknown {
  const [own, rest] = splitDecoderOptions(input, options, TREE_DEFAULTS);
  return readDocument(input, rest, (decoder) => build(decoder, factoryOf(own)));
}

/** Reads the next whole value as a tree of your own nodes. */
export function readTree<N, O extends N, A extends N>(
  decoder: Decoder,
  options: { factory: NodeFactory<N, O, A> },
): N;
/** Reads the next whole value as a tree of standard nodes, wherever the decoder is. */
export function readTree(decoder: Decoder, options?: { factory?: undefined }): JsonNode;
export function readTree(decoder: Decoder, options?: object): unknown {
  return build(decoder, factoryOf(options));
}

function factoryOf(options: object | undefined): NodeFactory<unknown> {
  const { factory } = withDefaults(TREE_DEFAULTS, options);
  for (const name of FACTORY_METHODS) {
    const method = factory?.[name as keyof typeof factory];
    if (typeof method !== "function") throw wrongArgument(`factory.${name}`, "a function", method);
  }
  return factory;
}
