// A union whose tag may come last. A clone looks ahead for it, so nothing is buffered.
import { type Decoder, Kind, type Token } from "pulljson";

export type Reading = { type: "count"; value: bigint } | { type: "level"; value: number };

/** The value of one member of the object that comes next, leaving the decoder where it is. */
function lookAhead(decoder: Decoder, name: string): Token {
  const ahead = decoder.clone();
  const open = ahead.expect(Kind.ObjectOpen);
  if (ahead.skipTo([name]) === 0) return ahead.read();
  throw decoder.error(`needs "${name}"`, open);
}

function readMember<T>(
  decoder: Decoder,
  name: string,
  convert: (token: Token) => T | undefined,
): T {
  const open = decoder.expect(Kind.ObjectOpen);
  let value: T | undefined;
  while (decoder.skipTo([name]) === 0) value = convert(decoder.expect(Kind.Number));
  if (value === undefined) throw decoder.error(`needs a "${name}" that fits its type`, open);
  return value;
}

export function readReading(decoder: Decoder): Reading {
  const tag = lookAhead(decoder, "type");
  const type = tag.parsedString();
  if (type === "count") return { type, value: readMember(decoder, "value", (it) => it.int(64)) };
  if (type === "level") return { type, value: readMember(decoder, "value", (it) => it.float()) };
  throw decoder.error('expected "count" or "level"', tag);
}
