// The JSON of a value before anything is dropped from it, on which a writer can run the tests of a trial.
//
// A sketch never becomes output. Where no schema looks, or a value has no JSON, it has `null`.

import {
  canHaveFields,
  HeldValue,
  kindOf,
  MISS,
  type Node,
  ownValue,
  type ReadTask,
  Survey,
  TokenReader,
  UserCalls,
} from "../../../codec/internal.js";
import { JsonError } from "../../../core/error.js";
import { Decoder, Encoder } from "../../../core/index.js";
import { isKernelRunning } from "../../../core/internal.js";
import { OPENERS, SCALAR } from "../../../core/kind.js";
import type { Members } from "../../../shared/members.js";
import { isInherited } from "../../../shared/reading/set-member.js";
import { DirectWriter, type Put } from "../../../shared/writing/direct-writer.js";
import { isAbsent } from "../../../shared/writing/json-form.js";
import { putValue } from "../../../shared/writing/plain-values.js";
import { Refusal } from "../../../shared/writing/write-errors.js";
import { ANY_OUTPUT } from "../node-plan.js";
import type { Outline } from "./outline.js";

type Item = [value: unknown, outline: Outline | undefined];

/** Where a container stands in a sketch. */
interface Place {
  readonly sketch: Sketch;
  readonly offset: number;
  readonly outline: Outline;
}

/** For each writer, where each container has last been sketched. */
const placesOf = /* @__PURE__ */ new WeakMap<DirectWriter, Map<unknown, Place>>();

/** What can be asked about the JSON of one value. */
export interface Sketched {
  passes(test: Node): boolean;
  /** The index of the test that comes closest, which is the one that reading would blame. */
  closest(tests: readonly Node[]): number;
}

/** The trials inside a value use the same sketch, and what is known of it, so time is linear at any nesting. */
export function sketched(out: DirectWriter, value: unknown, outline: Outline): Sketched {
  const places = placesOf.get(out) ?? new Map<unknown, Place>();
  placesOf.set(out, places);
  const known = places.get(value);
  // One object may stand in two places, which have other schemas.
  const { sketch, offset } = known?.outline.covers(outline)
    ? known
    : { sketch: new Sketch(out, value, outline, places), offset: 0 };
  const { held } = sketch;
  const survey = (test: Node): Survey =>
    (sketch.run(offset, (reader) => held.survey(reader, test)) as { survey: Survey }).survey;
  return {
    passes: (test) => sketch.run(offset, (reader) => held.attempt(reader, test)) !== MISS,
    closest: (tests) => Survey.closest(tests.map(survey)),
  };
}

class Sketch {
  readonly held: HeldValue;
  private readonly encoder = new Encoder(ANY_OUTPUT);
  private readonly writer: DirectWriter;
  private readonly calls = new UserCalls();
  /** By the offset of a value, what takes the decoder there. At first it has only the root. */
  private readonly marks = new Map<number, () => void>();

  constructor(
    out: DirectWriter,
    root: unknown,
    outline: Outline,
    private readonly places: Map<unknown, Place>,
  ) {
    this.writer = new DirectWriter(this.encoder, out.rules);
    this.writeAll(root, outline, out.layout.maxDepth);
    const options = { ...ANY_OUTPUT, wasm: isKernelRunning() };
    this.held = new HeldValue(new Decoder(this.encoder.finish(), options));
    this.marks.set(0, this.held.mark());
    this.calls.begin(0, Infinity);
  }

  /** Runs a task on the value at an offset. */
  run(offset: number, makeTask: (reader: TokenReader) => ReadTask): unknown {
    const { held, marks, calls } = this;
    if (!marks.has(offset)) this.markContainers();
    marks.get(offset)?.();
    calls.rewind();
    const reader = new TokenReader(held.decoder, calls, -1, undefined);
    reader.held = held;
    try {
      return reader.run(() => reader.defer(makeTask(reader)));
    } catch (error) {
      // Only a limit is thrown, such as that of a pattern. It leaves open which alternative fits.
      throw error instanceof JsonError ? new Refusal(RangeError, error.reason) : error;
    }
  }

