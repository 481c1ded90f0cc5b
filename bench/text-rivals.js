// The rivals that start from a string or end in one, and keep 64-bit integers as a bigint.
import jsonBigint from "json-bigint";
import { JSONParse, JSONStringify } from "json-with-bigint";
import * as lossless from "lossless-json";
import { givesTheExactValue, givesTheValue, writesTheText } from "./work.js";

const parser = (parse) => ({ run: ({ text }) => parse(text), check: givesTheExactValue });
const writer = (stringify) => ({ run: ({ exact }) => stringify(exact), check: writesTheText });

const isRounded = (number, source) => !Number.isSafeInteger(number) && /^-?\d+$/.test(source);

function exactNumber(source) {
  const number = Number(source);
  return Number.isInteger(number) && isRounded(number, source) ? BigInt(source) : number;
}

const reviver = (_, value, context) =>
  Number.isInteger(value) && isRounded(value, context.source) ? BigInt(context.source) : value;
const replacer = (_, value) => (typeof value === "bigint" ? JSON.rawJSON(value) : value);
const nativeBigint = jsonBigint({ useNativeBigInt: true });

export const TEXT_RIVALS = {
  "JSON.parse": { run: ({ text }) => JSON.parse(text), check: givesTheValue },
  "JSON.parse, reviver": parser((text) => JSON.parse(text, reviver)),
  "lossless-json, from text": parser((text) => lossless.parse(text, null, exactNumber)),
  "json-bigint, from text": parser(nativeBigint.parse),
  "json-with-bigint, from text": parser(JSONParse),
  "JSON.stringify, replacer": writer((value) => JSON.stringify(value, replacer)),
  "lossless-json, to text": writer(lossless.stringify),
  "json-bigint, to text": writer(nativeBigint.stringify),
  "json-with-bigint, to text": writer(JSONStringify),
};
