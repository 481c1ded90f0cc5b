// Writes a value by the rules of `stringify`, in steps between which its output can be taken.

import { isArrayBuffer, isBytes } from "../../core/arguments.js";
import type { Encoder } from "../../core/index.js";
import { DirectWriter } from "../../shared/writing/direct-writer.js";
import {
  hasOwnJson,
  isAbsent,
  PLAIN_RULES,
  resolve,
  tagOf,
  unwrap,
} from "../../shared/writing/json-form.js";
import { putResolved } from "../../shared/writing/plain-values.js";
import {
  checkCycle,
  type ItemKey,
  type OpenValue,
  Refusal,
} from "../../shared/writing/write-errors.js";
import { isSequence, type SourceReader, type SourceResult } from "../async/source-reader.js";
import { type InnerSources, isThenable } from "./inner-sources.js";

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

/** What the walk needs to know when it writes one of the values of `encodeStream`. */
interface EncodedValue {
  /** Its index, unless the values are written as JSON Lines. */
  readonly index: number | undefined;
  /**
   * The values on the path from it to the promise or stream at which the writer of `stringify` gave
   * up. The walk reuses them, since calling a getter or `toJSON` again would start the same work
   * twice.
   */
  readonly reached: readonly OpenValue[];
}

/** How far the writing of the present item has come. */
const enum ItemState {
  Written,
  /** The item has been fetched, and its `toJSON` is yet to be called. */
  Arrived,
  /** It needs no `toJSON`, or is the result of one. */
  Resolved,
  /** It is a long string, and what is left of it goes out in pieces. */
  InPieces,
}

/** The most code units of a string that are written in one step. */
const PIECE = 0x4000;

/** The most async `toJSON` methods that are applied, each to the result of the one before. */
const MAX_ASYNC_TO_JSON = 16;

const READ_THEM = "read them and pass text, such as base64, or if they hold JSON, parse it first";

/** One pass over a value. It writes sequences as arrays, and waits for them and for promises. */
export class ValueWalk {
  private readonly containers: WalkedContainer[] = [];
  private readonly writer: DirectWriter;
  private readonly ancestors: unknown[] = [];
  private state = ItemState.Arrived;
  /** The last item of a sequence. Sources are looked for in it only if the walk pauses inside it. */
  private unsearched: unknown = undefined;
  /** The async `toJSON` methods that have led to the present item. */
  private asyncToJsons: unknown[] = [];
  /** How many values of `encoded.reached` have been used. Each is used once. */
  private reachedTaken = 0;

  /** @param item At first the whole value, and then the part of it that is being written. */
  constructor(
    private readonly encoder: Encoder,
    private readonly sources: InnerSources,
    private item: unknown,
    private readonly encoded?: EncodedValue,
  ) {
    this.writer = new DirectWriter(encoder, PLAIN_RULES);
    this.takeReached(0);
  }

  get isFinished(): boolean {
    return this.state === ItemState.Written && this.containers.length === 0;
  }

  /** Writes until it has finished or the encoder holds `bytes`. If it must wait, it returns a promise. */
  run(bytes: number): Promise<void> | undefined {
    try {
      while (!this.isFinished && this.encoder.length < bytes) {
        const wait = this.state === ItemState.Written ? this.fetchItem() : this.writeItem();
        if (wait) return wait;
      }
      return undefined;
    } catch (error) {
      throw this.placed(error);
    } finally {
      this.lookAhead();
    }
  }

  /** Finds the sources in the present item. This must be done whenever the walk pauses. */
  lookAhead(): void {
    if (this.unsearched !== undefined) this.sources.lookAhead(this.unsearched);
    this.unsearched = undefined;
  }

  /** Gives a refusal the pointer of the present item. */
  private placed(thrown: unknown): unknown {
    const { writer } = this;
    const addStep = (error: unknown, parent: WalkedContainer): unknown =>
      writer.noteStep(error, parent.container, parent.index < 0 ? undefined : keyIn(parent));
    const error = this.containers.reduceRight(addStep, thrown);
    return writer.errorFor(writer.noteStep(error, undefined, this.encoded?.index));
  }

