// Lists of int32 can be most of a message. In loops of their own the calls are direct, and the
// engine need not make the tokens at all.
import { Kind } from "../index.js";
import type { Codec } from "./codec.js";
import { asList } from "./writing.js";

/** The list codec for `element`, which is left to handle any element out of the ordinary. */
export function int32ListCodec(element: Codec): Codec {
  return {
    read(open, reading, label) {
      const { decoder } = reading;
      const start = reading.startList(open, label);
      for (;;) {
        const token = decoder.read();
        if (token.kind === Kind.ArrayClose) return reading.endList(start);
        reading.addItem(token.int(32) ?? element.read(token, reading, label));
      }
    },
    write(list, writing) {
      const { encoder } = writing;
      const items = asList(list);
      encoder.startArray();
      for (let index = 0; index < items.length; index++) {
        const item = items[index];
        if (typeof item === "number" && item === (item | 0)) encoder.writeInt(item);
        else element.write(item, writing);
      }
      encoder.endArray();
    },
  };
}
