// Each of these peers reads every token of some bytes and decodes every value. It returns the checksum
// that work.js defines.
import { Tokenizer, TokenType } from "@streamparser/json";
import { createScanner } from "jsonc-parser";
import { getManyValues, isMany, none } from "stream-chain/defs.js";
import { jsonParser } from "stream-json/core/parser.js";
import { toText } from "./work.js";

/** Its bare tokenizer, which checks no grammar. */
export function streamparser(bytes) {
  const tokenizer = new Tokenizer();
  let sum = 0;
  tokenizer.onToken = ({ token, value }) => {
    if (token === TokenType.STRING) sum += value.length;
    else if (token === TokenType.NUMBER) sum += value > 0 ? 1 : 0;
    else if (token === TokenType.TRUE) sum++;
  };
  tokenizer.write(bytes);
  tokenizer.end();
  return sum;
}

// The package declares these as a const enum, which JavaScript cannot import.
const SYNTAX = { true: 8, string: 10, number: 11, eof: 17 };

/** Its bare scanner, which checks no grammar. */
export function jsonc(bytes) {
  const scanner = createScanner(toText(bytes), true);
  let sum = 0;
  for (let kind = scanner.scan(); kind !== SYNTAX.eof; kind = scanner.scan()) {
    if (kind === SYNTAX.string) sum += scanner.getTokenValue().length;
    else if (kind === SYNTAX.number) sum += Number(scanner.getTokenValue()) > 0 ? 1 : 0;
    else if (kind === SYNTAX.true) sum++;
  }
  return sum;
}

export const outputsOf = (result) =>
  result === none ? [] : isMany(result) ? getManyValues(result) : [result];

/** Its synchronous core, with no stream around it and whole values only. */
export function streamJson(bytes) {
  const parser = jsonParser({ streamValues: false });
  const text = toText(bytes);
  let sum = 0;
  const take = (result) => {
    for (const { name, value } of outputsOf(result)) {
      if (name === "keyValue" || name === "stringValue") sum += value.length;
      else if (name === "numberValue") sum += Number(value) > 0 ? 1 : 0;
      else if (name === "trueValue") sum++;
    }
  };
  // In slices, so that its tokens die young.
  for (let at = 0; at < text.length; at += 0x4000) take(parser(text.slice(at, at + 0x4000)));
  take(parser(none));
  return sum;
}
