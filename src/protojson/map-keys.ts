import { ScalarType } from "@bufbuild/protobuf";
import { wrongArgument } from "../arguments.js";
import type { KeyCodec } from "./codec.js";
import { readNameKey } from "./reading.js";
import { scalarCodec } from "./scalars.js";

const isBoolKey = (key: string | undefined): key is string => key === "true" || key === "false";

const BOOL_KEYS: KeyCodec = {
  read(_, reading, label) {
    const key = reading.decoder.lastText();
    if (isBoolKey(key)) return key;
    throw reading.unfit(label, 'the key "true" or "false"');
  },
  check(key) {
    if (!isBoolKey(key)) throw wrongArgument("a key", '"true" or "false"', key, RangeError);
  },
};

function integerKeys(type: ScalarType): KeyCodec {
  const { read } = scalarCodec(type, false);
  const name = ScalarType[type].toLowerCase();
  const bits = name.endsWith("64") ? 64 : 32;
  const wrap = /^(uint|fixed)/.test(name) ? BigInt.asUintN : BigInt.asIntN;
  return {
    read: (kind, reading, label) => String(read(kind, reading, label)),
    check(key) {
      if (/^-?\d{1,20}$/.test(key) && String(wrap(bits, BigInt(key))) === key) return;
      throw wrongArgument("a key", `of type ${name}, in plain digits`, key, RangeError);
    },
  };
}

/** Keys are held in the one spelling that protobuf-es uses for each value. */
export function keyCodec(type: ScalarType): KeyCodec {
  if (type === ScalarType.STRING) return { read: readNameKey };
  return type === ScalarType.BOOL ? BOOL_KEYS : integerKeys(type);
}
