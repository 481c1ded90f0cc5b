// Lists of int32 can be most of a message. In loops of their own the calls are direct.
import { Kind } from "../index.js";
import type { Codec } from "./codec.js";
import { INT32, isInt32 } from "./scalars.js";
import { asList } from "./writing.js";

/** Unlike `every`, this does not pass over holes. */
function areInt32(items: unknown[]): items is number[] {
  for (let index = 0; index < items.length; index++) if (!isInt32(items[index])) return false;
  return true;
}

/** Any element out of the ordinary is left to the codec of one int32. */
export const INT32_LIST: Codec = {
  read(open, reading, label) {
    const { decoder, integers } = reading;
    reading.require(open, Kind.ArrayOpen, label, "an array");
    let count = 0;
    for (let kind = decoder.next(); kind !== Kind.ArrayClose; kind = decoder.next()) {
      const item = decoder.lastInt();
      integers[count++] = isInt32(item) ? item : (INT32.read(kind, reading, label) as number);
    }
    // Such lists are mostly short, and then a loop costs less than a call of `slice`.
    const list = new Array<number>(count);
    for (let index = 0; index < count; index++) list[index] = integers[index];
    return list;
  },
  write(list, writing) {
    const items = asList(list);
    if (areInt32(items)) writing.encoder.writeIntArray(items);
    else writing.list(items, INT32.write);
  },
};
