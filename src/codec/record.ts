import { Byte } from "../core/bytes/byte.js";
import { Entry, entryName } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import { hasMembers, type Members } from "../shared/members.js";
import { setMember } from "../shared/reading/set-member.js";
import { type DeepItem, putDeep } from "../shared/writing/deep-values.js";
import { putName } from "../shared/writing/put-tokens.js";
import { refuse } from "../shared/writing/write-errors.js";
import { type Codec, nodeOf, toCodec } from "./codec.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { entryAfter, objectEnd } from "./reading/tape-reader.js";
import { PENDING, type Task, type TokenReader } from "./reading/token-reader.js";

/** An object with any names. Of a repeated name the last value counts, as in `parse`. */
export function record<T>(value: Codec<T>): Codec<Record<string, T>> {
  return toCodec(recordNode(nodeOf(value, "value")));
}

export function recordNode(item: Node): Node {
  function* itemsOf(members: Members): Generator<DeepItem> {
    for (const key of Object.keys(members)) yield { key, value: members[key], put: item.put };
  }
  function* readRest(reader: TokenReader): Task {
    const { decoder } = reader;
    const members: Members = {};
    while (decoder.next() === Kind.Name) {
      const name = decoder.lastText() as string;
      const value = item.read(reader);
      setMember(members, name, value === PENDING ? yield value : value);
    }
    return members;
  }
  const node: Node = makeNode({
    domain: fixedDomain(Kind.ObjectOpen, ValueType.Object),
    needsDecoder: item.needsDecoder,
    compileWith: (compiler) => recordNode(compiler.node(item)),
    read: (reader) => reader.readContainer(node, Kind.ObjectOpen, readRest),
    take(from, opener) {
      const end = objectEnd(from, opener);
      const members: Members = {};
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from, entry + Entry.Words)
      ) {
        setMember(members, entryName(from.tape, entry), item.take(from, entry + Entry.Words));
      }
      return members;
    },
    put(out, start, members, depth) {
      if (!hasMembers(members)) refuse("an object", members);
      if (depth >= out.recursionLimit)
        return putDeep(out, start, members, depth, Byte.OpenBrace, itemsOf(members));
      let at = start;
      for (const name of Object.keys(members)) {
        try {
          const value = members[name];
          at = item.put(out, putName(out, at, name, depth + 1), value, depth + 1, name);
        } catch (error) {
          throw out.noteStep(error, members, name);
        }
      }
      return out.close(start, at, depth, Byte.OpenBrace);
    },
  });
  return node;
}
