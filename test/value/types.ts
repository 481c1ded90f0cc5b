// These are only compiled.
import { type JsonValue, parse, stringify, stringifyBytes } from "pulljson";

declare const lines: string[];

export const values: JsonValue[] = lines.map(parse);
export const copies: JsonValue[] = Array.from(lines, parse);
export const value: JsonValue = parse("1", null);
export const texts: string[] = values.map(stringify);
export const bytes: Uint8Array[] = Array.from(values, stringifyBytes);

// @ts-expect-error An option must exist.
parse("1", { number: "raw" });
