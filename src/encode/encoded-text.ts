import { wrongArgument } from "../arguments.js";
import { countUnits } from "../primitive/units.js";
import { Summarized } from "../summarized.js";
import { Byte, viewOf } from "../wire/byte.js";
import { encodeUtf8 } from "../wire/host.js";
import { putInteger, Room } from "../wire/write-number.js";
import { putText, Text } from "../wire/write-string.js";
import { Encoder } from "./encoder.js";
import type { Layout } from "./layout.js";
import { putQuoted, roomFor } from "./strings.js";

/** What `escapeHtml` or `allowLoneSurrogates` bears on. */
const DEPENDS_ON_OPTIONS = /[<>&\u2028\u2029\p{Cs}]/u;

/** Enough colons after the JSON to fill its last word. */
const PADDING = "::::::::";
/** The longest value, in units or bytes, that the short way of writing a member makes room for. */
const SHORT = 64;
/** More room than a layout ever has ready. */
const TOO_MUCH = 0x3fff_ffff;

function layoutOf(encoder: Encoder): Layout {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  return encoder.layout;
}

/**
 * A name or a string that is escaped once, to be written many times to any `Encoder`.
 *
 * @example
 * const ID = new EncodedText("id");
 * ID.writeMember(encoder, 7); // as encoder.writeName("id"), then encoder.writeInt(7)
 */
export class EncodedText extends Summarized {
  /** The text itself. */
  readonly text: string;
  private readonly room: number;
  private readonly memberRoom: number;
  /** The JSON and then colons, eight bytes to a double. None is a NaN, which no UTF-8 can spell. */
  private readonly words: number[] = [];
  /** Its length, or 0 if each encoder must spell the text for itself. */
  private readonly size: number;

  constructor(text: string) {
    super();
    if (typeof text !== "string") throw wrongArgument("text", "a string", text);
    const view = viewOf(encodeUtf8(JSON.stringify(text) + PADDING));
    this.text = text;
    this.size = DEPENDS_ON_OPTIONS.test(text) ? 0 : view.byteLength - PADDING.length;
    this.room = this.size || roomFor(text);
    this.memberRoom = this.size === 0 ? TOO_MUCH : this.size + SHORT * Text.BytesPerUnit;
    for (let at = 0; at <= this.size; at += 8) this.words.push(view.getFloat64(at, true));
  }

  /** As `encoder.writeName(text)`. */
  writeName(encoder: Encoder): void {
    const layout = layoutOf(encoder);
    layout.endName(this.put(layout, layout.beginName(this.room)));
  }

  /** As `encoder.writeString(text)`. */
  writeString(encoder: Encoder): void {
    const layout = layoutOf(encoder);
    layout.endValue(this.put(layout, layout.beginValue(this.room)));
  }

  /** Writes a whole member with this name, and a string or a safe integer as its value. */
  writeMember(encoder: Encoder, value: string | number | EncodedText): void {
    const layout = layoutOf(encoder);
    const from = layout.beginCompactName(this.memberRoom);
    let stop = -1;
    if (from >= 0) {
      const { view } = layout;
      const at = this.copy(view, from) + 1;
      if (typeof value === "string") {
        if (countUnits(value) <= SHORT) {
          stop = putText(view, at + 1, value, layout) + 1;
          view.setUint8(at, Byte.Quote);
          view.setUint8(stop - 1, Byte.Quote);
        }
      } else if (Number.isSafeInteger(value)) stop = putInteger(view, at, value as number);
      else if (value instanceof EncodedText && value.size > 0 && value.size <= SHORT)
        stop = value.copy(view, at);
    }
    if (stop < 0) this.writeAnyMember(layout, value);
    else layout.endMember(stop);
  }

  /** @internal */
  override toJSON(): object {
    return { type: "EncodedText", text: this.text };
  }

  /** Returns the offset after the closing quote, where it also leaves a colon. */
  private copy(view: DataView, at: number): number {
    const { words } = this;
    for (let index = 0; index < words.length; index++)
      view.setFloat64(at + 8 * index, words[index], true);
    return at + this.size;
  }

  private writeAnyMember(layout: Layout, value: string | number | EncodedText): void {
    const at = layout.putColon(this.put(layout, layout.beginName(this.room)));
    let stop: number;
    if (typeof value === "string") {
      layout.extend(at, roomFor(value));
      stop = putQuoted(layout, at, value);
    } else if (typeof value === "number") {
      if (!Number.isSafeInteger(value))
        throw wrongArgument("value", "a safe integer", value, RangeError);
      layout.extend(at, Room.Number);
      stop = putInteger(layout.view, at, value);
    } else {
      if (!(value instanceof EncodedText))
        throw wrongArgument("value", "a string, a number or an EncodedText", value);
      layout.extend(at, value.room);
      stop = value.put(layout, at);
    }
    layout.endValue(stop);
  }

  private put(layout: Layout, at: number): number {
    return this.size === 0 ? putQuoted(layout, at, this.text) : this.copy(layout.view, at);
  }
}
