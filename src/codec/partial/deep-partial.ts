import type { Timestamp } from "../../core/bytes/timestamp.js";
import type { JsonValue } from "../../value/options.js";

/**
 * What a `PartialReader` may show of a value. Any member, and any element of a tuple, may be absent.
 * A `Date`, a `Map`, a `Set`, bytes, a `Timestamp` or any other object with methods is whole or absent.
 */
export type DeepPartial<T> = JsonValue extends T ? T : PartOfEach<T>;

/** This takes each member of a union by itself, so that a tag still narrows it. */
type PartOfEach<T> = T extends readonly (infer Item)[]
  ? Item[] extends T
    ? T extends unknown[]
      ? DeepPartial<Item>[]
      : readonly DeepPartial<Item>[]
    : { [Index in keyof T]?: DeepPartial<T[Index]> }
  : T extends object
    ? IsWhole<T> extends true
      ? T
      : PartOfObject<T>
    : T;

/** A record has no required member, and marking its members optional would add `undefined` to their type. */
type PartOfObject<T> =
  Record<never, never> extends T
    ? { [Key in keyof T]: DeepPartial<T[Key]> }
    : { [Key in keyof T]?: DeepPartial<T[Key]> };

type IsWhole<T> = [T, keyof T] extends [CallableFunction, unknown] | [Timestamp, keyof Timestamp]
  ? true
  : [MethodName<T>] extends [never]
    ? false
    : true;

/** A member of type `any` is no method, although it could be assigned to one. */
type MethodName<T> = keyof {
  [Key in keyof T as unknown extends T[Key]
    ? never
    : [T[Key]] extends [never]
      ? never
      : T[Key] extends CallableFunction
        ? Key
        : never]: true;
};
