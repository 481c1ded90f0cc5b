// Uses the library in every way before anything is timed. An engine specialises code to what it has
// seen, so a process that has seen only one kind of input would flatter us.

import { inChunks, record } from "./generated.js";
import {
  Decoder,
  Encoder,
  format,
  Kind,
  parse,
  StreamDecoder,
  selectSync,
  stringify,
  validate,
} from "./library.js";
import { readTokens, toBytes, toText, writeTokens } from "./work.js";

const SWITCHES = `multipleValues allowComments allowTrailingCommas allowTrailingTopLevelComma
  allowStandaloneValues allowHeterogeneousArrays allowDuplicateNames allowInvalidUtf8
  allowLoneSurrogates`.split(/\s+/);

/** Short and long strings in each form that V8 holds them in: flat, joined and cut, of each width. */
const stringForms = (seed) =>
  ["a", "語"].flatMap((letter) =>
    [14, 30].flatMap((size) => {
      const text = letter.repeat(size);
      return [letter, text + seed, `${text}${seed}`.slice(1), toText(toBytes(text))];
    }),
  );

const codeOf = (unit) => unit.charCodeAt(0);

export function season() {
  const values = Array.from({ length: 40 }, (_, index) => ({
    ...record(index),
    more: ["é\n語🦊", 1e-9, null],
  }));
  const json = JSON.stringify(values, null, 1);
  const bytes = toBytes(json);
  const flawed = Uint8Array.from('/**/[{"a":1,"a":"\\ud800\xff",},1,],2', codeOf);
  const utf16 = new Uint8Array(Uint16Array.from(json.split(""), codeOf).buffer);
  for (let round = 0; round < 2 ** SWITCHES.length; round += 9) {
    const options = Object.fromEntries(
      SWITCHES.map((name, bit) => [name, (round >> bit) % 2 === 1]),
    );
    const limits = { filename: "f", maxDepth: 9, maxTokenBytes: round % 2 ? 1e6 : Infinity };
    for (const input of [bytes, flawed, inChunks(bytes, 999)])
      validate(input, { ...options, ...limits });
    validate(flawed, { encoding: "windows-1252" });
    for (const input of [new Uint8Array(bytes), json, utf16, inChunks(bytes, 50)]) {
      readTokens(input);
    }
    parse(inChunks(bytes, 999), { numbers: ["auto", "number", "raw"][(round / 9) % 3] });
    format(bytes, {
      indent: round % 2 ? "\t" : 2,
      escapeHtml: round % 4 === 0,
      multipleValues: true,
    });
    stringify([values, 1n, new Date(0), stringForms(round)], {
      indent: round % 2,
      escapeHtml: round % 4 === 0,
      prefix: bytes,
    });
    writeTokens(new Encoder({ indent: round % 2 }), [values[0], stringForms(round)]);
    for (const { decoder } of selectSync(inChunks(bytes, 999), ["*.user"]))
      decoder.clone().readRaw();
    const pushed = new StreamDecoder();
    pushed.push(bytes);
    while (pushed.peek()) pushed.read().position();
    new Decoder(bytes).expect(Kind.ArrayOpen);
  }
}
