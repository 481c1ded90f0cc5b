/** The parameters of a terminal's "select graphic rendition" sequence. */
export const enum Colour {
  None = 0,
  Error = 31,
  String = 32,
  /** Numbers and literals. */
  Scalar = 33,
  Name = 34,
  Comment = 90,
}

export function paint(colour: Colour, text: string): string {
  if (colour === Colour.None) return text;
  // A line feed stays outside, so that coloured output ends its lines like any other.
  return text.replace(/[^\n]+/g, (line) => `\x1b[${colour}m${line}\x1b[0m`);
}

/** What a character is part of. */
const enum Within {
  Gap,
  String,
  Escape,
  CommentStart,
  LineComment,
  BlockComment,
  BlockCommentStar,
}

/** Colours the JSON that the command prints, in chunks that may be cut anywhere. It checks nothing. */
export class Highlighter {
  private within = Within.Gap;
  /** For each open container, whether it is an object. */
  private readonly objects: boolean[] = [];
  /** Whether the present string, or else the next, is a name. */
  private isName = false;

  highlight(chunk: Buffer): Buffer {
    // In Latin-1 each byte is a character, so bytes outside ASCII pass unchanged.
    const text = chunk.toString("latin1");
    let result = "";
    let start = 0;
    let colour = Colour.None;
    for (let at = 0; at < text.length; at++) {
      const next = this.pass(text[at]);
      if (next === colour) continue;
      result += paint(colour, text.slice(start, at));
      start = at;
      colour = next;
    }
    return Buffer.from(result + paint(colour, text.slice(start)), "latin1");
  }

  /** Moves past one character, and returns its colour. */
  private pass(character: string): Colour {
    const { within } = this;
    if (within === Within.Gap) return this.passInGap(character);
    if (within !== Within.String && within !== Within.Escape) {
      this.within = afterCommentCharacter(within, character);
      return Colour.Comment;
    }
    if (within === Within.Escape) this.within = Within.String;
    else if (character === "\\") this.within = Within.Escape;
    else if (character === '"') this.within = Within.Gap;
    return this.isName ? Colour.Name : Colour.String;
  }

  private passInGap(character: string): Colour {
    const { objects } = this;
    if (character === '"') {
      this.within = Within.String;
      return this.isName ? Colour.Name : Colour.String;
    }
    if (character === "/") {
      this.within = Within.CommentStart;
      return Colour.Comment;
    }
    if (character === "{" || character === "[") objects.push(character === "{");
    else if (character === "}" || character === "]") objects.pop();
    else if (character !== "," && character !== ":") {
      return character > " " ? Colour.Scalar : Colour.None;
    }
    this.isName = character !== ":" && objects.at(-1) === true;
    return Colour.None;
  }
}

function afterCommentCharacter(within: Within, character: string): Within {
  if (within === Within.CommentStart) {
    return character === "/" ? Within.LineComment : Within.BlockComment;
  }
  if (within === Within.LineComment) return character === "\n" ? Within.Gap : within;
  if (within === Within.BlockCommentStar && character === "/") return Within.Gap;
  return character === "*" ? Within.BlockCommentStar : Within.BlockComment;
}
