// The rows of the tables. Each races one kind of our work (work.js) with the fastest of some rivals
// (rivals.js), or with the same work in another build.

const PARSE = ["JSON.parse, TextDecoder", "JSON.parse, Buffer"];
const STRINGIFY = ["JSON.stringify, TextEncoder", "JSON.stringify, Buffer"];
const PACK = ["json-pack's encoder"];

const rows = (...list) =>
  list.map(([ours, label, rivals = []]) => ({
    ours,
    rivals,
    title: label ? `${ours} / ${label}` : ours,
  }));

export const MAIN_ROWS = rows(
  ["tokens", "built-in", PARSE],
  ["parse", "built-in", PARSE],
  ["parse, no kernel", "built-in", PARSE],
  ["validate", "built-in", PARSE],
  ["format", "built-in", ["format, TextEncoder", "format, Buffer"]],
  ["compiled codec, reading", "built-in", PARSE],
  ["plain codec, no kernel", "built-in", PARSE],
  ["toValue", "built-in", PARSE],
  ["stringifyBytes", "built-in", STRINGIFY],
  ["stringifyBytes", "json-pack", PACK],
  ["reused Encoder", "built-in", STRINGIFY],
  ["reused Encoder", "json-pack", PACK],
  ["new Encoder", "built-in", STRINGIFY],
  ["new Encoder", "json-pack", PACK],
  ["compiled codec, writing", "built-in", STRINGIFY],
  ["compiled codec, writing", "stringifyBytes", ["stringifyBytes"]],
);

/** The row that reads every token. The `ids` table has it only when `--only` asks for it. */
export const TOKEN_ROW = MAIN_ROWS.find(({ ours }) => ours === "tokens");

/** Large inputs are slow to measure, so their tables have fewer rows. */
export const LARGE_ROWS = MAIN_ROWS.filter(({ title }) =>
  /^(tokens|parse|validate|format|stringifyBytes|reused Encoder) \/ built-in/.test(title),
);

const EXACT_PARSERS = ["lossless-json", "json-bigint", "json-with-bigint"].map(
  (name) => `${name}, from text`,
);
const EXACT_WRITERS = EXACT_PARSERS.map((name) => name.replace("from", "to"));

/** The rows for records with 64-bit ids, from and to strings. Only `JSON.parse` alone may round. */
export const ID_ROWS = rows(
  ["parse of text", "reviver", ["JSON.parse, reviver"]],
  ["parse of text", "packages", EXACT_PARSERS],
  ["parse of text", "built-in, which rounds", ["JSON.parse"]],
  ["parse of text, no kernel", "built-in, which rounds", ["JSON.parse"]],
  ["stringify to text", "replacer", ["JSON.stringify, replacer"]],
  ["stringify to text", "packages", EXACT_WRITERS],
);

/** These run only when `--only` chooses them. Those with no rivals need `--against`. */
export const EXTRA_ROWS = rows(
  ["plain codec, reading", "built-in", PARSE],
  ["plain codec, writing", "built-in", STRINGIFY],
  ["tokens", "packages", ["@streamparser/json", "stream-json", "jsonc-parser"]],
  ["parse", "packages", ["json-pack's decoder", "lossless-json", "json-bigint"]],
  ["canonicalize", "packages", ["the canonicalize package"]],
  // What an interpreter gains by using the two functions that leave their work to the host.
  ...["parse", "tokens", "validate", "compiled codec, reading"].map((ours) => [
    ours,
    "shortcut",
    ["parse of text"],
  ]),
  ...["stringifyBytes", "compiled codec, writing"].map((ours) => [
    ours,
    "shortcut",
    ["stringify to text"],
  ]),
  ["select"],
  ["two in turns"],
  ["clone at every container"],
);
