// Reading and writing the names of members with a codec, as a keyed `record` and a `map` do.

import { describe } from "../../core/arguments.js";
import { isNumberText } from "../../core/bytes/scan-number.js";
import { Decoder } from "../../core/index.js";
import { entryName, State, topLevel } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import { bareDefinition, type KeyCodec, type Node, ValueType } from "../node.js";
import { readBack, tryWriteAside, writeAside } from "../reading/read-back.js";
import { giveUp, type TapeReader } from "../reading/tape-reader.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";
import type { Action } from "../reading/user-calls.js";
import type { NumberRule } from "../scalars/number-rule.js";

/** The types of the keys that a node reads from names. */
export function keyTypesOf(node: Node): number {
  const { types, keyTypes = types } = node.domain();
  return keyTypes;
}

/** Whether a key's codec reads the number that a name spells. Any other reads the name as a string. */
function readsNumber(node: Node): boolean {
  const { kinds } = node.domain();
  // If both were read, the name "1" could stand for either.
  const isAmbiguous =
    kinds & Kind.String && (keyTypesOf(node) & ValueType.Number || hasBareBigInt(node));
  if (isAmbiguous || !(kinds & (Kind.String | Kind.Number))) {
    throw new TypeError("the codec of a key must read either strings or numbers");
  }
  return !(kinds & Kind.String);
}

/** Whether a node may write a `bigint` as a number that it would not read from a string. */
function hasBareBigInt({ definition, domain }: Node): boolean {
  if (!(domain().kinds & Kind.Number)) return false;
  if (definition.kind === "bigint") return definition.strict;
  if (definition.kind === "lazy") return hasBareBigInt(definition.target());
  if ("members" in definition) return definition.members.some(hasBareBigInt);
  return "inner" in definition && hasBareBigInt(definition.inner);
}

export function keyCodec(node: Node): KeyCodec {
  // A wrong codec is refused at once, unless that would call the function of a `lazy`.
  let known = node.startsLazily ? undefined : readsNumber(node);
  function isNumeric(): boolean {
    known ??= readsNumber(node);
    return known;
  }
  const rule = integerRuleOf(node);
  /** The `typeof` of the last key that has been read, which is a hint for writing. */
  let typeRead: string | undefined;
  function noteType(key: unknown): unknown {
    if (key !== undefined) typeRead = typeof key;
    return key;
  }
  return {
    node,
    needsDecoder: node.needsDecoder || (known === true && !rule),
    read: (reader) => readKey(reader, node, isNumeric(), noteType),
    take(from, entry) {
      const isNumber = isNumeric();
      // The first call of `isNumeric` may run the function of a `lazy`.
      from.checkTape();
      return isNumber ? takeInteger(from, entry, rule) : noteType(node.take(from, entry));
    },
    nameOf: (out, key) => writeKey(out, key, node),
    keyOf: (property, out) => keyOf(out, property, node, isNumeric(), typeRead),
  };
}

/** Has `node` read the name just read, from a decoder that holds nothing else. */
function readKey(reader: TokenReader, node: Node, isNumeric: boolean, noteType: Action): unknown {
  const name = reader.decoder.last();
  const token = isNumeric ? name.quotedNumber() : name;
  if (!token) return reader.refuse(name, `expected a number, found ${describe(name.name())}`);
  const { level, key, window, start, stop } = token;
  const root = topLevel(State.AfterOnlyValue, level, key);
  const decoder = new Decoder(reader.decoder.cursor.excerpt(root, window, start, stop));
  const place = { decoder, held: undefined, name };
  return reader.defer(reader.readFrom(place, () => readAndNote(reader, node, noteType)));
}

function* readAndNote(reader: TokenReader, node: Node, noteType: Action): ReadTask {
  const key = node.read(reader);
  return noteType(key === PENDING ? yield key : key);
}

/** The rule of an `int` or a `uint` that has no `multipleOf`, and no wrapper but `annotate`. */
function integerRuleOf(node: Node): NumberRule | undefined {
  return bareDefinition(node).kind === "integer" ? node.numberRule : undefined;
}

/** The tape has no value for a number in a name, so only an integer in its usual spelling is taken. */
function takeInteger(from: TapeReader, entry: number, rule: NumberRule | undefined): number {
  const name = entryName(from.tape, entry);
  const value = Number(name);
  const fits = rule && value >= rule.min && value <= rule.max;
  return fits && Number.isInteger(value) && String(value) === name ? value : giveUp();
}

/** The name for a key: the text of the string, or the spelling of the number, that `node` writes. */
function writeKey(out: DirectWriter, key: unknown, node: Node): string {
  const json = writeAside(out, node, key);
  if (json.startsWith('"')) return JSON.parse(json);
  return isNumberText(json) ? json : refuse("a key that is a string or a number in JSON", key);
}

/** The keys that give this property when they are made strings, as far as they are among `types`. */
function keysSpelt(property: string, types: number): unknown[] {
  const allows = (type: ValueType): boolean => (types & (type | ValueType.Opaque)) !== 0;
  const keys: unknown[] = [];
  if (allows(ValueType.Number) && String(Number(property)) === property)
    keys.push(Number(property));
  if (allows(ValueType.BigInt) && /^(0|-?[1-9]\d*)$/.test(property)) keys.push(BigInt(property));
  if (allows(ValueType.Boolean) && /^(true|false)$/.test(property)) keys.push(property === "true");
  // With no other key, the codec is given the string, and says what is wrong with that.
  if (allows(ValueType.String) || keys.length === 0) keys.push(property);
  return keys;
}

/**
 * The key that reading would have made into this property. A property has lost its type, so for a codec
 * of unknown type, the property "1" stands for whichever of 1, 1n and "1" it reads back as that type.
 */
function keyOf(
  out: DirectWriter,
  property: string,
  node: Node,
  isNumeric: boolean,
  typeRead: string | undefined,
): unknown {
  const keys = keysSpelt(property, keyTypesOf(node));
  if (keys.length === 1) return keys[0];
  // What the codec reads from any name shows its likely type, which spares it a key of another.
  const sample = readBack(node, isNumeric ? property : JSON.stringify(property));
  if (sample && keys.includes(sample.value)) return sample.value;
  const likelyType = sample ? typeof sample.value : typeRead;
  const likely = keys.filter((key) => typeof key === likelyType);
  for (const key of new Set([...likely, ...keys])) {
    const json = tryWriteAside(out, node, key);
    if (json !== undefined && typeof readBack(node, json)?.value === typeof key) return key;
  }
  // If the codec refuses the likeliest key, its own reason is the more useful one.
  writeKey(out, likely[0] ?? (isNumeric ? keys[0] : property), node);
  throw new Refusal(TypeError, `cannot tell the type of the key ${describe(property)}; see map`);
}
