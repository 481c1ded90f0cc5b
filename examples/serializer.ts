// A small serialization layer for classes. docs/serialization.md explains it step by step.
import { type Decoder, type Encoder, Kind } from "pulljson";
import { AsyncDecoder, type Source } from "pulljson/stream";

/** How the values of one type are read and written. Each method handles exactly one JSON value. */
export interface Serializer<T> {
  read(decoder: Decoder): T;
  write(encoder: Encoder, value: T): void;
}

function refuse(encoder: Encoder, expected: string): never {
  throw new TypeError(`expected ${expected} (at ${encoder.pointer() || "the root"})`);
}

export const int64: Serializer<bigint> = {
  read(decoder) {
    const value = decoder.expect(Kind.Number).int(64);
    if (value === undefined) throw decoder.error("expected a 64-bit integer");
    return value;
  },
  write(encoder, value) {
    const fits = typeof value === "bigint" && BigInt.asIntN(64, value) === value;
    if (!fits) refuse(encoder, "a 64-bit bigint");
    encoder.writeInt(value);
  },
};

export const text: Serializer<string> = {
  read: (decoder) => decoder.expect(Kind.String).parsedString(),
  write(encoder, value) {
    if (typeof value !== "string") refuse(encoder, "a string");
    encoder.writeString(value);
  },
};

export function listOf<T>(item: Serializer<T>): Serializer<T[]> {
  return {
    read(decoder) {
      const items: T[] = [];
      decoder.expect(Kind.ArrayOpen);
      while (!decoder.accept(Kind.ArrayClose)) items.push(item.read(decoder));
      return items;
    },
    write(encoder, items) {
      if (!Array.isArray(items)) refuse(encoder, "an array");
      encoder.startArray();
      for (const value of items) item.write(encoder, value);
      encoder.endArray();
    },
  };
}

/** The members that an instance was read with and its class does not declare, as they were written. */
const unknownMembers = new WeakMap<object, [name: string, json: Uint8Array][]>();

export function classOf<T extends object>(
  Class: new () => T,
  fields: { [Key in keyof T]?: Serializer<T[Key]> },
): Serializer<T> {
  const declared = new Map(Object.entries(fields) as [string, Serializer<unknown>][]);
  return {
    read(decoder) {
      const open = decoder.expect(Kind.ObjectOpen);
      const instance = new Class();
      const missing = new Set(declared.keys());
      const unknown: [string, Uint8Array][] = [];
      while (!decoder.accept(Kind.ObjectClose)) {
        const name = decoder.read().name();
        const field = declared.get(name);
        if (!field) unknown.push([name, decoder.readRaw()]);
        else if (missing.delete(name)) Reflect.set(instance, name, field.read(decoder));
        else throw decoder.error(`"${name}" is given twice`);
      }
      for (const name of missing) throw decoder.error(`"${name}" is missing`, open);
      unknownMembers.set(instance, unknown);
      return instance;
    },
    write(encoder, instance) {
      if (!(instance instanceof Class)) refuse(encoder, `a ${Class.name}`);
      encoder.startObject();
      for (const [name, field] of declared) {
        encoder.writeName(name);
        field.write(encoder, Reflect.get(instance, name));
      }
      for (const [name, json] of unknownMembers.get(instance) ?? []) {
        encoder.writeName(name);
        encoder.writeRaw(json);
      }
      encoder.endObject();
    },
  };
}

/** One of several classes, chosen by the member "type", wherever in the object that stands. */
export function byType<T extends { type: string }>(
  classes: Record<string, Serializer<T>>,
): Serializer<T> {
  const choices = new Map(Object.entries(classes));
  const expected = `a type of ${[...choices.keys()].join(" or ")}`;
  return {
    read(decoder) {
      const ahead = decoder.clone();
      const open = ahead.expect(Kind.ObjectOpen);
      if (ahead.skipTo(["type"]) < 0) throw decoder.error('"type" is missing', open);
      const type = ahead.expect(Kind.String);
      const chosen = choices.get(type.parsedString());
      if (!chosen) throw decoder.error(`expected ${expected}`, type);
      return chosen.read(decoder);
    },
    write: (encoder, value) =>
      (choices.get(value?.type) ?? refuse(encoder, expected)).write(encoder, value),
  };
}

/** Reads the elements of the member "items" one at a time, as they arrive. */
export async function* readItems<T>(source: Source, item: Serializer<T>): AsyncGenerator<T> {
  const decoder = new AsyncDecoder(source);
  try {
    const open = await decoder.expect(Kind.ObjectOpen);
    if ((await decoder.skipTo(["items"])) < 0) throw decoder.error('"items" is missing', open);
    for await (const element of decoder.items()) yield item.read(element);
    await decoder.skipTo([]);
    await decoder.expect(Kind.EOF);
  } finally {
    await decoder.close();
  }
}

// The layer in use.

export class Card {
  type = "card";
  id = 0n;
  holder = "";
}

export class Transfer {
  type = "transfer";
  id = 0n;
  accounts: bigint[] = [];
}

export const payment = byType<Card | Transfer>({
  card: classOf(Card, { type: text, id: int64, holder: text }),
  transfer: classOf(Transfer, { type: text, id: int64, accounts: listOf(int64) }),
});
