import { tagOf } from "../../shared/writing/json-form.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { type MapArguments, secondArgument } from "../arguments.js";
import { type ArrayBounds, toArrayBounds } from "../bounds.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import { type Conversion, transformNode } from "../wrappers/transform.js";
import { arrayNode } from "./arrays.js";
import { refusingRepeats } from "./written-repeats.js";

const AS_SET: Conversion = {
  decode: (values) => new Set(values as unknown[]),
  encode: (set) => (tagOf(set) === "Set" ? [...(set as Set<unknown>)] : refuse("a Set", set)),
};

/** A `Set`, as an array. A repeated primitive is an error, since the set would lose it. */
export function set<T>(
  item: Codec<T>,
  ...rest: [bounds?: ArrayBounds] | MapArguments
): BuiltCodec<Set<T>> {
  const bounds = toArrayBounds(secondArgument("set", [item, ...rest]));
  const elements = arrayNode({
    rest: nodeOf(item, "item"),
    ...bounds,
    identify: (value) => value,
    writerFor: refusingRepeats,
  });
  return toCodec(transformNode(elements, AS_SET, "set"));
}
