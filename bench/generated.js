// Made-up data, which is the same in every run and on every host.

let state = 1;
export function below(limit) {
  state = (state * 48_271) % 0x7fff_ffff;
  return state % limit;
}

export const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const word = (letters, length) =>
  many(length, () => letters[below(letters.length)]).join("");
export const LATIN = "abcdefghijklmnopqrstuvwxyz";
const WORLD = [..."абвгдежзиклмн", ..."日本語の文章です中文한국어", ..."é 🦊"];
const ESCAPED = [...'"\\\n\t\u0001', ..."abcdef "];

/** A record of about 200 bytes. */
export const record = (index) => ({
  id: 1_000_000 + index,
  user: { name: word(LATIN, 8), email: `${word(LATIN, 7)}@example.com` },
  created: "2024-02-29T12:00:00Z",
  score: below(10_000) / 100,
  active: index % 3 === 0,
  tags: [word(LATIN, 4), word(LATIN, 6)],
  note: word(`${LATIN}    `, 28),
});

const shortNames = many(200, () => word(LATIN, 1 + below(3)));
const shortRecord = (index) =>
  Object.fromEntries(
    many(5, (at) => [shortNames[(index % 40) * 5 + at], word(LATIN, 1 + below(3))]),
  );

const numberedRecord = () => Object.fromEntries(many(300, () => [below(2000), below(200) - 100]));

/** Kinds of data that the usual files lack. */
export function generatedDocuments() {
  const whole = (name, json) => ({ name, parts: [Buffer.from(json)] });
  const ids = many(30_000, () => `{"id":${2n ** 60n + BigInt(below(2e9)) * BigInt(below(1e9))}}`);
  return [
    whole("short names", JSON.stringify(many(15_000, shortRecord))),
    whole("numeric names", JSON.stringify(many(200, numberedRecord))),
    whole("tiny arrays", JSON.stringify(many(80_000, () => [below(1000), below(1000)]))),
    whole("non-ASCII", JSON.stringify(many(5000, () => word(WORLD, 5 + below(100))))),
    whole("escapes", JSON.stringify(many(8000, () => word(ESCAPED, 5 + below(100))))),
    whole("64-bit ids", `[${ids}]`),
    {
      name: "200-byte messages",
      parts: many(500, (index) => Buffer.from(JSON.stringify(record(index)))),
    },
  ];
}

/** Bytes as a source of chunks, which are views and cost nothing to make. */
export function* inChunks(bytes, size = 0x1_0000) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
