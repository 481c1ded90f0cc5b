import { expect, test } from "vitest";
import { foldConstants } from "../../build/fold-constants.js";
import { programOf } from "./program.js";

const CASES = [
  ["new Uint8Array(2 * SIZE + 16)", "new Uint8Array(32)"],
  ["Kind.Name | Kind.Null", "34"],
  ["Area.Tape >> 2", "16"],
  ["changing - NO_KEY", "changing-(-1)"],
  ["SIZE.toFixed()", "(8).toFixed()"],
  ["changing * SIZE + SIZE", "changing*8+8"],
  ["[SIZE +\n SIZE]", "[16]"],
  ["({ SIZE, [SIZE]: 0 })", "({SIZE,[SIZE]:0})"],
  ["((SIZE: number) => SIZE)", "((SIZE:number)=>SIZE)"],
  ["tuning.size", "tuning.size"],
  ["N", "N"],
  ["0 * NO_KEY", "0*(-1)"],
];

const program = programOf({
  "main.ts": `import { Area, changing, Kind, N, NO_KEY, SIZE, tuning } from "./constants.js";
    ${CASES.map(([source]) => `${source};`).join("\n")}`,
  "constants.ts": `export const SIZE = 8, NO_KEY: number = -1, N = 1000, tuning = { size: 1 };
    export let changing = 1;
    export const enum Area { Tape = 64 }
    export const Kind = Object.freeze({ Null: 2, Name: 32 } as const);`,
});
const file = program.getSourceFile(program.getRootFileNames()[0]);
const folded = foldConstants(program.getTypeChecker(), file);

test("numbers take the place of constants, and of nothing else", () => {
  const squeezed = (text) => text.replace(/\s/g, "");
  expect(folded.split(";").slice(1, -1).map(squeezed)).toEqual(CASES.map(([, it]) => squeezed(it)));
});

test("every line keeps its length", () => {
  const lengths = (text) => text.split("\n").map(({ length }) => length);
  expect(lengths(folded)).toEqual(lengths(file.text));
});
