// Making the codec of a schema: its node, and what only the outermost node does.

import {
  type Codec,
  decodeWith,
  isAboutSize,
  makeNode,
  type Node,
  toCodec,
} from "../../codec/internal.js";
import { JsonError } from "../../core/error.js";
import { isKernelRunning } from "../../core/internal.js";
import { DirectWriter, type Put } from "../../shared/writing/direct-writer.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import type { Schema } from "../schema.js";
import type { Place } from "./documents/places.js";
import { schemaDomain } from "./domain.js";
import { ANY_OUTPUT } from "./node-plan.js";
import { SchemaStore } from "./reading/read-schema.js";
import type { Reading } from "./reading/schema-reader.js";
import { Translator } from "./translator.js";

/** The codecs of schemas that are read with the same settings. They share all that has been read and translated. */
export class SchemaCodecs {
  private readonly store: SchemaStore;
  private readonly translator: Translator;
  private readonly made = new Map<Schema, Codec<unknown>>();

  constructor(settings: Omit<Reading, "schemaAt">) {
    this.store = new SchemaStore(settings);
    this.translator = new Translator(settings.numbers);
  }

  at<T>(place: Place): Codec<T> {
    const { translator, made } = this;
    const { top, added } = this.store.read(place);
    if (!made.has(top)) {
      translator.expect(added);
      const node = translator.valueNode(() => [top]);
      const checker = translator.mayWriteUnchecked ? translator : undefined;
      made.set(top, toCodec(topNode(node, top, checker)));
    }
    return made.get(top) as Codec<T>;
  }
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

function refusalFor(error: JsonError): Refusal {
  const { code, reason, path } = error;
  // In writing, a wrong size is a `RangeError` too, although its code in reading is "invalid-value".
  const isRange = isAboutSize(error) || code === "out-of-range" || code === "limit-exceeded";
  const refusal = new Refusal(isRange ? RangeError : TypeError, reason);
  for (const key of [...path].reverse()) refusal.steps.push({ value: undefined, key });
  return refusal;
}
