// Writes a value by the rules of `stringify`, in steps between which its output can be taken.

import type { Encoder } from "../core/index.js";
import { DirectWriter } from "../shared/writing/direct-writer.js";
import { hasOwnJson, isAbsent, PLAIN_RULES, resolve, unwrap } from "../shared/writing/json-form.js";
import { putResolved } from "../shared/writing/plain-values.js";
import { checkCycle, type ItemKey } from "../shared/writing/write-errors.js";
import type { InnerSources } from "./inner-sources.js";
import { type Item, isSequence, type SourceReader } from "./source-reader.js";

/** An open array, object or sequence. */
interface WalkedContainer {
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
  private readonly frames: WalkedContainer[] = [];
  private readonly writer: DirectWriter;
  private readonly ancestors: unknown[] = [];
  private stage = Stage.Arrived;
  /** The last item of a sequence, until the sources in it have been looked for. Most are written first. */
  private unsearched: unknown = undefined;

  /** @param item The value. From then on, the item that is being written. */
  constructor(
    private readonly encoder: Encoder,
    private readonly sources: InnerSources,
    private item: unknown,
  ) {
    this.writer = new DirectWriter(encoder, PLAIN_RULES);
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
      throw this.placed(error);
    } finally {
      this.lookAhead();
    }
  }

  /** Finds the sources in the item at hand. That is due whenever the walk pauses. */
  lookAhead(): void {
    if (this.unsearched !== undefined) this.sources.lookAhead(this.unsearched);
    this.unsearched = undefined;
  }

  /** Gives a refusal the pointer of the item at hand. */
  private placed(thrown: unknown): unknown {
    const { writer } = this;
    const addStep = (error: unknown, frame: WalkedContainer): unknown =>
      writer.noteStep(error, frame.container, frame.index < 0 ? undefined : keyIn(frame));
    return writer.errorFor(this.frames.reduceRight(addStep, thrown));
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
      this.item = (container as Record<ItemKey, unknown>)[keyIn(frame)];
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
    if (frame === undefined && isAbsent(value)) throw PLAIN_RULES.refuse(value);
    if (frame?.names) {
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
      const inner = value.constructor === Object ? value : unwrap(value, PLAIN_RULES);
      const names = inner === value && Object.keys(value);
      if (names) this.open(value, names, undefined, names.length);
      else this.begin(inner);
    }
  }

  private writeLeaf(value: unknown): void {
    this.writer.writeOrRefuse(putResolved, value, "");
  }

  private writePiece(text: string): undefined {
    const last = text.length <= PIECE;
    this.encoder.writePiece(text.slice(0, PIECE), last);
    this.item = text.slice(PIECE);
    this.stage = last ? Stage.Written : Stage.InPieces;
  }

  private open(
    container: object,
    names: WalkedContainer["names"],
    reader: WalkedContainer["reader"],
    length: number,
  ): void {
    const { frames } = this;
    checkCycle(this.ancestors, frames.length, container, 1);
    frames.push({ container, names, reader, length, index: -1 });
    if (names) this.encoder.startObject();
    else this.encoder.startArray();
  }
}

function keyIn({ names, index }: WalkedContainer): ItemKey {
  return names ? names[index] : index;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && typeof (value as PromiseLike<unknown>)?.then === "function";
}
