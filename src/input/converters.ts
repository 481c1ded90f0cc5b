// Converters from other encodings to UTF-8.
//
// They report nothing themselves. What is ill-formed in the source becomes ill-formed UTF-8, and a
// lone surrogate becomes WTF-8, so the grammar finds each at its place and applies its options.
import { concatBytes, copyBytes, viewOf } from "../wire/byte.js";
import { encodeUtf8 } from "../wire/host.js";
import {
  hasLoneSurrogate,
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
  joinSurrogates,
  putCodePoint,
  REPLACEMENT,
} from "../wire/utf8.js";
import { legacyDecoder } from "./legacy.js";

/** Converts one chunk, holding back a character that it cuts unless it is the last. */
export type Converter = (chunk: Uint8Array, last: boolean) => Uint8Array;

/** Converters note here that their output is WTF-8. */
export interface Findings {
  loneSurrogates: boolean;
}

/** No UTF-8 holds this byte. */
const BAD_BYTE = 0xff;
const BAD_CHARACTER = -1;

/** Collects code points as UTF-8. */
class Output {
  private readonly view: DataView;
  private length = 0;

  constructor(
    capacity: number,
    private readonly findings: Findings,
  ) {
    this.view = new DataView(new ArrayBuffer(capacity));
  }

  put(code: number): void {
    if (isSurrogate(code)) this.findings.loneSurrogates = true;
    if (code === BAD_CHARACTER) this.view.setUint8(this.length++, BAD_BYTE);
    else this.length = putCodePoint(this.view, this.length, code);
  }

  bytes(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.length);
  }
}

/** Encodes text. With `replaced`, each U+FFFD in it stands for bytes that a decoder refused. */
export function convertText(text: string, findings: Findings, replaced?: boolean): Uint8Array {
  if (!(replaced ? text.includes("\ufffd") : hasLoneSurrogate(text))) return encodeUtf8(text);
  const output = new Output(text.length * 3, findings);
  for (const character of text) {
    const code = character.codePointAt(0) as number;
    output.put(replaced && code === REPLACEMENT ? BAD_CHARACTER : code);
  }
  return output.bytes();
}

export function createConverter(encoding: string, findings: Findings): Converter {
  if (encoding === "utf-8") return (chunk) => chunk;
  if (encoding === "windows-1252") return (chunk) => convertWindows1252(chunk, findings);
  if (encoding.startsWith("utf-")) {
    return unitConverter(encoding.includes("16") ? 2 : 4, encoding.endsWith("le"), findings);
  }
  const decode = legacyDecoder(encoding);
  return (chunk, last) => convertText(decode(chunk, last), findings, true);
}

/** UTF-16 or UTF-32, which has units of `size` bytes. */
function unitConverter(size: number, littleEndian: boolean, findings: Findings): Converter {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, last) => {
    const bytes = held.length > 0 ? concatBytes([held, chunk]) : chunk;
    const view = viewOf(bytes);
    const output = new Output(bytes.length * 2, findings);
    let at = 0;
    for (; at + size <= bytes.length; at += size) {
      let code = size === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
      if (size === 4) {
        if (code > 0x10ffff || isSurrogate(code)) code = BAD_CHARACTER;
      } else if (isHighSurrogate(code)) {
        const complete = at + 4 <= bytes.length;
        if (!complete && !last) break;
        const partner = complete ? view.getUint16(at + 2, littleEndian) : 0;
        if (isLowSurrogate(partner)) {
          code = joinSurrogates(code, partner);
          at += 2;
        }
      }
      output.put(code);
    }
    if (last && at < bytes.length) output.put(BAD_CHARACTER);
    held = copyBytes(bytes, last ? bytes.length : at, bytes.length);
    return output.bytes();
  };
}

/** Bytes 0x80 to 0x9F. Some Node releases decode them as ISO 8859-1, so the host is not asked. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function convertWindows1252(chunk: Uint8Array, findings: Findings): Uint8Array {
  const output = new Output(chunk.length * 3, findings);
  for (const byte of chunk) {
    output.put(byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte);
  }
  return output.bytes();
}
