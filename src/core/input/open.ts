import { wrongArgument } from "../arguments.js";
import { concatBytes } from "../bytes/byte.js";
import { convertText } from "./converters.js";
import { detectEncoding } from "./encoding.js";
import { asBytes, checkChunk, Feed, quietly } from "./feed.js";
import { NO_BYTES, Transcoder } from "./transcoder.js";
import { Window } from "./window.js";

/** JSON as bytes, as text, or as chunks of bytes that are pulled when needed. */
export type Input = Uint8Array | ArrayBuffer | string | Iterable<Uint8Array | ArrayBuffer>;

/** The options that bear on opening an input. */
export interface InputSettings {
  readonly encoding: string;
  readonly filename: string | undefined;
}

/** Where reading starts. */
export interface Opening {
  window: Window;
  /** The rest of chunked input. */
  feed: Feed | undefined;
  /** The length of whole input, before any transcoding. */
  size: number;
}

/** Transcoding goes in pieces, since a host's strings have a greatest length. */
const PIECE = 0x10_0000;

export function open(input: Input, settings: InputSettings): Opening {
  if (typeof input === "string") {
    const findings = { loneSurrogates: false };
    const bytes = convertText(input, findings);
    return openUtf8(bytes, bytes.length, findings.loneSurrogates, settings);
  }
  const whole = asBytes(input);
  if (whole) return openBytes(whole, settings);
  const chunks = input as Iterable<unknown> | undefined;
  if (typeof chunks?.[Symbol.iterator] !== "function" || ArrayBuffer.isView(input)) {
    const expected = "a Uint8Array, an ArrayBuffer, a string or an iterable of Uint8Array";
    throw wrongArgument("input", expected, input);
  }
  // An array that was already parsed is refused now rather than at the first read.
  if (Array.isArray(chunks) && chunks.length > 0) checkChunk(chunks[0]);
  return openFeed(new Feed(settings.encoding, chunks[Symbol.iterator]()), settings);
}

/** Runs the checks of a function's other arguments. If one fails, it releases the unread input. */
export function checkBeforeReading<T>(input: Input, check: () => T): T {
  try {
    return check();
  } catch (error) {
    releaseUnread(input);
    throw error;
  }
}

export function releaseUnread(input: Input): void {
  quietly(() => (input as Iterable<unknown>)[Symbol.iterator]().return?.());
}

export function openFeed(feed: Feed, settings: InputSettings): Opening {
  const window = new Window(NO_BYTES, 0, settings.filename, 0, 1, 1);
  window.final = false;
  return { window, feed, size: 0 };
}

function openBytes(bytes: Uint8Array, settings: InputSettings): Opening {
  const size = bytes.length;
  if (detectEncoding(bytes, true, settings.encoding) === "utf-8") {
    return openUtf8(bytes, size, false, settings);
  }
  const transcoder = new Transcoder(settings.encoding);
  const parts: Uint8Array[] = [];
  for (let at = 0; at < size; at += PIECE) {
    parts.push(transcoder.bytes(bytes.subarray(at, at + PIECE), at + PIECE >= size));
  }
  return openUtf8(concatBytes(parts), size, transcoder.loneSurrogates, settings);
}

function openUtf8(
  bytes: Uint8Array,
  size: number,
  wtf8: boolean,
  settings: InputSettings,
): Opening {
  const window = new Window(bytes, bytes.length, settings.filename, 0, 1, 1);
  window.wtf8 = wtf8;
  return { window, feed: undefined, size };
}
