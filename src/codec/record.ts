import { entryName, Field } from "../internal.js";
import { Kind } from "../kind.js";
import { hasMembers, type Members } from "../typed/members.js";
import { setMember } from "../value/set-member.js";
import { Byte } from "../wire/byte.js";
import { type Codec, nodeOf, toCodec } from "./codec.js";
import { fixedOutline, makeNode, type Node, Type } from "./node.js";
import { NESTED, type Reading, type Task } from "./reading.js";
import { after, objectEnd } from "./taking.js";
import { noteStep, putString, refuse, type Writing } from "./writing.js";

/** An object with any names. Of a repeated name the last value counts, as in `parse`. */
export function record<T>(value: Codec<T>): Codec<Record<string, T>> {
  return toCodec(recordNode(nodeOf(value, "value")));
}

/** @param isOmitted Tells the values whose members are not written. */
export function recordNode(item: Node, isOmitted?: (value: unknown) => boolean): Node {
  function* readRest(reading: Reading): Task {
    const { decoder } = reading;
    const members: Members = {};
    while (decoder.next() === Kind.Name) {
      const name = decoder.lastText() as string;
      const value = item.read(reading);
      setMember(members, name, value === NESTED ? yield value : value);
    }
    return members;
  }
  const node: Node = makeNode({
    outline: fixedOutline(Kind.ObjectOpen, Type.Object),
    needsDecoder: item.needsDecoder,
    remake: (compiler) => recordNode(compiler.node(item), isOmitted),
    read: (reading) => reading.container(node, Kind.ObjectOpen, readRest),
    take(from, opener) {
      const end = objectEnd(from, opener);
      const members: Members = {};
      for (
        let entry = opener + Field.Words;
        entry < end;
        entry = after(from, entry + Field.Words)
      ) {
        setMember(members, entryName(from.tape, entry), item.take(from, entry + Field.Words));
      }
      return members;
    },
    put(out, start, members, depth) {
      if (!hasMembers(members)) refuse("an object", members);
      out.enter(members, depth);
      let at = start;
      for (const name of Object.keys(members)) {
        try {
          const value = members[name];
          if (!isOmitted?.(value))
            at = item.put(out, putName(out, at, name, depth + 1), value, depth + 1);
        } catch (error) {
          throw noteStep(out, error, members, name);
        }
      }
      return out.close(start, at, depth, Byte.OpenBrace);
    },
  });
  return node;
}

/** Writes all that goes before the value of a member at `depth`. */
export function putName(out: Writing, at: number, name: string, depth: number): number {
  return out.layout.putColon(putString(out, out.separate(at, depth), name));
}
