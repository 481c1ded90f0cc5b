// The build under test. In Node it is this checkout's, or the one in the folder that PULLJSON_DIST
// names. In a browser it is served beside the script.
const { process } = globalThis;
const folder = process?.env.PULLJSON_DIST
  ? `file://${process.env.PULLJSON_DIST}/`
  : new URL(process ? "../dist/" : "dist/", import.meta.url);
const load = (entry) => import(new URL(`${entry}.js`, folder).href);

export const {
  ANY,
  canonicalize,
  Decoder,
  Encoder,
  format,
  Kind,
  parse,
  stringify,
  stringifyBytes,
  validate,
} = await load("index");
export const { StreamDecoder, selectSync } = await load("stream");
export const { parseTree } = await load("tree");
// Version 0.1.0 has no codecs, and 0.2.0 no schemas.
export const codecs = await load("codec").catch(() => undefined);
export const schemas = await load("schema").catch(() => undefined);