  private markContainers(): void {
    const { held, marks } = this;
    marks.get(0)?.();
    do {
      const { kind, pos } = held.decoder.peek();
      if (kind & OPENERS) marks.set(pos, held.mark());
      held.decoder.next();
    } while (held.decoder.depth > 0);
  }

  /** Open containers wait on a list, so no depth overflows the call stack. */
  private writeAll(root: unknown, rootOutline: Outline, maxDepth: number): void {
    const { encoder, places } = this;
    const open: Iterator<Item>[] = [[[root, rootOutline] as Item].values()];
    const ancestors = new Set<unknown>();
    const written = new Set<unknown>();
    let hasCycle = false;
    function* inside(container: unknown, items: Iterable<Item>): Generator<Item> {
      ancestors.add(container);
      written.add(container);
      yield* items;
      ancestors.delete(container);
    }
    while (open.length > 0) {
      const next = open[open.length - 1].next();
      if (next.done) {
        open.pop();
        continue;
      }
      const [value, outline] = next.value;
      hasCycle ||= outline !== undefined && ancestors.has(value);
      // There may be exponentially many ways through objects that refer to each other.
      if (!outline || (hasCycle && written.has(value)) || ancestors.size > maxDepth) {
        encoder.writeNull();
      } else if (!this.writeByFormat(value, outline)) {
        const items = this.start(value, outline);
        if (!items) continue;
        open.push(inside(value, items));
        places.set(value, { sketch: this, offset: encoder.length - 1, outline });
      }
    }
  }

  private writeByFormat(value: unknown, { formats }: Outline): boolean {
    const kind = kindOf(value);
    const mayConvert = (kinds: number): boolean => !(kind & SCALAR & ~kinds);
    return formats.some(({ node, kinds }) => mayConvert(kinds) && this.tryToWrite(node.put, value));
  }

  /** Opens a container, and gives its items. Any other value is written whole. */
  private start(value: unknown, outline: Outline): Iterable<Item> | undefined {
    const { encoder } = this;
    if (Array.isArray(value)) {
      encoder.startArray();
      return elementsOf(encoder, value, outline);
    }
    if (canHaveFields(value) && (outline.names.size > 0 || typeof value.toJSON !== "function")) {
      encoder.startObject();
      return membersOf(encoder, value, outline);
    }
    if (!this.tryToWrite(putValue, value)) encoder.writeNull();
    return undefined;
  }

  /** What is wrong with a value shows when it is really written, if it has not been dropped by then. */
  private tryToWrite(put: Put, value: unknown): boolean {
    try {
      this.writer.writeOrRefuse(put, value, "");
      return true;
    } catch {
      return false;
    }
  }
}

function* elementsOf(encoder: Encoder, array: unknown[], outline: Outline): Generator<Item> {
  for (let index = 0; index < array.length; index++) yield [array[index], outline.element(index)];
  encoder.endArray();
}

function* membersOf(encoder: Encoder, members: Members, outline: Outline): Generator<Item> {
  // A named member may be a getter of the object's class.
  for (const name of new Set([...Object.keys(members), ...outline.names])) {
    const inner = outline.member(name);
    const value = memberOf(members, name, inner !== undefined || outline.names.has(name));
    if (isAbsent(value)) continue;
    encoder.writeName(name);
    yield [value, inner];
  }
  encoder.endObject();
}

/** A getter is called only if some schema is for its member. Otherwise, or if it throws, it counts as `null`. */
function memberOf(members: Members, name: string, hasSchema: boolean): unknown {
  if (!hasSchema && Object.getOwnPropertyDescriptor(members, name)?.get) return null;
  try {
    return isInherited(name) ? ownValue(members, name) : members[name];
  } catch {
    return null;
  }
}
