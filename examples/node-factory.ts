// Nodes of your own, which know their line and their parent, and which queries can walk.
import type { Token } from "pulljson";
import type { NodeFactory } from "pulljson/tree";

interface Placed {
  line: number;
  parent?: Setting;
}

interface Section extends Placed {
  type: "object";
  members: Map<string, Setting>;
  get(name: string): Setting | undefined;
  entries(): Iterable<[string, Setting]>;
}

interface List extends Placed {
  type: "array";
  items: Setting[];
  index(index: number): Setting | undefined;
  entries(): Iterable<[number, Setting]>;
}

export type Setting =
  | Section
  | List
  | (Placed & { type: "string"; value: string })
  | (Placed & { type: "number"; text: string })
  | (Placed & { type: "boolean"; value: boolean })
  | (Placed & { type: "null" });

const lineOf = (token: Token): number => token.position().line;

export const settings: NodeFactory<Setting, Section, List> = {
  object(token) {
    const members = new Map<string, Setting>();
    const get = (name: string) => members.get(name);
    return { type: "object", line: lineOf(token), members, get, entries: () => members };
  },
  array(token) {
    const items: Setting[] = [];
    const index = (at: number) => items[at];
    return { type: "array", line: lineOf(token), items, index, entries: () => items.entries() };
  },
  string: (token) => ({ type: "string", line: lineOf(token), value: token.parsedString() }),
  number: (token) => ({ type: "number", line: lineOf(token), text: token.rawString() }),
  boolean: (token) => ({ type: "boolean", line: lineOf(token), value: token.bool() }),
  null: (token) => ({ type: "null", line: lineOf(token) }),
  addMember: (section, name, value) => section.members.set(name, value),
  addElement: (list, value) => list.items.push(value),
  setParent(child, parent) {
    child.parent = parent;
  },
};
