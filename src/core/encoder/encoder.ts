import { isBytes, wrongArgument } from "../arguments.js";
import { Byte, type OwnBytes } from "../bytes/byte.js";
import { decodeUtf8 } from "../bytes/host.js";
import { Length } from "../bytes/read-string.js";
import { isNumberText } from "../bytes/scan-number.js";
import { shortenFloat32 } from "../bytes/shorten-float32.js";
import { isHighSurrogate } from "../bytes/utf8.js";
import { putLiteral } from "../bytes/write-literal.js";
import { putAscii, putFloat64, putInteger, Room } from "../bytes/write-number.js";
import { Decoder } from "../decoder/decoder.js";
import { checkToken, type Token } from "../decoder/token.js";
import { requireBytes } from "../decoder/token-values.js";
import { peekValue } from "../decoder/whole-value.js";
import { JsonError } from "../error.js";
import { isKernelRunning } from "../kernel/tape.js";
import { releaseFrames } from "../retention.js";
import { Summarized } from "../summarized.js";
import { copyToken, copyTokens } from "./copy.js";
import { whileLocked, writeCompactIntegers } from "./integers.js";
import { type Checkpoint, Due, Layout } from "./layout.js";
import { putQuotedName } from "./names.js";
import { writeNonFinite } from "./non-finite.js";
import { type EncoderOptions, toEncoderSettings } from "./options.js";
import { putPieces, putQuoted } from "./strings.js";

/**
 * Writes JSON as UTF-8, and cannot write anything else. A call out of order is a `TypeError`, a
 * value that does not fit is a `RangeError`, and a failed call changes nothing.
 *
 * @example
 * const encoder = new Encoder({ indent: 2 });
 * encoder.startArray();
 * encoder.writeUint(18446744073709551615n);
 * encoder.endArray();
 * encoder.finish();
 */
export class Encoder extends Summarized {
  /** @internal */
  readonly layout: Layout;
  private readonly prefix: Uint8Array | undefined;
  private readonly empty: Checkpoint;
  /** How many `atomically` calls are running. */
  private transactions = 0;

  constructor(options?: EncoderOptions) {
    super();
    const settings = toEncoderSettings(options);
    this.layout = new Layout(settings);
    this.prefix = settings.prefix;
    this.empty = this.layout.save();
    this.writePrefix();
  }

  /** The number of bytes held. */
  get length(): number {
    return this.layout.length;
  }

  /**
   * The RFC 6901 pointer of the value that is due, or of the object where a name is due.
   *
   * @example throw new TypeError(`cannot write a function at ${encoder.pointer()}`);
   */
  pointer(): string {
    return this.layout.pointer();
  }

  /** Writes `{`. */
  startObject(): void {
    this.layout.start(Byte.OpenBrace, Due.FirstName);
  }

  /** Writes `}`. */
  endObject(): void {
    this.layout.finish(Byte.CloseBrace, Due.FirstName);
  }

  /** Writes `[`. */
  startArray(): void {
    this.layout.start(Byte.OpenBracket, Due.FirstElement);
  }

  /** Writes `]`. */
  endArray(): void {
    this.layout.finish(Byte.CloseBracket, Due.FirstElement);
  }

  /** Writes the name of a member. Its value must come next. */
  writeName(name: string): void {
    if (typeof name !== "string") throw wrongArgument("name", "a string", name);
    const { layout } = this;
    layout.endName(putQuotedName(layout, layout.beginName(0), name));
  }

  /** Writes a string, escaped as by `JSON.stringify`. */
  writeString(value: string): void {
    if (typeof value !== "string") throw wrongArgument("value", "a string", value);
    const { layout } = this;
    layout.endValue(putQuoted(layout, layout.beginValue(0), value));
  }

