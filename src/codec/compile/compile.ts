// Replaces the loops of arrays and objects with generated ones.
//
// All plain codecs run the same lines of code, so the engine cannot specialise those for any one
// shape of object. A generated function serves one codec, and can be specialised. It holds no rules
// of its own: it calls the same helpers as the plain codec, and leaves tokens, errors, indentation
// and deep values to that.

import type { Put } from "../../shared/writing/direct-writer.js";
import { checkArguments } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import type { Compiler, HotPaths, Node, Shape } from "../node.js";
import type { ObjectCodec } from "../objects/object.js";
import type { Take } from "../reading/tape-reader.js";
import { canGenerate, generate } from "./generate.js";
import { arrayTaker, objectTaker } from "./readers.js";
import { arrayPutter, objectPutter } from "./writers.js";

/** With more fields, the function would be too long for an engine to optimise. */
const MAX_FIELDS = 200;

/**
 * The same codec as generated functions, which are faster and give the same results and errors.
 * Where the host forbids `new Function`, the codec itself.
 */
export function compile<F, Keeps extends boolean>(
  codec: ObjectCodec<F, Keeps>,
): ObjectCodec<F, Keeps>;
/** The same for a codec that has no `fields`. */
export function compile<T>(codec: Codec<T>): BuiltCodec<T>;
export function compile(codec: Codec<unknown>): Codec<unknown> {
  checkArguments("compile", arguments, 1);
  const node = nodeOf(codec, "codec");
  if (!canGenerate()) return codec;
  // A whole codec that is written by hand has nothing to compile, and may have its own `decode`.
  if (node.definition.kind === "custom" && "decode" in codec && "encode" in codec) return codec;
  const fast = toCodec(compileNode(node));
  // Other properties, such as `fields` and `~standard`, stay.
  return Object.assign(fast, { ...codec, ...fast });
}

const compiled = /* @__PURE__ */ new WeakMap<Node, Node>();

function compileNode(plain: Node): Node {
  // Were this object at the top level, webpack would count `new Function` as used by every codec.
  const compiler: Compiler = { node: compileNode, array: compileArray, object: compileObject };
  const node = compiled.get(plain) ?? plain.compileWith?.(compiler) ?? plain;
  compiled.set(plain, node).set(node, node);
  return node;
}

// What is inside a lazy codec is compiled at its first use, so these two ask the host again.

function compileArray(item: Node, plain: HotPaths): HotPaths {
  if (!canGenerate()) return plain;
  return {
    take: item.numberRule ? plain.take : generate<Take>((bind) => arrayTaker(bind, item)),
    put: generate<Put>((bind) => arrayPutter(bind, item, plain.put)),
  };
}

function compileObject(shape: Shape, plain: HotPaths): HotPaths {
  if (shape.fields.length > MAX_FIELDS || !canGenerate()) return plain;
  return {
    take: generate<Take>((bind) => objectTaker(bind, shape)),
    put: generate<Put>((bind) => objectPutter(bind, shape, plain.put)),
  };
}
