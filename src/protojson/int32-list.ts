// Lists of int32 can be most of a message. In loops of their own the calls are direct.
import { Kind } from "../index.js";
import type { Codec } from "./codec.js";
import { isInt32 } from "./scalars.js";
import { asList } from "./writing.js";

/** Unlike `every`, this does not pass over holes. */
function areInt32(items: unknown[]): items is number[] {
  for (let index = 0; index < items.length; index++) if (!isInt32(items[index])) return false;
  return true;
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
      const items = asList(list);
      if (areInt32(items)) writing.encoder.writeIntArray(items);
      else writing.list(items, element.write);
    },
  };
}
