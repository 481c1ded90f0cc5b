import { wrongCall } from "../../core/arguments.js";
import { checkArguments, checkFunction } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import { makeNode, type Node } from "../node.js";

/**
 * The codec that `make` returns when it is first needed. A recursive codec needs a type annotation.
 *
 * @example const Tree: c.Codec<Tree> = c.object({ children: c.array(c.lazy(() => Tree)) });
 */
export function lazy<T>(make: () => Codec<T>): BuiltCodec<T> {
  checkArguments("lazy", arguments, 1);
  checkFunction("make", make);
  return toCodec(lazyNode(() => nodeOf(make(), "the result of a lazy codec's function")));
}

export function lazyNode(make: () => Node): Node {
  let target: Node | undefined;
  let isResolving = false;
  function resolve(): Node {
    if (target) return target;
    if (isResolving) throw wrongCall("a lazy codec must recur inside an array or an object");
    isResolving = true;
    try {
      const made = make();
      // If the codec starts with itself, this calls `resolve` again, which throws.
      made.domain();
      target = made;
      return made;
    } finally {
      isResolving = false;
    }
  }
  return makeNode({
    definition: { kind: "lazy", target: resolve },
    startsLazily: true,
    domain: () => resolve().domain(),
    compileWith: (compiler) => lazyNode(() => compiler.node(resolve())),
    read: (reader) =>
      reader.held ? reader.defer(reader.held.remember(reader, resolve())) : resolve().read(reader),
    take(from, entry) {
      const node = resolve();
      // The first call of `resolve` runs a user's function.
      from.checkTape();
      return node.take(from, entry);
    },
    put: (out, at, value, depth, key) => resolve().put(out, at, value, depth, key),
  });
}
