import type { DecoderOptions } from "../../core/index.js";
import { StreamDecoder } from "../../core/index.js";
import { peekValue } from "../../core/internal.js";
import { requireEnd } from "../../shared/reading/document.js";
import { ValueBuilder } from "../../value/build-value.js";
import { type JsonValue, numberMode, type ValueOptions } from "../../value/options.js";
import type { Chunk } from "../async/source.js";

/** Reads exactly one value from pushed chunks, with the results and errors of `parse`. */
export class PushedDocument {
  readonly decoder: StreamDecoder;
  readonly builder: ValueBuilder;
  /** The value, once it is whole. */
  value: JsonValue | undefined = undefined;
  private hasBegun = false;

  constructor(valueOptions: ValueOptions | undefined, decoderOptions: DecoderOptions | undefined) {
    this.decoder = new StreamDecoder(decoderOptions);
    this.builder = new ValueBuilder(this.decoder.cursor, numberMode(valueOptions));
  }

  push(chunk: Chunk): void {
    this.checkNoFailure();
    this.decoder.push(chunk);
    this.read();
  }

  end(): void {
    this.checkNoFailure();
    this.decoder.end();
    this.read();
  }

  /** Reads all that has been pushed. */
  private read(): void {
    const { cursor } = this.decoder;
    try {
      this.hasBegun ||= peekValue(cursor);
      if (this.hasBegun && this.value === undefined) this.value = this.builder.build();
      if (this.value !== undefined) requireEnd(cursor);
    } catch (error) {
      throw cursor.fail(error as Error);
    }
  }

  private checkNoFailure(): void {
    const { failure } = this.decoder.cursor;
    if (failure) throw failure;
  }
}
