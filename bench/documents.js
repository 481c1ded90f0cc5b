// What the benchmark reads. A document is a name and its parts, each the bytes of one JSON text.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generatedDocuments } from "./generated.js";

const CUT_BYTES = 50_000;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const EXAMPLES = join(process.env.PULLJSON_CORPUS ?? here("../../shared/corpus"), "bench");

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const example = (name) => readJson(join(EXAMPLES, `${name}.json`));

/** The records of each source. docs/performance.md says whose they are. */
const SOURCES = {
  tweets: () => example("twitter").statuses,
  events: () => example("github_events"),
  concerts: () => example("citm_catalog").performances,
  projects: () => Object.values(example("gsoc-2018")),
  borders: () =>
    example("canada").features[0].geometry.coordinates.filter((ring) => ring.length < 100),
  phones() {
    const lines = readFileSync(join(EXAMPLES, "amazon_cellphones.ndjson"), "utf8")
      .trim()
      .split("\n");
    const [names, ...rows] = lines.map((line) => JSON.parse(line));
    return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  },
  countries: () => readJson(here("node_modules/world-countries/countries.json")),
  // The file begins with 26 letters that have almost no fields.
  emoji: () => readJson(here("node_modules/emojibase-data/ru/data.json")).slice(26),
};

/** The first records of each source that make up about 50 kB, as JSON texts. */
const cutSources = () =>
  Object.entries(SOURCES).map(([name, read]) => {
    const texts = [];
    let size = 0;
    for (const record of read()) {
      if (size >= CUT_BYTES) break;
      texts.push(JSON.stringify(record));
      size += Buffer.byteLength(texts.at(-1));
    }
    return { name, texts };
  });

/** The same records, each with a 64-bit id as its first member. */
const cutSourcesWithIds = () =>
  cutSources().map(({ name, texts }) => ({
    name,
    texts: texts.map((text, index) => {
      const id = BigInt.asUintN(63, BigInt(index + 1) * 0x9e37_79b9_7f4a_7c15n);
      return text[0] === "{" ? `{"uid":${id},${text.slice(1)}` : `{"uid":${id},"items":${text}}`;
    }),
  }));

const asArray = ({ name, texts }) => ({ name, parts: [Buffer.from(`[${texts}]`)] });
const asMessages = ({ name, texts }) => ({ name, parts: texts.map((text) => Buffer.from(text)) });

export function documentsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".json"));
  if (names.length === 0) throw new Error(`there is no .json file in ${folder}`);
  return names.map((name) => ({
    name: name.slice(0, -5),
    parts: [readFileSync(join(folder, name))],
  }));
}

/** The documents of each table. */
export const TABLES = {
  "50kB": () => cutSources().map(asArray),
  messages: () => cutSources().map(asMessages),
  ids: () => cutSourcesWithIds().map(asArray),
  "id-messages": () => cutSourcesWithIds().map(asMessages),
  large: () => documentsIn(EXAMPLES),
  generated: generatedDocuments,
};
