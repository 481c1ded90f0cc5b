import {
  Decoder,
  type DecoderOptions,
  Encoder,
  Kind,
  kindName,
  type Token,
  validate,
} from "../index.js";
import { copyTokens, peekValue } from "../internal.js";
import { selectSync } from "../stream/index.js";
import type { Request } from "./arguments.js";

/** One command's work on one input. */
export interface Job {
  /** Reads the input, calling `flush` when much output is held. Returns false if nothing matched. */
  run(input: Iterable<Uint8Array>, flush: () => void): boolean;
  /** Returns the output held and drops it. */
  take(): Uint8Array | string;
}

const HELD_BYTES = 0x1_0000;

export function createJob(request: Request, options: DecoderOptions): Job {
  const { command, indent, path, files } = request;
  if (command === "check") return check(options);
  if (command === "get") return get(path, options);
  if (command === "fmt") return fmt(indent ?? (options.multipleValues ? 0 : 2), options);
  return tokens(files.length > 1 ? `${options.filename}:` : "", options);
}

function check(options: DecoderOptions): Job {
  return {
    run(input) {
      const error = validate(input, options);
      if (error) throw error;
      return true;
    },
    take: () => "",
  };
}

function fmt(indent: string | number, options: DecoderOptions): Job {
  const encoder = lineEncoder(indent, options);
  return {
    run(input, flush) {
      copyAll(openValues(input, options), encoder, flush);
      return true;
    },
    take: () => encoder.take(),
  };
}

function get(path: string, options: DecoderOptions): Job {
  const encoder = lineEncoder(0, options);
  return {
    run(input, flush) {
      let matched = false;
      for (const { decoder } of selectSync(input, [path], options)) {
        copyAll(decoder, encoder, flush);
        matched = true;
      }
      return matched;
    },
    take: () => encoder.take(),
  };
}

function tokens(prefix: string, options: DecoderOptions): Job {
  let held = "";
  return {
    run(input) {
      const decoder = openValues(input, options);
      for (let token = decoder.read(); token.kind !== Kind.EOF; token = decoder.read()) {
        held += prefix + tokenLine(token);
      }
      return true;
    },
    take() {
      const text = held;
      held = "";
      return text;
    },
  };
}

function tokenLine(token: Token): string {
  const { line, column } = token.position();
  return `${line}:${column}\t${token.pos}\t${kindName(token.kind)}\t${token.rawString()}\n`;
}

/** A decoder on input that must hold a value, unless it is a sequence. */
function openValues(input: Iterable<Uint8Array>, options: DecoderOptions): Decoder {
  const decoder = new Decoder(input, options);
  if (!options.multipleValues) peekValue(decoder.cursor);
  return decoder;
}

/** An encoder that ends each value with a line feed, and takes all that the decoder lets through. */
function lineEncoder(indent: string | number, options: DecoderOptions): Encoder {
  const { allowLoneSurrogates, maxDepth } = options;
  return new Encoder({ indent, multipleValues: true, allowLoneSurrogates, maxDepth });
}

function copyAll(decoder: Decoder, encoder: Encoder, flush: () => void): void {
  while (!copyTokens(decoder.cursor, encoder.layout, HELD_BYTES)) flush();
}
