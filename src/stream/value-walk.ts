// Writes a value by the rules of `stringify`, in steps between which its output can be taken.
import type { Encoder } from "../core/index.js";
import {
  hasOwnJson,
  isAbsent,
  type Key,
  Refusal,
  resolve,
  unwrap,
} from "../shared/writing/json-form.js";
import { ValueWriter } from "../shared/writing/value-writer.js";
import { requirePresent, withPlace, writeResolved } from "../shared/writing/write-value.js";
import type { InnerSources } from "./inner-sources.js";
import { type Item, isSequence, type SourceReader } from "./source-reader.js";

/** An open array, object or sequence. */
interface Frame {
  readonly container: object;
  /** Only an object has names, and only a sequence has a reader. */
  readonly names: string[] | undefined;
  readonly reader: SourceReader | undefined;
  readonly length: number;
  /** The item that is being written, or -1. */
  index: number;
}

/** What has become of the item that is being written. */
const enum Stage {
  Written,
  /** It is there, and `toJSON` is yet to be applied. */
  Arrived,
  Resolved,
  /** It is a long string, and what is left of it goes out in pieces. */
  InPieces,
}

/** The most code units of a string that are written in one step. */
const PIECE = 0x4000;

/** One pass over a value. It writes sequences as arrays, and waits for them and for promises. */
export class ValueWalk {
  private readonly frames: Frame[] = [];
  private readonly leaves: ValueWriter;
  private stage = Stage.Arrived;
  /** The last item of a sequence, until the sources in it have been looked for. Most are written first. */
  private unsearched: unknown = undefined;

  /** @param item The value. From then on, the item that is being written. */
  constructor(
    private readonly encoder: Encoder,
    private readonly sources: InnerSources,
    private item: unknown,
  ) {
    this.leaves = new ValueWriter(encoder);
  }

  get isFinished(): boolean {
    return this.stage === Stage.Written && this.frames.length === 0;
  }

  /** Writes until it has finished or the encoder holds `bytes`. If it must wait, it returns for what. */
  run(bytes: number): Promise<void> | undefined {
    try {
      while (!this.isFinished && this.encoder.length < bytes) {
        const wait = this.stage === Stage.Written ? this.fetchItem() : this.writeItem();
        if (wait) return wait;
      }
      return undefined;
    } catch (error) {
      throw withPlace(error, this.encoder, this.frames, "");
    } finally {
      this.lookAhead();
    }
  }

  /** Finds the sources in the item at hand. That is due whenever the walk pauses. */
  lookAhead(): void {
    if (this.unsearched !== undefined) this.sources.lookAhead(this.unsearched);
    this.unsearched = undefined;
  }

  /** Gets the next item of the innermost container, or ends that. */
  private fetchItem(): Promise<void> | undefined {
    const frame = this.frames[this.frames.length - 1];
    const { container, names, reader } = frame;
    if (reader) this.unsearched = undefined;
    if (++frame.index >= frame.length || reader?.ended) {
      if (names) this.encoder.endObject();
      else this.encoder.endArray();
      if (reader) this.sources.forget(container);
      this.frames.pop();
    } else if (reader) {
      const wait = reader.pull(this.receive);
      if (wait !== true) return wait;
    } else {
      this.item = (container as Record<Key, unknown>)[keyIn(frame)];
      this.stage = Stage.Arrived;
    }
    return undefined;
  }

  private readonly receive = ({ done, value }: Item): void => {
    if (done) return;
    this.item = value;
    this.unsearched = value;
    this.stage = Stage.Arrived;
  };

  private writeItem(): Promise<void> | undefined {
    const { frames, stage } = this;
    if (stage === Stage.InPieces) return this.writePiece(this.item as string);
    const frame = frames.length > 0 ? frames[frames.length - 1] : undefined;
    const key = frame ? keyIn(frame) : "";
    const value = stage === Stage.Arrived ? resolve(this.item, key) : this.item;
    if (isThenable(value)) return this.waitFor(value);
    this.stage = Stage.Written;
    if (frame === undefined) requirePresent(value);
    else if (frame.names) {
      if (isAbsent(value)) return undefined;
      this.encoder.writeName(key as string);
    }
    this.begin(value);
    return undefined;
  }

  private waitFor(thenable: PromiseLike<unknown>): Promise<void> {
    // As in `JSON.stringify`, `toJSON` is not applied to what a `toJSON` has given.
    const stage = thenable === this.item ? Stage.Arrived : Stage.Resolved;
    const promise = Promise.resolve(thenable);
    this.sources.lookAhead(promise);
    return promise.then((value) => {
      this.item = value;
      this.stage = stage;
    });
  }

  /** Writes a short value whole, and starts any other. */
  private begin(value: unknown): void {
    if (typeof value === "string" && value.length > PIECE) this.writePiece(value);
    else if (typeof value !== "object" || value === null) this.writeLeaf(value);
    else if (Array.isArray(value)) this.open(value, undefined, undefined, value.length);
    else if (value.constructor !== Object && hasOwnJson(value)) this.writeLeaf(value);
    else if (isSequence(value)) {
      this.lookAhead();
      this.open(value, undefined, this.sources.readerOf(value), Infinity);
    } else {
      const inner = value.constructor === Object ? value : unwrap(value);
      const names = inner === value && Object.keys(value);
      if (names) this.open(value, names, undefined, names.length);
      else this.begin(inner);
    }
  }

  private writeLeaf(value: unknown): void {
    writeResolved(this.encoder, this.leaves, value);
  }

  private writePiece(text: string): undefined {
    const last = text.length <= PIECE;
    this.encoder.writePiece(text.slice(0, PIECE), last);
    this.item = text.slice(PIECE);
    this.stage = last ? Stage.Written : Stage.InPieces;
  }

  private open(
    container: object,
    names: Frame["names"],
    reader: Frame["reader"],
    length: number,
  ): void {
    const { frames } = this;
    // A cycle makes the frames periodic, so the last soon equals the middle one (Floyd's method).
    const isCycle = frames.length > 0 && frames[frames.length >> 1].container === container;
    frames.push({ container, names, reader, length, index: -1 });
    if (isCycle) throw new Refusal("cannot write a cycle", TypeError);
    if (names) this.encoder.startObject();
    else this.encoder.startArray();
  }
}

function keyIn({ names, index }: Frame): Key {
  return names ? names[index] : index;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && typeof (value as PromiseLike<unknown>)?.then === "function";
}
