import { wrongArgument } from "../arguments.js";
import { putInteger, Room } from "../bytes/write-number.js";
import { ownCopy } from "../retention.js";
import { Summarized } from "../summarized.js";
import { Encoder } from "./encoder.js";
import type { Layout } from "./layout.js";
import { type PackedText, packText, putPacked } from "./packed-text.js";
import { putQuoted } from "./strings.js";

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
  /** Its JSON, unless that depends on the encoder's options. */
  private readonly packed: PackedText | undefined;
  private readonly room: number;

  constructor(text: string) {
    super();
    if (typeof text !== "string") throw wrongArgument("text", "a string", text);
    this.text = ownCopy(text);
    this.packed = packText(text);
    this.room = this.packed?.size ?? 0;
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
    const at = layout.putColon(this.put(layout, layout.beginName(this.room)));
    let stop: number;
    if (typeof value === "string") {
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

  /** @internal */
  override toJSON(): object {
    return { type: "EncodedText", text: this.text };
  }

  private put(layout: Layout, at: number): number {
    const { packed } = this;
    return packed ? putPacked(layout.view, at, packed) : putQuoted(layout, at, this.text);
  }
}
