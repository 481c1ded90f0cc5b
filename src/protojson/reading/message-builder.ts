import { create, type DescMessage, type Message } from "@bufbuild/protobuf";
import type { Members } from "../../shared/members.js";
import { defineMember, isInherited } from "../../shared/reading/set-member.js";

/** One property of a message: a field, a oneof, or the name of its type. */
interface Property {
  readonly name: string;
  /** Whether `Object.prototype` has that name, so that plain assignment might not set it. */
  readonly isInherited: boolean;
  /** Its value in an empty message, unless each message needs an object of its own. */
  readonly initial: unknown;
  readonly makeInitial: (() => unknown) | undefined;
}

function makerOf(initial: unknown): (() => unknown) | undefined {
  if (typeof initial !== "object" || ArrayBuffer.isView(initial)) return undefined;
  if (Array.isArray(initial)) return () => [];
  return Object.hasOwn(initial as object, "case") ? () => ({ case: undefined }) : () => ({});
}

/**
 * Makes messages equal to those of protobuf-es, in less time than its `create` takes. The caller
 * gathers the values first, so that each property is stored once, and always in the same order.
 */
export class MessageBuilder {
  /** First the properties that an empty message has, and then those of the other fields. */
  readonly properties: readonly Property[];
  private readonly Instance: new () => Members;

  constructor(schema: DescMessage) {
    const empty: Members = create(schema);
    const names = new Set([...Object.keys(empty), ...schema.members.map((it) => it.localName)]);
    this.properties = Array.from(names, (name) => {
      const initial = Object.hasOwn(empty, name) ? empty[name] : undefined;
      return { name, isInherited: isInherited(name), initial, makeInitial: makerOf(initial) };
    });
    // A constructor of its own lets the engine size these objects for their fields.
    function Instance(): void {}
    Instance.prototype = Object.getPrototypeOf(empty);
    this.Instance = Instance as unknown as new () => Members;
  }

  /** @param values At the index of each property, its value, or `undefined` to leave it unset. */
  build(values: readonly unknown[]): Message {
    const { properties } = this;
    const message = new this.Instance();
    for (let index = 0; index < properties.length; index++) {
      const property = properties[index];
      let value = values[index];
      if (value === undefined) value = property.makeInitial?.() ?? property.initial;
      if (value === undefined) continue;
      if (property.isInherited) defineMember<unknown>(message, property.name, value);
      else message[property.name] = value;
    }
    return message as Message;
  }
}
