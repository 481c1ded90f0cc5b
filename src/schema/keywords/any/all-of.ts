// `$ref`, `$recursiveRef` and `allOf`, which name further schemas that must hold for the same value.

import { printable } from "../../../core/arguments.js";
import type { SchemaReader } from "../../from/reading/schema-reader.js";
import type { Schema } from "../../schema.js";
import { type Keyword, LEFT_TO_TRANSLATOR } from "../keyword.js";
import { refuseKeyword } from "../unsupported.js";

function partsKeyword(find: (from: SchemaReader) => Schema[] | undefined): Keyword<Schema[]> {
  return {
    ...LEFT_TO_TRANSLATOR,
    read(from) {
      const parts = find(from);
      for (const part of parts ?? []) from.schema.all.push(from.asPart(part));
      return parts;
    },
    spell: (parts, to) => ({ allOf: parts.map(to.subschema) }),
    isLoosened: () => false,
  };
}

export const REF: Keyword<Schema[]> = /* @__PURE__ */ partsKeyword((from) => {
  const reference = from.string("$ref");
  if (reference === undefined) return undefined;
  const target = from.referred(reference);
  if (target) return [target];
  // The end of a long address is what names the document.
  const shown = printable(reference, 500);
  return from.fail("$ref", `the "$ref" "${shown}" leads to nothing in the document`);
});

/** Only `fromOpenApi` takes it, and only as a reference to the anchor that stands around it in the document. */
export const RECURSIVE_REF: Keyword<Schema[]> = /* @__PURE__ */ partsKeyword((from) => {
  const reference = from.source.$recursiveRef;
  if (reference === undefined) return undefined;
  const target = reference === "#" && from.recursive();
  return target ? [target] : refuseKeyword(from, "$recursiveRef");
});

export const ALL_OF: Keyword<Schema[]> = /* @__PURE__ */ partsKeyword((from) =>
  from.children("allOf"),
);
