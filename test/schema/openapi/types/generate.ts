import openapiTS, { astToString, tsNullable } from "openapi-typescript";
import ts from "typescript";

const named = (name) => ts.factory.createTypeReferenceNode(name);
const TYPES = {
  int64: ts.factory.createKeywordTypeNode(ts.SyntaxKind.BigIntKeyword),
  "date-time": named("Date"),
  byte: named("Uint8Array"),
};

function transform({ format, nullable }) {
  const type = TYPES[format];
  return type && nullable ? tsNullable([type]) : type;
}

/** What openapi-typescript writes for a document. */
export async function generateTypes(document, options = {}) {
  const settings = { readWriteMarkers: true, transform, silent: true, ...options };
  return astToString(await openapiTS(JSON.stringify(document), settings));
}