  /** Gets the next item of the innermost container, or ends that. */
  private fetchItem(): Promise<void> | undefined {
    const parent = this.containers[this.containers.length - 1];
    const { container, names, reader } = parent;
    if (reader) this.unsearched = undefined;
    if (++parent.index >= parent.length || reader?.ended) {
      if (names) this.encoder.endObject();
      else this.encoder.endArray();
      if (reader) this.sources.forget(container);
      this.containers.pop();
    } else if (reader) {
      const wait = reader.pull(this.receive);
      if (wait !== true) return wait;
    } else if (!this.takeReached(this.containers.length)) {
      this.item = (container as Record<ItemKey, unknown>)[keyIn(parent)];
      this.state = ItemState.Arrived;
    }
    return undefined;
  }

  /** Takes the item inside `depth` containers from `encoded.reached`, if that leads to it. */
  private takeReached(depth: number): boolean {
    const reached = this.encoded?.reached;
    if (reached === undefined || depth !== this.reachedTaken || depth >= reached.length)
      return false;
    if (depth > 0) {
      const [parent, step] = [this.containers[depth - 1], reached[depth - 1]];
      if (parent.container !== step.value || keyIn(parent) !== step.key) return false;
    }
    this.item = reached[this.reachedTaken++].value;
    this.state = ItemState.Resolved;
    return true;
  }

  private readonly receive = ({ done, value }: SourceResult): void => {
    if (done) return;
    this.item = value;
    this.unsearched = value;
    this.state = ItemState.Arrived;
  };

  private writeItem(): Promise<void> | undefined {
    const { containers, state } = this;
    if (state === ItemState.InPieces) return this.writePiece(this.item as string);
    const parent = containers.length > 0 ? containers[containers.length - 1] : undefined;
    const key = parent ? keyIn(parent) : (this.encoded?.index ?? "");
    if (state === ItemState.Arrived && (parent ? parent.reader : this.encoded)) {
      refuseByteChunk(this.item);
    }
    const value = state === ItemState.Arrived ? resolve(this.item, key) : this.item;
    if (isThenable(value)) return this.waitFor(value);
    this.state = ItemState.Written;
    if (this.asyncToJsons.length > 0) this.asyncToJsons = [];
    if (parent === undefined && key === "" && isAbsent(value)) throw PLAIN_RULES.refuse(value);
    if (parent?.names) {
      if (isAbsent(value)) return undefined;
      this.encoder.writeName(key as string);
    }
    this.begin(value);
    return undefined;
  }

  private waitFor(thenable: PromiseLike<unknown>): Promise<void> {
    const { asyncToJsons } = this;
    if (thenable !== this.item) asyncToJsons.push(toJsonOf(this.item));
    const promise = Promise.resolve(thenable);
    this.sources.lookAhead(promise);
    return promise.then((value) => {
      this.item = value;
      // An async `toJSON` may resolve to its own object, or to a copy with the same method. That
      // method is not called again, or the walk would never end.
      const isFinal =
        asyncToJsons.includes(toJsonOf(value)) || asyncToJsons.length >= MAX_ASYNC_TO_JSON;
      this.state = isFinal ? ItemState.Resolved : ItemState.Arrived;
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
      refuseBody(value);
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
    this.state = last ? ItemState.Written : ItemState.InPieces;
  }

  private open(
    container: object,
    names: WalkedContainer["names"],
    reader: WalkedContainer["reader"],
    length: number,
  ): void {
    const { containers } = this;
    checkCycle(this.ancestors, containers.length, container, 1);
    containers.push({ container, names, reader, length, index: -1 });
    if (names) this.encoder.startObject();
    else this.encoder.startArray();
  }
}

function keyIn({ names, index }: WalkedContainer): ItemKey {
  return names ? names[index] : index;
}

function toJsonOf(value: unknown): unknown {
  return (value as { toJSON?: unknown } | undefined)?.toJSON;
}

/**
 * Refuses a chunk of bytes. A stream of them is a file or a body, and writing it as an array of
 * objects would be a mistake.
 */
export function refuseByteChunk(item: unknown): void {
  if (typeof item !== "object" || (item as ArrayBuffer)?.byteLength === undefined) return;
  if (!isBytes(item) && !isArrayBuffer(item)) return;
  throw new Refusal(TypeError, `cannot write chunks of bytes as JSON values; ${READ_THEM}`);
}

/**
 * Refuses an object such as a `Blob` or a `Response`. Its bytes are yet to be read and it has no
 * members, so it would be written as `{}`.
 */
export function refuseBody(value: object): void {
  if (value.constructor === Object) return;
  const tag = tagOf(value);
  if (tag !== "Blob" && tag !== "File" && tag !== "Response" && tag !== "Request") return;
  throw new Refusal(TypeError, `cannot write the bytes of a ${tag}; ${READ_THEM}`);
}
