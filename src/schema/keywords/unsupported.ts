// The keywords that assert something which no codec checks. Ignoring one would let invalid values pass.

import type { SchemaReader } from "../from/reading/schema-reader.js";

export function refuseUnsupported(from: SchemaReader): void {
  if (from.source.$dynamicRef !== undefined) refuseKeyword(from, "$dynamicRef");
}

export function refuseKeyword(from: SchemaReader, name: string): never {
  return from.fail(name, `the keyword "${name}" is not supported`);
}
