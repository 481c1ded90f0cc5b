// The keywords that assert something which no codec checks. Ignoring one would let invalid values pass.

import type { SchemaReader } from "../from/schema-reader.js";

const NAMES = ["$dynamicRef", "$recursiveRef"];

export function refuseUnsupported(from: SchemaReader): void {
  const name = NAMES.find((it) => from.source[it] !== undefined);
  if (name) from.fail(name, `the keyword "${name}" is not supported`);
}
