// Which encoding a label or the first bytes of an input stand for.
import { wrongArgument } from "../arguments.js";

/** The Encoding Standard's name for a label. UTF-32, which that standard lacks, is known too. */
export function canonicalEncoding(label: string): string {
  if (label === "utf-8") return label;
  // These need no TextDecoder, which a host may lack.
  if (/^(utf-(8|(16|32)[lb]e)|windows-1252)$/i.test(label)) return label.toLowerCase();
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw wrongArgument("encoding", '"auto" or a TextDecoder label', label, RangeError);
  }
}

/**
 * The encoding of an input that starts with `head`, or `undefined` if that takes more bytes.
 *
 * A byte-order mark wins over a label, as in the Encoding Standard. With neither, zero bytes
 * decide, because JSON starts with an ASCII character (RFC 4627 section 3).
 */
export function detectEncoding(
  head: Uint8Array,
  whole: boolean,
  label: string,
): string | undefined {
  if (label === "utf-8") return label;
  const { length } = head;
  const first = length > 0 ? head[0] : -1;
  const second = length > 1 ? head[1] : -1;
  const auto = label === "auto";
  if (!whole && length < 4 && (length === 0 || first >= 0xef || (auto && second <= 0))) {
    return undefined;
  }
  const wide = length > 3 && head[2] === 0 && head[3] === 0;
  if (first === 0xef && second === 0xbb && head[2] === 0xbf) return "utf-8";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first === 0xff && second === 0xfe) return wide ? "utf-32le" : "utf-16le";
  if (!auto) return label;
  if (first === 0 && second >= 0) return second === 0 ? "utf-32be" : "utf-16be";
  if (second === 0) return wide ? "utf-32le" : "utf-16le";
  return "utf-8";
}
