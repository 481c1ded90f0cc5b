// Reading pushed input as far as it has come, with a list of the containers that are open.

import { Decoder, type StreamDecoder, type Token } from "../../core/index.js";
import { State, topLevel } from "../../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { requireEnd } from "../../shared/reading/document.js";
import { GrowingString } from "../../shared/reading/growing-string.js";
import { makeNode, type Node, withChildren } from "../node.js";
import { keyCodec } from "../objects/keys.js";
import { constantOf } from "../scalars/scalars.js";
import {
  type Container,
  OpenArray,
  type OpenMembers,
  OpenObject,
  OpenRecord,
  readNow,
} from "./containers.js";
import { Route, type Target } from "./route.js";
import { Scout, type Waiting } from "./scout.js";

/**
 * Fills containers by their definitions, and hands every other value to its own node once it is whole.
 *
 * Invariant: the wrappers of a container get its value, and not its text. Only a schema's tests read that
 * again, and for no two containers of which one is in the other.
 */
export class Follower {
  /** The same place as the stream, for nodes to read from. They are given it only when their input is there. */
  private readonly decoder: Decoder;
  private readonly open: Container[] = [];
  /** How many of those are shown. Nothing is shown inside one that is not. */
  private shownDepth = 0;
  /** While the next token is awaited, the node of the value that it may begin. */
  private due: Node | undefined = undefined;
  private readonly string = new GrowingString();
  /** Waits at the start of the one open container that has a `tester`, if there is one. */
  private testedStart: Decoder | undefined = undefined;
  private scout: Scout | undefined = undefined;
  /** The value of the document, once it has ended. */
  private value: unknown = undefined;

  constructor(
    private readonly stream: StreamDecoder,
    private readonly root: Node,
  ) {
    this.decoder = new Decoder(stream.cursor);
  }

  /** Reads one value, and then refuses whatever follows it. */
  *read(): Waiting<never> {
    const { cursor } = this.stream;
    const { open } = this;
    do {
      const parent: Container | undefined = open[open.length - 1];
      const node = parent ? parent.item : this.root;
      this.due = node;
      while (!cursor.peek()) yield;
      this.due = undefined;
      const token = cursor.scanner.token();
      if (token.kind === Kind.Name) yield* this.enterMember(parent as OpenMembers);
      else if (token.kind & CLOSERS) this.close();
      else if (node) yield* this.beginValue(node, token);
      else throw (parent as OpenArray).surplus(token);
    } while (open.length > 0);
    for (;;) yield requireEnd(cursor);
  }

  snapshot(): unknown {
    const { open, shownDepth } = this;
    let shown = shownDepth === open.length ? (this.openString() ?? this.value) : undefined;
    for (let depth = shownDepth - 1; depth >= 0; depth--) shown = open[depth].show(shown);
    return shown;
  }

  private openString(): string | undefined {
    const { scanner } = this.stream.cursor;
    if (!this.due || !scanner.isStoppedInString(0)) return undefined;
    const route = new Route(this.due, Kind.String);
    const grows = route.follow()?.kind === "string" && route.isShown;
    return grows ? this.string.read(scanner) : undefined;
  }

  private *enterMember(object: OpenMembers): Waiting<void> {
    this.decoder.next();
    object.enter(this.decoder);
    if (!object.item) while (!this.stream.skip()) yield;
  }

  private *beginValue(node: Node, first: Token): Waiting<void> {
    const { kinds } = node.domain();
    if (!(first.kind & kinds)) throw first.mismatch(kinds);
    const container = first.kind & OPENERS && (yield* this.containerFor(node, first));
    if (container) {
      if (container.route.tester) this.testedStart = this.decoder.clone();
      this.decoder.next();
      if (container.route.isShown && this.shownDepth === this.open.length) this.shownDepth++;
      this.open.push(container);
      return;
    }
    let whole = this.stream.extract();
    for (; !whole; whole = this.stream.extract()) yield;
    this.add(readNow(whole, node.read), first);
  }

  /** Makes the container for a value, unless its node must have it whole. */
  private *containerFor(node: Node, opener: Token): Waiting<Container | undefined> {
    const route = new Route(node, opener.kind, this.testedStart !== undefined);
    let target = route.follow();
    for (; target?.kind === "tagged"; target = route.follow()) {
      if (!this.scout?.hasPassed(opener)) this.scout = new Scout(this.stream.cursor);
      const tag = yield* this.scout.find(target.tag, opener);
      // The object has ended, and its node knows whether it may lack a tag.
      if (!tag) return undefined;
      const constant = tag.kind & OPENERS ? undefined : constantOf(tag);
      const variant = target.variants.find(({ tags }) => tags.some((it) => it === constant));
      const chosen = variant?.node ?? target.fallback;
      // The node refuses an unknown tag, and reads no further than that to do so.
      if (!chosen) readNow(this.decoder, route.node.read);
      route.node = chosen as Node;
      if (!variant && !target.untagged) route.tags.push(target.tag);
    }
    return target && makeContainer(target, opener, route);
  }

  private close(): void {
    const container = this.open.pop() as Container;
    const { opener, route } = container;
    this.shownDepth = Math.min(this.shownDepth, this.open.length);
    if (route.tester) {
      readNow(this.testedStart as Decoder, route.tester.read);
      this.testedStart = undefined;
    }
    const value = route.wrappers.reduceRight(
      (inner, wrapper) => this.applyWrapper(wrapper, inner, opener),
      container.close(this.decoder),
    );
    this.add(value, opener);
  }

  /** Has a wrapper check or convert a container. Of the text it needs only the opener, to place an error. */
  private applyWrapper(wrapper: Node, value: unknown, opener: Token): unknown {
    const { level, window, start, stop } = opener;
    const root = topLevel(State.AfterOnlyValue, level.parent, level.key);
    const decoder = new Decoder(this.stream.cursor.excerpt(root, window, start, stop));
    const around = withChildren(wrapper, (inner) => makeNode({ ...inner, read: () => value }));
    return readNow(decoder, around.read);
  }

  private add(value: unknown, first: Token): void {
    const parent: Container | undefined = this.open[this.open.length - 1];
    if (parent) parent.add(value, first);
    else this.value = value;
  }
}

function makeContainer(target: Target, opener: Token, route: Route): Container | undefined {
  if (target.kind === "array") return new OpenArray(opener, route, target.shape);
  if (target.kind === "object") return new OpenObject(opener, route, target.shape);
  if (!("value" in target)) return undefined;
  const { kind, key, value } = target;
  return new OpenRecord(
    opener,
    route,
    kind === "map" ? new Map() : {},
    key && keyCodec(key),
    value,
  );
}
