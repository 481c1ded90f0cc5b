// Lays out JSON with its comments. A comment that shares a line with the item before it stays behind
// that item. Any other goes before the next item, or before the closing bracket. These rules place each
// comment of the output where it already is, so a second run changes nothing.

import { Byte } from "../../core/bytes/byte.js";
import { isSpace } from "../../core/bytes/space.js";
import type { Cursor, Layout } from "../../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { beginCopy, copyFromTape, finishCopy, readNext } from "./copy.js";
import { GapReader, type KeptComment } from "./gaps.js";
import type { Printer } from "./printer.js";

/** A place between two tokens of the output. */
interface Gap {
  comments: KeptComment[];
  /**
   * The kind of the token before, or `Invalid` at the start. After a value it may be the kind of
   * any value, since all values are laid out alike.
   */
  before: Kind;
  after: Kind;
  /** The number of containers around the place. */
  depth: number;
  /** Empty for compact output. */
  indent: string;
}

/** As `copyAll`, but keeps the comments. */
export function copyWithComments(cursor: Cursor, printer: Printer): void {
  const { layout } = printer;
  const gaps = new GapReader(cursor);
  for (let before: Kind = Kind.Invalid; before !== Kind.EOF; ) {
    gaps.begin();
    const after = readNext(cursor);
    const comments = gaps.end();
    const { depth, indent, length } = layout;
    beginCopy(cursor, printer);
    if (comments.length > 0 || depth === 0) {
      replaceSeparator(printer, length, separatorFor({ comments, before, after, depth, indent }));
    }
    finishCopy(cursor, printer);
    if (after === Kind.EOF) return;
    withdrawLineFeed(layout);
    // The kernel stops at a comment, so there is none among the tokens that it has checked.
    if (layout.depth > 0) copyFromTape(cursor, printer);
    before = cursor.lastFields().kind;
  }
}

/** The layout ends a top-level value with a line feed at once, but a comment may belong before that. */
function withdrawLineFeed(layout: Layout): void {
  if (layout.depth === 0) layout.length--;
}

/** Replaces the comma and the white space that the layout has written from `start` on. */
function replaceSeparator(printer: Printer, start: number, separator: string): void {
  const { layout } = printer;
  const { bytes, length } = layout;
  let at = start;
  while (at < length && (bytes[at] === Byte.Comma || isSpace(bytes[at]))) at++;
  const token = bytes.slice(at, length);
  layout.length = start;
  printer.append(separator);
  printer.append(token);
}

function separatorFor(gap: Gap): string {
  if (gap.before === Kind.Name) return afterName(gap);
  return gap.after & (CLOSERS | Kind.EOF) ? beforeEnd(gap) : beforeItem(gap);
}

function afterName(gap: Gap): string {
  const follower = (comment: KeptComment): string =>
    isLineComment(comment) ? newLine(gap) : space(gap);
  return gap.comments.map((comment) => comment.text + follower(comment)).join("");
}

function beforeItem(gap: Gap): string {
  const { comments, before, depth, indent } = gap;
  const hasComma = depth > 0 && !(before & OPENERS);
  let trailing = before === Kind.Invalid ? [] : sameLine(comments);
  if (depth > 0 && trailing.length === comments.length && !comments[comments.length - 1].endsLine) {
    // The next item is on the same line too, so a comment belongs to the item on its side of the comma.
    trailing = hasComma ? trailing.filter((comment) => !comment.isAfterComma) : [];
  }
  const leading = comments.slice(trailing.length);
  const inner = trailing.filter((it) => hasComma && !it.isAfterComma && !isLineComment(it));
  const outer = trailing.slice(inner.length);
  const breaksLine =
    indent !== "" || depth === 0 || outer.length > 0 || leading.some((it) => it.endsLine);
  return (
    behind(gap, inner) +
    (hasComma ? "," : "") +
    behind(gap, outer) +
    (breaksLine && before !== Kind.Invalid ? newLine(gap) : "") +
    leading.map(({ text, endsLine }) => text + (endsLine ? newLine(gap) : space(gap))).join("")
  );
}

/** What goes before a closing bracket, or at the end of the input. */
function beforeEnd(gap: Gap): string {
  const { comments, before, depth, indent } = gap;
  if (before === Kind.Invalid) return comments.map(({ text }) => `${text}\n`).join("");
  const text = comments.map((it) => (it.startsLine ? newLine(gap) : space(gap)) + it.text).join("");
  if (depth === 0) return `${text}\n`;
  const isOneLine = !comments.some((comment) => comment.startsLine || isLineComment(comment));
  if (isOneLine && (indent === "" || before & OPENERS)) return text + space(gap);
  return `${text}\n${indent.repeat(depth - 1)}`;
}

/** The comments that are on the line of the token before them. */
function sameLine(comments: KeptComment[]): KeptComment[] {
  const count = comments.findIndex((comment) => comment.startsLine);
  return count < 0 ? comments : comments.slice(0, count);
}

function behind(gap: Gap, comments: KeptComment[]): string {
  return comments.map(({ text }) => space(gap) + text).join("");
}

function isLineComment({ text }: KeptComment): boolean {
  return text.startsWith("//");
}

function newLine({ indent, depth }: Gap): string {
  return `\n${indent.repeat(depth)}`;
}

function space({ indent }: Gap): string {
  return indent === "" ? "" : " ";
}
