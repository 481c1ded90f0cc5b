// How a file was saved, which `fmt --write` keeps.

import { Byte } from "../../core/bytes/byte.js";
import { canonicalEncoding, detectEncoding } from "../../core/internal.js";
import { FileError } from "../file-error.js";
import type { FileTask } from "../input/task.js";

const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** This many bytes are enough to detect the encoding. */
const HEAD_BYTES = 4;

export type LineEnd = "\n" | "\r\n";

/** Finds a file's byte-order mark and its line ends, and refuses a file that cannot keep its form. */
export class SavedForm {
  /** The end of the first line, once that has been seen. */
  lineEnd: LineEnd | undefined = undefined;
  /** The byte-order mark, or no bytes. It is known before the first chunk is passed on. */
  mark = Buffer.alloc(0);
  private lastByte = 0;

  constructor(private readonly task: FileTask) {
    // Canonical JSON has one form.
    if (task.canonical) this.lineEnd = "\n";
  }

  /** Passes the chunks of the file on. */
  *examine(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    let head: Buffer | undefined = Buffer.alloc(0);
    for (let chunk of chunks) {
      if (head) {
        head = Buffer.concat([head, chunk]);
        if (head.length < HEAD_BYTES) continue;
        this.examineHead(head);
        [chunk, head] = [head, undefined];
      }
      yield this.findLineEnd(chunk);
    }
    if (!head) return;
    this.examineHead(head);
    yield this.findLineEnd(head);
  }

  private examineHead(head: Buffer): void {
    const { name, canonical, eachLine, options } = this.task;
    const label = options.encoding ?? "auto";
    const encoding = detectEncoding(
      head,
      true,
      label === "auto" ? label : canonicalEncoding(label),
    );
    if (encoding !== "utf-8") {
      throw new FileError("rewrite", name, `it is ${encoding}, not UTF-8; plain fmt converts it`);
    }
    const hasMark = BYTE_ORDER_MARK.equals(head.subarray(0, BYTE_ORDER_MARK.length));
    if (hasMark && !canonical) this.mark = BYTE_ORDER_MARK;
    if (eachLine && head[hasMark ? BYTE_ORDER_MARK.length : 0] === Byte.RecordSeparator) {
      throw new FileError("rewrite", name, "it would lose its record separators");
    }
  }

  private findLineEnd(chunk: Uint8Array): Uint8Array {
    if (this.lineEnd) return chunk;
    const at = chunk.indexOf(Byte.LineFeed);
    if (at >= 0) this.lineEnd = (chunk[at - 1] ?? this.lastByte) === Byte.Return ? "\r\n" : "\n";
    this.lastByte = chunk[chunk.length - 1];
    return chunk;
  }
}

/** Output has a line feed only at the end of a line, and no carriage return. */
export function withLineEnds(output: Buffer, lineEnd: LineEnd): Buffer {
  if (lineEnd === "\n") return output;
  return Buffer.from(output.toString("latin1").replaceAll("\n", lineEnd), "latin1");
}
