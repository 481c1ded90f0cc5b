// Codecs as Standard Schemas (https://standardschema.dev, version 1.1).

import {
  type Codec,
  type Compiler,
  giveUp,
  makeNode,
  type Node,
  nodeOf,
  toCodec,
  tryDecode,
} from "../codec/internal.js";
import { Encoder } from "../core/index.js";
import { isKernelRunning } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import { explain } from "../core/reason.js";
import { DirectWriter } from "../shared/writing/direct-writer.js";
import { PLAIN_RULES } from "../shared/writing/json-form.js";
import { putValue } from "../shared/writing/plain-values.js";
import { mismatch, Refusal, reasonOf } from "../shared/writing/write-errors.js";
import { RawNumber } from "../value/raw-number.js";
import { checkTarget } from "./target.js";
import { Describer } from "./to/describer.js";
import { describeCodec } from "./to/to-json-schema.js";

type Issue = { readonly message: string; readonly path: readonly (string | number)[] };
type ValidationResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
type Describe = (options: { readonly target: string }) => Record<string, unknown>;

/** `StandardSchemaV1<unknown, T>` and `StandardJSONSchemaV1<unknown, T>` in one. */
type Standard<T> = {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly types?: { readonly input: unknown; readonly output: T } | undefined;
    readonly validate: (value: unknown, options?: object | undefined) => ValidationResult<T>;
    readonly jsonSchema: { readonly input: Describe; readonly output: Describe };
  };
};

/**
 * The same codec, for the tools that take a Standard Schema. They pass a value that is already parsed,
 * so a `number` outside the safe range is an issue for an integer codec: it may have been rounded.
 */
export function toStandardSchema<T>(codec: Codec<T>): Codec<T> & Standard<T> {
  const node = nodeOf(codec, "codec");
  const result = toCodec<T>(node);
  let guardedCodec: Codec<T> | undefined;

  function validate(value: unknown): ValidationResult<T> {
    const json = toJson(value);
    if ("message" in json) return { issues: [json] };
    if (json.hasUnsafeNumber) guardedCodec ??= toCodec(refusingUnsafeNumbers(node));
    try {
      const reader = (json.hasUnsafeNumber && guardedCodec) || result;
      const outcome = tryDecode(reader, json.bytes, { wasm: isKernelRunning() });
      if (!outcome.errors) return outcome;
      return { issues: outcome.errors.map(({ reason, path }) => ({ message: reason, path })) };
    } catch (thrown) {
      // A hand-written codec may refuse a value with any error.
      return { issues: [{ message: reasonOf(thrown), path: [] }] };
    }
  }
  const describer =
    (side: "read" | "output"): Describe =>
    (options) =>
      describeCodec(new Describer(checkTarget(options?.target ?? "draft-2020-12"), side), node);

  const jsonSchema = { input: describer("read"), output: describer("output") };
  const standard = { version: 1, vendor: "pulljson", validate, jsonSchema } as const;
  // Copying keeps the `fields` of an object, and the `decode` of a hand-written codec.
  return Object.assign(result, { ...codec }, { "~standard": standard });
}

/** Writes a value as JSON. An unsafe `number` gets an exponent, so that it can be told from a `bigint`. */
function toJson(value: unknown): { bytes: Uint8Array; hasUnsafeNumber: boolean } | Issue {
  let hasUnsafeNumber = false;
  function replace(_: string, item: unknown): unknown {
    if (!Number.isInteger(item) || Number.isSafeInteger(item)) return item;
    hasUnsafeNumber = true;
    return new RawNumber((item as number).toExponential());
  }
  const refuse = (item: unknown): Refusal => mismatch("a JSON value", item);
  const encoder = new Encoder();
  const writer = new DirectWriter(encoder, { ...PLAIN_RULES, refuse, replace });
  try {
    writer.writeOrRefuse(putValue, value, "");
    return { bytes: encoder.finish(), hasUnsafeNumber };
  } catch (thrown) {
    const refusal = writer.asRefusal(thrown);
    if (!(refusal instanceof Refusal)) return { message: reasonOf(thrown), path: [] };
    const path = refusal.steps.flatMap(({ key }) => key ?? []).reverse();
    return { message: explain(refusal.reason), path };
  }
}

/** The same codec, except that its integers refuse what {@link toJson} writes for an unsafe `number`. */
function refusingUnsafeNumbers(codec: Node): Node {
  const rebuilt = new Map<Node, Node>();
  const compiler: Compiler = {
    array: (_, plain) => plain,
    object: (_, plain) => plain,
    node(node) {
      const made = rebuilt.get(node) ?? node.compileWith?.(compiler) ?? guarded(node);
      rebuilt.set(node, made);
      return made;
    },
  };
  return compiler.node(codec);
}

function guarded(node: Node): Node {
  const { definition } = node;
  const isExact =
    definition.kind === "bigint" || (definition.kind === "schema" && definition.isInteger);
  if (!isExact && definition.kind !== "integer") return node;
  return makeNode({
    ...node,
    numberRule: undefined,
    needsDecoder: true,
    take: giveUp,
    read(reader) {
      const token = reader.decoder.peek();
      const number = token.kind === Kind.Number && !token.isIntegerLiteral() && token.float();
      if (!number || Math.abs(number) <= Number.MAX_SAFE_INTEGER) return node.read(reader);
      reader.decoder.next();
      const reason = `the number ${number} is outside the safe range, so it may have been rounded`;
      return reader.refuse(token, reason, "out-of-range");
    },
  });
}