  /**
   * Writes one string value over several calls, the last of which says so. `take` may come between
   * them, and a surrogate pair may be split between two.
   */
  writePiece(text: string, last: boolean): void {
    if (typeof text !== "string") throw wrongArgument("text", "a string", text);
    if (typeof last !== "boolean") throw wrongArgument("last", "a boolean", last);
    const { layout } = this;
    const all = layout.half + text;
    const whole = !last && isHighSurrogate(all.charCodeAt(all.length - 1)) ? -1 : all.length;
    const stop = putPieces(layout, layout.beginPiece(), all.slice(0, whole));
    layout.endPiece(stop, last, all.slice(whole));
  }

  /** Writes `true` or `false`. */
  writeBool(value: boolean): void {
    if (typeof value !== "boolean") throw wrongArgument("value", "a boolean", value);
    const { layout } = this;
    const at = layout.beginValue("false".length);
    layout.endValue(putLiteral(layout.view, at, value));
  }

  /** Writes `null`. */
  writeNull(): void {
    const { layout } = this;
    const at = layout.beginValue("false".length);
    layout.endValue(putLiteral(layout.view, at, null));
  }

  /** Writes a signed 64-bit integer. A `number` must be a safe integer. */
  writeInt(value: number | bigint): void {
    if (Number.isSafeInteger(value)) this.writeSafeInteger(value as number);
    else this.writeBigInteger(value, BigInt.asIntN, "a safe integer or an int64 bigint");
  }

  /** Writes an unsigned 64-bit integer. A `number` must be a safe integer. */
  writeUint(value: number | bigint): void {
    if (Number.isSafeInteger(value) && value >= 0) this.writeSafeInteger(value as number);
    else
      this.writeBigInteger(value, BigInt.asUintN, "a non-negative safe integer or a uint64 bigint");
  }

  /** Writes a whole array, as `writeInt` would each element, in less time. */
  writeIntArray(values: ArrayLike<number | bigint>): void {
    if (!Array.isArray(values) && !(ArrayBuffer.isView(values) && "length" in values)) {
      throw wrongArgument("values", "an array or a typed array", values);
    }
    if (!writeCompactIntegers(this.layout, values)) this.writeEachInt(values);
  }

  /**
   * Writes the shortest text that reads back to the same float at that width. Unless the `nonFinite`
   * option says otherwise, NaN and the infinities become the strings "NaN", "Infinity" and "-Infinity".
   */
  writeFloat(value: number, bits: 32 | 64 = 64): void {
    if (typeof value !== "number") throw wrongArgument("value", "a number", value);
    if (bits !== 64 && bits !== 32) throw wrongArgument("bits", "32 or 64", bits, RangeError);
    if (!Number.isFinite(value)) {
      writeNonFinite(this.layout, value, "string");
      return;
    }
    const double = bits === 64 ? value : shortenFloat32(toFloat32(value));
    const { layout } = this;
    const at = layout.beginValue(Room.Number);
    layout.endValue(putFloat64(layout.view, at, double));
  }

  /**
   * Writes a number as it is spelt.
   * @throws {RangeError} if the text is not exactly one JSON number.
   */
  writeNumber(literal: string): void {
    if (typeof literal !== "string") throw wrongArgument("literal", "a string", literal);
    if (!isNumberText(literal))
      throw wrongArgument("literal", "a JSON number", literal, RangeError);
    this.writeAscii(literal);
  }

  /** Writes a token as it is spelt. EOF writes nothing. */
  writeToken(token: Token): void {
    requireBytes(checkToken(token));
    copyToken(token, this.layout);
  }

