// A hand-written codec: a 64-bit id, a timestamp, one free-form field, and errors with a place.
import { type Decoder, type Encoder, type JsonValue, Kind, readValue, writeValue } from "pulljson";

export interface Event {
  id: bigint;
  at: Date;
  details: JsonValue;
}

const NAMES = ["id", "at", "details"] as const;

export function readEvent(decoder: Decoder): Event {
  const open = decoder.expect(Kind.ObjectOpen);
  let id: bigint | undefined;
  let at: Date | undefined;
  let details: JsonValue = null;
  for (let index = decoder.skipTo(NAMES); index >= 0; index = decoder.skipTo(NAMES)) {
    if (NAMES[index] === "id") {
      id = decoder.expect(Kind.Number).uint(64);
      if (id === undefined) throw decoder.error("expected an unsigned 64-bit id");
    } else if (NAMES[index] === "at") {
      const time = decoder.expect(Kind.String).timestamp();
      if (time === undefined) throw decoder.error("expected an RFC 3339 time");
      at = new Date(time.seconds * 1000 + Math.floor(time.nanos / 1e6));
    } else {
      details = readValue(decoder);
    }
  }
  if (id === undefined || at === undefined) throw decoder.error('needs "id" and "at"', open);
  return { id, at, details };
}

export function writeEvent(encoder: Encoder, event: Event): void {
  encoder.startObject();
  encoder.writeName("id");
  encoder.writeUint(event.id);
  encoder.writeName("at");
  encoder.writeString(event.at.toISOString());
  encoder.writeName("details");
  writeValue(encoder, event.details);
  encoder.endObject();
}
