// The two ways to read typed records from an array that is awaited in chunks.
import * as c from "../dist/codec.js";
import { AsyncDecoder, select } from "../dist/stream.js";

export const Row = c.object({
  id: c.int(),
  user: c.object({ name: c.string(), email: c.string() }),
  created: c.string(),
  score: c.float(),
  active: c.boolean(),
  tags: c.array(c.string()),
  note: c.string(),
});

/** Each reads the records of `generated.js` with a codec, and sums their ids. */
export const TYPED_READERS = {
  async "AsyncDecoder.items"(source) {
    let sum = 0;
    for await (const item of new AsyncDecoder(source).items()) sum += Row.read(item).id;
    return sum;
  },
  async select(source) {
    let sum = 0;
    for await (const { decoder } of select(source, ["*"])) sum += Row.read(decoder).id;
    return sum;
  },
};

export async function* later(items) {
  for (const item of items) yield item;
}
