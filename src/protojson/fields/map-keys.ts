import { ScalarType } from "@bufbuild/protobuf";
import type { ReadMapped } from "../reading/message-input.js";
import { wrongValue } from "../writing/message-output.js";
import { scalarMapping } from "./scalars.js";

/** A map's keys, which protobuf-es holds as strings whatever their type. */
export interface KeyMapping {
  readonly read: ReadMapped<string>;
  /** Throws for a key that `read` would not give back. */
  readonly check: ((key: string) => void) | undefined;
}

export const STRING_KEYS: KeyMapping = {
  read: (_, input, label) => input.checkText(input.name(), label),
  check: undefined,
};

const isBoolKey = (key: string): boolean => key === "true" || key === "false";

const BOOL_KEYS: KeyMapping = {
  read(_, input, label) {
    const key = input.name();
    if (isBoolKey(key)) return key;
    throw input.mismatch(label, 'the key "true" or "false"');
  },
  check(key) {
    if (!isBoolKey(key)) throw wrongValue('"true" or "false"', key, RangeError, "a key");
  },
};

/** Digits with no leading zero, too few to overflow any integer type. */
const SMALL_KEY = /^(?:0|[1-9]\d{0,8})$/;

function integerKeys(type: ScalarType): KeyMapping {
  const { read } = scalarMapping(type, false);
  const name = ScalarType[type].toLowerCase();
  const bits = name.endsWith("64") ? 64 : 32;
  const wrap = /^(uint|fixed)/.test(name) ? BigInt.asUintN : BigInt.asIntN;
  return {
    read: (kind, input, label) => String(read(kind, input, label)),
    check(key) {
      if (SMALL_KEY.test(key)) return;
      if (/^-?[1-9]\d{0,19}$/.test(key) && wrap(bits, BigInt(key)) === BigInt(key)) return;
      throw wrongValue(`of type ${name}, in plain digits`, key, RangeError, "a key");
    },
  };
}

/** Keys are held in the one spelling that protobuf-es uses for each value. */
export function keyMapping(type: ScalarType): KeyMapping {
  if (type === ScalarType.STRING) return STRING_KEYS;
  return type === ScalarType.BOOL ? BOOL_KEYS : integerKeys(type);
}
