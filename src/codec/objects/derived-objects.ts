// Object codecs that are made from another.

import { describe, wrongArgument } from "../../core/arguments.js";
import type { Members } from "../../shared/members.js";
import { checkArguments } from "../arguments.js";
import { nodeOf } from "../codec.js";
import { type Declared, type Field, toField, type ValueOf } from "./fields.js";
import { type Flat, type ObjectCodec, object } from "./object.js";

type Fields = Record<string, Declared>;

/** The object with only these fields. */
export function pick<F extends Fields, Keeps extends boolean, const K extends keyof F>(
  codec: ObjectCodec<F, Keeps>,
  keys: readonly K[],
): ObjectCodec<Flat<Pick<F, K>>, Keeps> {
  checkArguments("pick", arguments, 2);
  return filterFields(codec, keys, true);
}

/** The object without these fields. Their members then count as unknown ones. */
export function omit<F extends Fields, Keeps extends boolean, const K extends keyof F>(
  codec: ObjectCodec<F, Keeps>,
  keys: readonly K[],
): ObjectCodec<Flat<Omit<F, K>>, Keeps> {
  checkArguments("omit", arguments, 2);
  return filterFields(codec, keys, false);
}

/** The object with every field optional. No default is filled in, so it can describe a change. */
export function partial<F extends Fields, Keeps extends boolean>(
  codec: ObjectCodec<F, Keeps>,
): ObjectCodec<{ [Key in keyof F]: Field<ValueOf<F[Key]>, "optional"> }, Keeps> {
  checkArguments("partial", arguments, 1);
  return derive(codec, (entries) =>
    entries.map(([key, declared]) => {
      const { codec, name } = toField(declared, key);
      return [key, { codec, name, presence: "optional" }];
    }),
  );
}

function filterFields<Result>(codec: unknown, keys: unknown, isKept: boolean): Result {
  return derive(codec, (entries) => {
    if (!Array.isArray(keys)) throw wrongArgument("keys", "an array of the fields' keys", keys);
    const named = new Set(keys.map(String));
    const declared = new Set(entries.map(([key]) => key));
    const stray = [...named].find((key) => !declared.has(key));
    if (stray !== undefined) throw new TypeError(`the object has no field ${describe(stray)}`);
    return entries.filter(([key]) => named.has(key) === isKept);
  });
}

/** An object codec with other fields, which treats unknown members as `codec` does. */
function derive<Result>(
  codec: unknown,
  change: (entries: [string, unknown][]) => [string, unknown][],
): Result {
  const { definition } = nodeOf(codec, "codec");
  const { fields } = codec as { fields?: Members };
  if (definition.kind !== "object" || !fields) {
    throw new TypeError("codec must be made by object(), and not yet wrapped");
  }
  const changed = Object.fromEntries(change(Object.entries(fields))) as Fields;
  const { unknown, rest } = definition.shape;
  const numbers = rest?.definition.kind === "unknown" ? rest.definition.numbers : undefined;
  if (unknown === "keep") return object(changed, { unknown, numbers }) as Result;
  return object(changed, { unknown }) as Result;
}
