// Converters from other encodings to UTF-8.
//
// They report nothing themselves. What is ill-formed in the source becomes ill-formed UTF-8, and a
// lone surrogate becomes WTF-8, so the grammar finds each at its place and applies its options.
import { concatBytes, copyBytes, viewOf } from "../bytes/byte.js";
import { encodeUtf8 } from "../bytes/host.js";
import {
  BAD_BYTE,
  hasLoneSurrogate,
  isHighSurrogate,
  isLowSurrogate,
  isSurrogate,
  joinSurrogates,
  putCodePoint,
} from "../bytes/utf8.js";
import { BAD_CHARACTER, legacyScan, type Scan } from "./legacy.js";

/** Converts one chunk, holding back a character that it cuts unless it is the last. */
export type Converter = (chunk: Uint8Array, last: boolean) => Uint8Array;

/** Converters note here that their output is WTF-8. */
export interface Findings {
  loneSurrogates: boolean;
}

/** Collects code points as UTF-8. */
class CodePointBuffer {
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

/** Encodes text. */
export function convertText(text: string, findings: Findings): Uint8Array {
  if (!hasLoneSurrogate(text)) return encodeUtf8(text);
  const output = new CodePointBuffer(text.length * 3, findings);
  for (const character of text) output.put(character.codePointAt(0) as number);
  return output.bytes();
}

export function createConverter(encoding: string, findings: Findings): Converter {
  if (encoding === "utf-8") return (chunk) => chunk;
  const scan = encoding.startsWith("utf-")
    ? unitScan(encoding.includes("16") ? 2 : 4, encoding.endsWith("le"))
    : legacyScan(encoding);
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, last) => {
    const bytes = held.length > 0 ? concatBytes([held, chunk]) : chunk;
    const output = new CodePointBuffer(bytes.length * 3, findings);
    held = copyBytes(bytes, scan(bytes, last, output), bytes.length);
    return output.bytes();
  };
}

/** UTF-16 or UTF-32, which has units of `size` bytes. */
function unitScan(size: number, littleEndian: boolean): Scan {
  return (bytes, last, output) => {
    const view = viewOf(bytes);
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
    return last ? bytes.length : at;
  };
}
