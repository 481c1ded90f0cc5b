import * as c from "pulljson/codec";
import { expect } from "vitest";

export function readerAfter(codec, text, options) {
  const reader = new c.PartialReader(codec, options);
  reader.push(text);
  return reader;
}

/** The snapshot after some text. It must be the same for a compiled codec that gets a character at a time. */
export function shown(codec, text, options) {
  const snapshot = readerAfter(codec, text, options).snapshot();
  const reader = new c.PartialReader(c.compile(codec), options);
  for (const unit of text.split("")) {
    reader.push(unit);
    reader.snapshot();
  }
  expect(reader.snapshot()).toEqual(snapshot);
  return snapshot;
}