  /**
   * Writes one whole value, keeping its spelling and replacing its white space.
   * @throws {JsonError} if it is not exactly one JSON value.
   */
  writeRaw(json: Uint8Array | string): void {
    if (typeof json !== "string" && !isBytes(json)) {
      throw wrongArgument("json", "a Uint8Array or a string", json);
    }
    // Depth, lone surrogates and non-finite numbers are judged by this encoder's own options.
    const decoder = new Decoder(json, {
      maxDepth: Infinity,
      maxTokenBytes: Infinity,
      allowLoneSurrogates: true,
      allowNonFinite: (this.layout.nonFinite ?? "error") !== "error",
      wasm: isKernelRunning(),
    });
    try {
      peekValue(decoder.cursor);
      this.atomically(() => copyTokens(decoder.cursor, this.layout));
    } catch (error) {
      // The caller cannot set that decoder's options.
      throw error instanceof JsonError
        ? error.withOptionsNamed(() => undefined)
        : releaseFrames(error);
    }
  }

  /** Runs several writes as one: if `write` throws, none of them has happened. */
  atomically(write: () => void): void {
    const checkpoint = this.layout.save();
    this.transactions++;
    try {
      write();
    } catch (error) {
      this.layout.restore(checkpoint);
      throw error;
    } finally {
      this.transactions--;
    }
  }

  /** A copy of the bytes held, in an `ArrayBuffer` of its own. Valid at any point. */
  bytes(): OwnBytes {
    return this.layout.bytes.slice(0, this.layout.length);
  }

  /** Returns the bytes held and drops them, for output in chunks. Writing goes on where it was. */
  take(): OwnBytes {
    this.checkNoTransaction();
    const bytes = this.bytes();
    this.layout.drop();
    return bytes;
  }

  /**
   * The bytes held, once the JSON is whole.
   * @throws {TypeError} if a value is incomplete, or if the one value due is missing.
   */
  finish(): OwnBytes {
    if (!this.layout.isComplete()) throw this.layout.outOfOrder("finish");
    return this.bytes();
  }

  /**
   * The bytes held, as text.
   * @throws {RangeError} if that is longer than the engine's longest string.
   */
  override toString(): string {
    try {
      return decodeUtf8(this.layout.bytes, 0, this.length);
    } catch (cause) {
      if (this.length <= Length.Safe) throw cause;
      throw new RangeError("the JSON is too long for a string; take its bytes", { cause });
    }
  }

  /** Starts again with the same options, keeping the buffer. */
  reset(): void {
    this.checkNoTransaction();
    this.layout.restore(this.empty);
    this.writePrefix();
  }

  /** @internal */
  override toJSON(): object {
    return { type: "Encoder", length: this.length, depth: this.layout.depth };
  }

  private writePrefix(): void {
    const { layout, prefix } = this;
    if (prefix === undefined) return;
    layout.reserve(prefix.length);
    layout.bytes.set(prefix);
    layout.length = prefix.length;
  }

  private writeEachInt(values: ArrayLike<number | bigint>): void {
    this.atomically(() => {
      this.startArray();
      for (let index = 0; index < values.length; index++) {
        this.writeInt(whileLocked(this.layout, () => values[index]));
      }
      this.endArray();
    });
  }

  private writeSafeInteger(value: number): void {
    const { layout } = this;
    const at = layout.beginValue(Room.Number);
    layout.endValue(putInteger(layout.view, at, value));
  }

  private writeBigInteger(value: unknown, wrap: typeof BigInt.asIntN, expected: string): void {
    if (typeof value !== "bigint" || wrap(64, value) !== value) {
      const numeric = typeof value === "number" || typeof value === "bigint";
      throw wrongArgument("value", expected, value, numeric ? RangeError : TypeError);
    }
    this.writeAscii(String(value));
  }

  private writeAscii(text: string): void {
    const { layout } = this;
    const at = layout.beginValue(text.length);
    layout.endValue(putAscii(layout.view, at, text));
  }

  private checkNoTransaction(): void {
    if (this.layout.isInWholeValue())
      throw new TypeError("cannot drop bytes in the middle of a value");
    if (this.transactions > 0) throw new TypeError("cannot drop bytes inside atomically()");
  }
}

function toFloat32(value: number): number {
  const float = Math.fround(value);
  if (!Number.isFinite(float)) throw wrongArgument("value", "in float32 range", value, RangeError);
  return float;
}
