// The internals of codecs that `schema` builds on. None of this is public API.

export { ANY_VALUE, unknown } from "./any-value.js";
export { arrayNode } from "./arrays/arrays.js";
export { type BoundsCheck, type NumberBounds, type StringBounds, stringCheck } from "./bounds.js";
export { firstOfNode } from "./choices/first-of.js";
export { kindSwitch } from "./choices/kind-switch.js";
export { taggedNode } from "./choices/tagged/tagged-node.js";
export { type SchemaTrial, trialNode } from "./choices/trial-node.js";
export { nullableNode } from "./choices/union.js";
export { kindOf } from "./choices/value-types.js";
export { type Codec, decodeWith, nodeOf, toCodec } from "./codec.js";
export { tryDecode } from "./issues/try-decode.js";
export {
  type ArrayShape,
  bareDefinition,
  type Compiler,
  type Constant,
  type Definition,
  type Domain,
  fixedDomain,
  type KeptByName,
  type KeyCodec,
  makeNode,
  type Node,
  type PutShort,
  type Shape,
  ValueType,
  type Variant,
} from "./node.js";
export { makeShape, optional, resolveField } from "./objects/fields.js";
export { DROPPED } from "./objects/kept-by-name.js";
export { keyCodec } from "./objects/keys.js";
export { objectNode } from "./objects/object.js";
export { recordNode } from "./objects/record-node.js";
export { canHaveFields, ownValue } from "./objects/write-object.js";
export { HeldValue } from "./reading/held-value.js";
export { Survey } from "./reading/survey.js";
export {
  arrayLength,
  giveUp,
  MISS,
  miss,
  objectEnd,
  type TapeReader,
} from "./reading/tape-reader.js";
export {
  isAboutSize,
  PENDING,
  type ReadTask,
  TokenReader,
  taskOf,
} from "./reading/token-reader.js";
export { UserCalls } from "./reading/user-calls.js";
export { matches } from "./scalars/pattern.js";
export { boolean, constantsNode, describeToken, stringNode } from "./scalars/scalars.js";
export { concealed, counted, didYouMean, listOf, repeatOf } from "./wording.js";
export { lazyNode } from "./wrappers/lazy.js";
export { refineNode, transformNode } from "./wrappers/transform.js";
