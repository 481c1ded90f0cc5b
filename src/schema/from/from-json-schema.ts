import {
  type Codec,
  decodeWith,
  makeNode,
  type Node,
  nodeOf,
  toCodec,
} from "../../codec/internal.js";
import { describe, withDefaults, wrongArgument } from "../../core/arguments.js";
import { JsonError } from "../../core/error.js";
import { isKernelRunning } from "../../core/internal.js";
import { hasMembers } from "../../shared/members.js";
import { DirectWriter, type Put } from "../../shared/writing/direct-writer.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import type { JsonValue } from "../../value/options.js";
import type { Schema } from "../schema.js";
import { Documents, type Load } from "./documents/documents.js";
import { checkDraft, type Draft } from "./documents/drafts.js";
import { schemaDomain } from "./domain.js";
import { ANY_OUTPUT } from "./node-plan.js";
import { readSchemas } from "./read-schema.js";
import type { Numbers, Reading } from "./schema-reader.js";
import { Translator } from "./translator.js";

type FromOptions = {
  /** What "#/…" refers to, such as an OpenAPI document. By default, the schema itself. */
  root?: object | undefined;
  /** By default the one that `$schema` or the root names, and otherwise draft 2020-12. */
  target?: Draft | undefined;
  /** The codecs that read and write the values of each `format`. */
  formats?: Record<string, Codec<unknown>> | undefined;
  /** Gives the document that a `$ref` names. It is called once for each, with no fragment. */
  load?: Load | undefined;
  /**
   * `"auto"` (default) and `"raw"` are as in `parse`. With `"declared"`, an `integer` is a safe `number`
   * and a `number` is a double. The formats `int64` and `uint64` always give a `bigint`.
   */
  numbers?: Numbers | undefined;
  /** With `"skip"`, the members that no schema names or matches are dropped, in reading and in writing. */
  unknown?: "keep" | "skip" | undefined;
};

const DEFAULTS: FromOptions = {
  root: undefined,
  target: undefined,
  formats: undefined,
  load: undefined,
  numbers: undefined,
  unknown: undefined,
};

/**
 * A codec that accepts exactly what a JSON Schema does, in reading and in writing. Its values are those
 * of `parse`, except that the formats `int64` and `uint64` give a `bigint`, and `float` and `double` a `number`.
 *
 * @throws {TypeError} if the schema is malformed, or has a keyword that a codec cannot check.
 * @example fromJsonSchema({ type: "integer", format: "int64" }).decode("7") // 7n
 */
export function fromJsonSchema<T = JsonValue>(
  schema: object | boolean,
  options?: FromOptions,
): Codec<T> {
  return directedCodec(schema, options, undefined);
}

/** The same, where `readOnly` and `writeOnly` count if there is a direction. */
export function directedCodec<T>(
  schema: object | boolean,
  options: FromOptions | undefined,
  direction: Reading["direction"],
): Codec<T> {
  const {
    root = schema,
    target,
    formats = {},
    load,
    numbers = "auto",
    unknown = "keep",
  } = withDefaults(DEFAULTS, options);
  if (root !== schema && !hasMembers(root)) throw wrongArgument("root", "an object", root);
  if (!hasMembers(formats)) throw wrongArgument("formats", "an object of codecs", formats);
  if (load !== undefined && typeof load !== "function")
    throw wrongArgument("load", "a function", load);
  if (numbers !== "auto" && numbers !== "declared" && numbers !== "raw")
    throw wrongArgument("numbers", '"auto", "declared" or "raw"', numbers, RangeError);
  if (unknown !== "keep" && unknown !== "skip")
    throw wrongArgument("unknown", '"keep" or "skip"', unknown, RangeError);
  const formatNodes = new Map(
    Object.keys(formats).map((name) => [
      name,
      nodeOf(formats[name], `the format ${describe(name)}`),
    ]),
  );
  const draft = target === undefined ? target : checkDraft(target);
  const documents = new Documents(schema, root, draft, load);
  const schemas = readSchemas({ documents, formats: formatNodes, numbers, unknown, direction });
  const translator = new Translator(schemas, numbers);
  const node = translator.valueNode(() => [schemas[0]]);
  return toCodec(topNode(node, schemas[0], translator.mayWriteUnchecked ? translator : undefined));
}

function topNode(node: Node, schema: Schema, translator: Translator | undefined): Node {
  return makeNode({
    ...node,
    ...(translator && { put: checkingPut(node, translator), putShort: undefined }),
    definition: { kind: "schema", source: schema, reader: node },
    domain: schemaDomain(schema, node),
    compileWith: (compiler) => topNode(compiler.node(node), schema, translator),
  });
}

/** Some checks are made only in reading. If a node has left one out in writing, the JSON is read back. */
function checkingPut(node: Node, translator: Translator): Put {
  return (out, at, value, depth, key) => {
    const { uncheckedWrites } = translator;
    // A writer of its own finishes the value, where the caller's might leave parts for later.
    const stop = out.lend(at, value, depth, (encoder) =>
      new DirectWriter(encoder, out.rules).writeOrRefuse(node.put, value, key),
    );
    try {
      if (translator.uncheckedWrites !== uncheckedWrites)
        decodeWith(node, out.layout.bytes.subarray(at, stop), {
          ...ANY_OUTPUT,
          allowNonFinite: true,
          wasm: isKernelRunning(),
        });
      return stop;
    } catch (error) {
      throw error instanceof JsonError ? refusalFor(error) : error;
    }
  };
}

function refusalFor({ code, reason, path }: JsonError): Refusal {
  // In writing, a wrong size is a `RangeError` too, although its code in reading is "invalid-value".
  const isSize = /^expected at (least|most) /.test(reason);
  const isRange = isSize || code === "out-of-range" || code === "limit-exceeded";
  const refusal = new Refusal(isRange ? RangeError : TypeError, reason);
  for (const key of [...path].reverse()) refusal.steps.push({ value: undefined, key });
  return refusal;
}
