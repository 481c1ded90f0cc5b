// The legacy encodings of the Encoding Standard.
//
// Bytes are divided into characters here, and the host is asked for one whole character at a time.
// Node's streaming decoder can throw on a character that two chunks share, and after an error it
// can resume in the middle of one. Its tables also differ from the standard's.

/** Stands for bytes that the encoding does not define, or that the host has no character for. */
export const BAD_CHARACTER = -1;

/**
 * Emits the code points of `bytes`, and returns how many bytes it used. It leaves a character that
 * is cut off for the next chunk, unless these are the last bytes.
 */
export type Scan = (
  bytes: Uint8Array,
  last: boolean,
  output: { put(code: number): void },
) => number;

/** Bytes 0x80 to 0x9F. Some Node releases decode them as ISO 8859-1, so the host is not asked. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The characters that Node misreads, by encoding and bytes. */
const CORRECTED: Readonly<Record<string, string | undefined>> = {
  "koi8-u ae": "ў",
  "koi8-u be": "Ў",
  "big5 f9fe": "￭",
};

/** Node gives a control or a private-use character where these tables have another, or none. */
const INCOMPLETE_TABLE = /big5|euc/;

/** Other bytes that Node reads although the standard does not define them. */
const UNDEFINED = /874 (d[b-e]|f[c-f])|1253 aa|euc-jp 8(e[ef]|ff)|2022-jp 1b2(849|4..)0/;

const ESCAPE = 0x1b;

/** The escape sequences by which ISO-2022-JP chooses its character set. */
const enum Shift {
  None = 0,
  Ascii = 0x1b2842,
  Roman = 0x1b284a,
  Katakana = 0x1b2849,
  OldKanji = 0x1b2440,
  Kanji = 0x1b2442,
}

const SHIFTS = [Shift.Ascii, Shift.Roman, Shift.Katakana, Shift.OldKanji, Shift.Kanji];

/**
 * Whether a byte is in a range. A byte that has not arrived yet counts as in range, since it may
 * be.
 */
function mayBe(byte: number | undefined, low: number, high: number): boolean {
  return byte === undefined || (byte >= low && byte <= high);
}

/** How many bytes the character or the escape sequence at `at` takes. */
function sizeAt(encoding: string, shift: Shift, bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const second = bytes[at + 1];
  if (shift !== Shift.None) {
    if (lead === ESCAPE) return 3;
    return shift <= Shift.Kanji && mayBe(lead, 0x21, 0x7e) && second !== ESCAPE ? 2 : 1;
  }
  if (!mayBe(lead, 0x81, 0xfe)) return 1;
  switch (encoding) {
    case "shift_jis":
      return lead > 0xfc || mayBe(lead, 0xa0, 0xdf) ? 1 : 2;
    case "euc-jp":
      if (lead === 0x8f && mayBe(second, 0xa1, 0xfe)) return 3;
      return lead > 0xa0 || mayBe(lead, 0x8e, 0x8f) ? 2 : 1;
    case "gb18030":
      if (!mayBe(second, 0x30, 0x39)) return 2;
      return mayBe(bytes[at + 2], 0x81, 0xfe) && mayBe(bytes[at + 3], 0x30, 0x39) ? 4 : 1;
    default:
      return encoding === "big5" || encoding === "euc-kr" ? 2 : 1;
  }
}

/** Finds the code points of one character, given its bytes as a big-endian number. */
function characterTable(encoding: string): (key: number) => number[] {
  if (encoding === "windows-1252") {
    return (byte) => [byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte];
  }
  const host = new TextDecoder(encoding);
  const refused = INCOMPLETE_TABLE.test(encoding) ? /[\x80-\x9f\ufffd\p{Co}\p{Cs}]/u : /\ufffd/;
  return (key) => {
    const bytes: number[] = [];
    for (let rest = key; rest >= 1; rest /= 256) bytes.unshift(rest & 255);
    const name = `${encoding} ${key.toString(16)}`;
    const text = CORRECTED[name] ?? host.decode(new Uint8Array(bytes));
    if (text === "" || refused.test(text) || UNDEFINED.test(name)) return [BAD_CHARACTER];
    return Array.from(text, (character) => character.codePointAt(0) as number);
  };
}

/** Makes the scan for one input, which remembers the characters that it has met. */
export function legacyScan(label: string): Scan {
  // The standard reads GBK as its superset.
  const encoding = label === "gbk" ? "gb18030" : label;
  const lookUp = characterTable(encoding);
  const known = new Map<number, number[]>();
  let shift = encoding === "iso-2022-jp" ? Shift.Ascii : Shift.None;
  let shifted = false;
  return (bytes, last, output) => {
    let at = 0;
    while (at < bytes.length) {
      if (shift === Shift.None && bytes[at] < 0x80) {
        output.put(bytes[at++]);
        continue;
      }
      let size = sizeAt(encoding, shift, bytes, at);
      if (at + size > bytes.length) {
        if (!last) break;
        size = 1;
      }
      let key = 0;
      for (let index = 0; index < size; index++) key = key * 256 + bytes[at + index];
      if (bytes[at] === ESCAPE) {
        const valid = SHIFTS.includes(key);
        // One escape sequence straight after another is an error too.
        if (!valid || shifted) output.put(BAD_CHARACTER);
        if (valid) shift = key;
        shifted = valid;
        at += valid ? size : 1;
        continue;
      }
      shifted = false;
      // In ISO-2022-JP, the host is given the escape sequence in force too.
      key += shift * (size === 1 ? 0x100 : 0x10000);
      let codes = known.get(key);
      if (codes === undefined) {
        codes = lookUp(key);
        // There are over a million four-byte characters, and they are rare.
        if (size < 4) known.set(key, codes);
      }
      for (const code of codes) output.put(code);
      at += size;
      // An ASCII byte that fails to complete a character stands for itself. It may be a quote.
      if (codes[0] === BAD_CHARACTER && !shift && size < 4 && bytes[at - 1] < 0x80) at--;
    }
    return at;
  };
}
