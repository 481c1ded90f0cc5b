// Lists of int32 can be most of a message. In loops of their own the calls are direct.
import { Kind } from "../index.js";
import type { Codec } from "./codec.js";
import { asList } from "./writing.js";

function isInt32(value: unknown): value is number {
  return typeof value === "number" && value === (value | 0);
}

/** The list codec for `element`, which is left to handle any element out of the ordinary. */
export function int32ListCodec(element: Codec): Codec {
  return {
    read(open, reading, label) {
      const { decoder } = reading;
      const start = reading.startList(open, label);
      for (let kind = decoder.next(); kind !== Kind.ArrayClose; kind = decoder.next()) {
        const item = decoder.lastInt();
        reading.addItem(isInt32(item) ? item : element.read(kind, reading, label));
      }
      return reading.endList(start);
    },
    write(list, writing) {
      const { encoder } = writing;
      const items = asList(list);
      encoder.startArray();
      for (let index = 0; index < items.length; index++) {
        const item = items[index];
        if (isInt32(item)) encoder.writeInt(item);
        else element.write(item, writing);
      }
      encoder.endArray();
    },
  };
}
