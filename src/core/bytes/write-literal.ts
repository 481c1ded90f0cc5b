import { Byte, Word } from "./byte.js";

/** Writes `true`, `false` or `null` where there is room for five bytes. Returns the offset after it. */
export function putLiteral(view: DataView, at: number, value: boolean | null): number {
  view.setInt32(at, value === null ? Word.Null : value ? Word.True : Word.Fals, true);
  view.setUint8(at + 4, Byte.LowerE);
  return value === false ? at + 5 : at + 4;
}
