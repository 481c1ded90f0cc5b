// The build under test: this checkout's, or the one in the folder that PULLJSON_DIST names.
import { pathToFileURL } from "node:url";

const { PULLJSON_DIST } = process.env;
const folder = PULLJSON_DIST
  ? pathToFileURL(`${PULLJSON_DIST}/`)
  : new URL("../dist/", import.meta.url);

export const {
  ANY,
  canonicalize,
  Decoder,
  format,
  Kind,
  parse,
  stringify,
  stringifyBytes,
  validate,
} = await import(new URL("index.js", folder));
export const { StreamDecoder, selectSync } = await import(new URL("stream.js", folder));
