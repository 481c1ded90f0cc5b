// Reading and writing the names of members with a codec, as a keyed `record` and a `map` do.

import { describe } from "../../core/arguments.js";
import { isNumberText } from "../../core/bytes/scan-number.js";
import { Decoder, Encoder } from "../../core/index.js";
import { entryName, State, topLevel } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { DirectWriter } from "../../shared/writing/direct-writer.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { bareDefinition, type KeyCodec, type Node, ValueType } from "../node.js";
import { giveUp, type TapeReader } from "../reading/tape-reader.js";
import { type TokenReader, taskOf } from "../reading/token-reader.js";
import type { NumberRule } from "../scalars/number-rule.js";

/** For each writer, another that its keys are written to, one at a time. */
const keyWriters = /* @__PURE__ */ new WeakMap<DirectWriter, [Encoder, DirectWriter]>();

/** Whether a key's codec reads the number that a name spells. Any other reads the name as a string. */
function readsNumber(node: Node): boolean {
  const { kinds, types } = node.domain();
  // If both were read, the name "1" could stand for either.
  const isAmbiguous = kinds & Kind.String && types & ValueType.Number;
  if (isAmbiguous || !(kinds & (Kind.String | Kind.Number))) {
    throw new TypeError("the codec of a key must read either strings or numbers");
  }
  return !(kinds & Kind.String);
}

export function keyCodec(node: Node): KeyCodec {
  // A wrong codec is refused at once, unless that would call the function of a `lazy`.
  let known = node.startsLazily ? undefined : readsNumber(node);
  function isNumeric(): boolean {
    known ??= readsNumber(node);
    return known;
  }
  const rule = integerRuleOf(node);
  return {
    node,
    needsDecoder: node.needsDecoder || (known === true && !rule),
    read: (reader) => readKey(reader, node, isNumeric()),
    take(from, entry) {
      const isNumber = isNumeric();
      // The first call of `isNumeric` may run the function of a `lazy`.
      from.checkTape();
      return isNumber ? takeInteger(from, entry, rule) : node.take(from, entry);
    },
    nameOf: (out, key) => writeKey(out, key, node),
    keyOf(property) {
      if (isNumeric()) return String(Number(property)) === property ? Number(property) : property;
      const isBigInt = node.domain().kinds === (Kind.String | Kind.Number);
      return isBigInt && /^(0|-?[1-9]\d*)$/.test(property) ? BigInt(property) : property;
    },
  };
}

/** Has `node` read the name just read, from a decoder that holds nothing else. */
function readKey(reader: TokenReader, node: Node, isNumeric: boolean): unknown {
  const name = reader.decoder.last();
  const token = isNumeric ? name.quotedNumber() : name;
  if (!token) return reader.refuse(name, `expected a number, found ${describe(name.name())}`);
  const { level, key, window, start, stop } = token;
  const root = topLevel(State.AfterOnlyValue, level, key);
  const decoder = new Decoder(reader.decoder.cursor.excerpt(root, window, start, stop));
  const place = { decoder, held: undefined, name };
  return reader.defer(reader.readFrom(place, () => taskOf(reader, node.read)));
}

/** The rule of an `int` or a `uint` that has no wrapper but `annotate`. */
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
  let pair = keyWriters.get(out);
  if (!pair) {
    // The writer of the name itself decides about lone surrogates.
    const encoder = new Encoder({ allowLoneSurrogates: true });
    pair = [encoder, new DirectWriter(encoder, out.rules)];
    keyWriters.set(out, pair);
  }
  const [encoder, writer] = pair;
  encoder.reset();
  writer.writeOrRefuse(node.put, key, "");
  const json = encoder.toString();
  if (json.startsWith('"')) return JSON.parse(json);
  return isNumberText(json) ? json : refuse("a key that is a string or a number in JSON", key);
}
