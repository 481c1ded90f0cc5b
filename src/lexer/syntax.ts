import { wrongArgument } from "../core/arguments.js";

/** One character, or its code point. */
export type Char = string | number;

/** What a character does. A digit can be both `Numeric` and `Word`. */
export const enum Role {
  Ordinary = 0,
  Word = 1,
  Space = 2,
  Quote = 4,
  Numeric = 8,
}

const ASCII = 0x80;
const LAST_CODE_POINT = 0x10ffff;

function toCodePoint(char: Char): number {
  const code = typeof char === "string" && [...char].length === 1 ? char.codePointAt(0) : char;
  if (Number.isInteger(code) && (code as number) >= 0 && (code as number) <= LAST_CODE_POINT) {
    return code as number;
  }
  const type = typeof char === "string" || typeof char === "number" ? RangeError : TypeError;
  throw wrongArgument("a character", "one code point, as a string or a number", char, type);
}

/** The role of every code point. */
export class Syntax {
  private readonly ascii = new Uint8Array(ASCII);
  /** Ranges that reach past ASCII, the latest first. */
  private ranges: { low: number; high: number; role: Role }[] = [];

  roleOf(code: number): Role {
    if (code < ASCII) return this.ascii[code];
    return this.ranges.find(({ low, high }) => low <= code && code <= high)?.role ?? Role.Ordinary;
  }

  /** Gives a range a role, in place of all others but those in `kept`. */
  assign(first: Char, last: Char, role: Role, kept: Role = Role.Ordinary): void {
    const low = toCodePoint(first);
    const high = toCodePoint(last);
    if (low > high)
      throw wrongArgument("the end of a range", "at or after its start", last, RangeError);
    for (let code = low; code <= high && code < ASCII; code++) {
      this.ascii[code] = (this.ascii[code] & kept) | role;
    }
    if (high < ASCII) return;
    const uncovered = this.ranges.filter((range) => range.low < low || range.high > high);
    this.ranges = [{ low, high, role }, ...uncovered];
  }

  clear(): void {
    this.assign(0, LAST_CODE_POINT, Role.Ordinary);
  }
}
