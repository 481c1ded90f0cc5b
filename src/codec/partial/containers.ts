// The objects and arrays that are being filled.

import { describe } from "../../core/arguments.js";
import type { Decoder, Token } from "../../core/index.js";
import type { Members } from "../../shared/members.js";
import { setMember } from "../../shared/reading/set-member.js";
import { expectedCount, itemAt, mostItems, repeatReason } from "../arrays/read-array.js";
import type { ArrayShape, KeyCodec, Node, Shape } from "../node.js";
import { DROPPED } from "../objects/kept-by-name.js";
import { addKept, blankValues, keptNode, readMembers } from "../objects/read-object.js";
import { addEntry, toProperty } from "../objects/record-node.js";
import { KeyTable } from "../reading/key-table.js";
import { type Read, TokenReader } from "../reading/token-reader.js";
import { UserCalls } from "../reading/user-calls.js";
import type { Route } from "./route.js";

/** Runs a `Read` on a decoder that has all the input it needs. The first error is thrown. */
export function readNow(decoder: Decoder, read: Read): unknown {
  return new TokenReader(decoder, new UserCalls(), -1, undefined).run(read);
}

/**
 * A container that has not ended. It holds the items that have, and gives out only copies.
 *
 * Invariant: a copy is given out again for as long as it shows all that there is to show.
 */
export abstract class Container {
  /** The node of the value that is due or open in it. There is none for a value that is skipped or refused. */
  item: Node | undefined = undefined;
  /** The property that the value will be. */
  protected key: string | number = 0;
  protected copy: object | undefined = undefined;

  constructor(
    readonly opener: Token,
    readonly route: Route,
  ) {}

  /** Adds the value that has ended. */
  add(value: unknown, first: Token): void {
    if (!this.isInCopy(value)) this.copy = undefined;
    this.store(value, first);
  }

  /** A value that never changes, with the items that have ended and what is shown of the open one, if anything. */
  show(open: unknown): object {
    if (!this.copy || (open !== undefined && !this.isInCopy(open))) this.copy = this.makeCopy(open);
    return this.copy;
  }

  /** Reads the closing bracket, and gives the value. */
  abstract close(decoder: Decoder): unknown;
  protected abstract store(value: unknown, first: Token): void;
  protected abstract makeCopy(open: unknown): object;

  private isInCopy(value: unknown): boolean {
    const { copy, key } = this;
    return (
      copy !== undefined && Object.hasOwn(copy, key) && Object.is((copy as Members)[key], value)
    );
  }
}

export class OpenArray extends Container {
  private readonly values: unknown[] = [];
  private seen: KeyTable<number> | undefined = undefined;

  constructor(
    opener: Token,
    route: Route,
    private readonly shape: ArrayShape,
  ) {
    super(opener, route);
    this.item = itemAt(shape, 0);
  }

  /** The error for an element that is one too many. */
  surplus(place: Token): Error {
    const expected = expectedCount(this.shape, mostItems(this.shape) + 1);
    return place.error("invalid-value", `${expected}, found more`);
  }

  close(decoder: Decoder): unknown {
    const { opener, shape } = this;
    const { length } = this.values;
    decoder.next();
    if (length > shape.maxItems) throw this.surplus(opener);
    if (length >= shape.minItems) return this.copy ?? this.values;
    throw opener.error("invalid-value", `${expectedCount(shape, length)}, found ${length}`);
  }

  protected store(value: unknown, first: Token): void {
    const { shape, values } = this;
    if (shape.identify) {
      this.seen ??= new KeyTable();
      const reason = repeatReason(this.seen, shape.identify(value), values.length);
      if (reason) throw first.error("invalid-value", reason);
    }
    this.key = values.push(value);
    this.item = itemAt(shape, values.length);
  }

  protected makeCopy(open: unknown): object {
    return open === undefined ? this.values.slice() : this.values.concat([open]);
  }
}

/** A container that is an object in JSON. */
export abstract class OpenMembers extends Container {
  private tagsRead: string[] = [];

  /** Chooses the node of the member whose name has just been read. */
  enter(decoder: Decoder): void {
    const name = decoder.lastText() as string;
    // A fallback would accept a second tag, with which its value could pass for a variant.
    if (this.tagsRead.includes(name)) {
      throw decoder.error(`duplicate name ${describe(name)}`, undefined, "duplicate-name");
    }
    if (this.route.tags.includes(name)) this.tagsRead.push(name);
    this.item = this.nodeFor(name, decoder);
  }

  protected abstract nodeFor(name: string, decoder: Decoder): Node | undefined;
}

export class OpenObject extends OpenMembers {
  protected override key = "";
  private readonly fields = new Map<string, unknown>();
  private readonly kept = new Map<string, unknown>();

  constructor(
    opener: Token,
    route: Route,
    private readonly shape: Shape,
  ) {
    super(opener, route);
  }

  close(decoder: Decoder): unknown {
    const { opener, shape, fields, copy } = this;
    const values = blankValues(shape);
    shape.fields.forEach(({ key }, index) => {
      if (fields.has(key)) values[index] = fields.get(key);
    });
    // No member is left to read, so this only finds those that are missing, and makes defaults.
    const members = readNow(decoder, (reader) =>
      reader.defer(readMembers(reader, opener, shape, values)),
    ) as Members;
    const hasDefaults = Object.keys(members).length > fields.size;
    return copy && !hasDefaults ? copy : addKept(members, this.kept);
  }

  protected nodeFor(name: string, decoder: Decoder): Node | undefined {
    const { shape } = this;
    const field = shape.fields[shape.finder.find(name, -1)];
    this.key = field?.key ?? name;
    if (field && !this.fields.has(field.key)) return field.node;
    const node = readNow(decoder, (reader) => keptNode(reader, shape, name, field !== undefined));
    if (node && shape.names) readNow(decoder, shape.names.read);
    return node === DROPPED ? undefined : (node as Node | undefined);
  }

  protected store(value: unknown): void {
    (this.shape.keys.has(this.key) ? this.fields : this.kept).set(this.key, value);
  }

  /** Members are in the order that `decode` gives them, so that none moves when the object ends. */
  protected makeCopy(open: unknown): object {
    const copy: Members = {};
    for (const { key } of this.shape.fields) {
      if (this.fields.has(key)) setMember(copy, key, this.fields.get(key));
      else if (key === this.key && open !== undefined) setMember<unknown>(copy, key, open);
    }
    addKept(copy, this.kept);
    if (open !== undefined) setMember<unknown>(copy, this.key, open);
    return copy;
  }
}

/** A `record` or a `map`. */
export class OpenRecord extends OpenMembers {
  private name = "";
  private decodedKey: unknown = undefined;

  constructor(
    opener: Token,
    route: Route,
    private readonly entries: Members | Map<unknown, unknown>,
    private readonly keys: KeyCodec | undefined,
    private readonly value: Node,
  ) {
    super(opener, route);
  }

  close(decoder: Decoder): unknown {
    decoder.next();
    return this.copy ?? this.entries;
  }

  protected nodeFor(name: string, decoder: Decoder): Node {
    this.name = name;
    this.decodedKey = this.keys ? readNow(decoder, this.keys.read) : name;
    if (!(this.entries instanceof Map)) this.key = toProperty(this.decodedKey);
    return this.value;
  }

  protected store(value: unknown): void {
    if (this.keys) addEntry(this.entries, this.keys, this.name, this.decodedKey, value);
    else setMember(this.entries as Members, this.name, value);
  }

  protected makeCopy(open: unknown): object {
    return open === undefined ? { ...this.entries } : { ...this.entries, [this.key]: open };
  }
}
