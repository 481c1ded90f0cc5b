// What each command does with a decoder.

import { Length } from "../core/bytes/read-string.js";
import { Content } from "../core/bytes/scan-string.js";
import { Floor, peekValue } from "../core/internal.js";
import { OPENERS } from "../core/kind.js";
import { type Decoder, Kind, kindName } from "../index.js";
import { DEEP } from "../shared/path.js";
import { Pattern } from "../shared/pattern.js";
import { Selection } from "../stream/selecting/selection.js";
import { CanonicalWriter } from "../value/canonical/writer.js";
import type { FileTask } from "./input/task.js";
import { copyWithComments } from "./printing/comments.js";
import { copyAll, copyValue, escapeControls } from "./printing/copy.js";
import type { Printer } from "./printing/printer.js";
import { printRaw } from "./printing/raw-string.js";

/** Reads a whole input, or one line of it, to its end. Returns false if nothing matched. */
export type InputHandler = (decoder: Decoder) => boolean;

/** @param excusesNoValue Says, at the end of an input that had no value, whether that is allowed. */
export function createHandler(
  task: FileTask,
  printer: Printer,
  excusesNoValue: () => boolean,
): InputHandler {
  if (task.command === "get") {
    const printMatches = get(task, printer);
    if (!task.allowsOnlyComments) return printMatches;
    return (decoder) =>
      !(nextKind(decoder) === Kind.EOF && excusesNoValue()) && printMatches(decoder);
  }
  const read = readerFor(task, printer);
  return (decoder) => {
    read(decoder);
    const { cursor } = decoder;
    const lacksValue = cursor.scanner.valueStart < 0 && !task.options.multipleValues;
    // This throws the error for an empty input.
    if (lacksValue && !excusesNoValue()) peekValue(cursor);
    return true;
  };
}

function readerFor(task: FileTask, printer: Printer): (decoder: Decoder) => void {
  if (task.command === "check") return ({ cursor }) => cursor.advance(Floor.None);
  if (task.command === "tokens") return (decoder) => printTokens(decoder, task, printer);
  if (task.canonical) return canonical(task, printer);
  const copy = task.keepsComments ? copyWithComments : copyAll;
  return ({ cursor }) => copy(cursor, printer);
}

function printTokens(decoder: Decoder, { files, name }: FileTask, printer: Printer): void {
  const prefix = files.length > 1 ? `${name}:` : "";
  for (const token of decoder) {
    const { line, column } = token.position();
    const place = `${prefix}${line}:${column}\t${token.pos}`;
    const text =
      token.content & Content.Control ? escapeControls(token.rawString()) : token.rawString();
    printer.append(`${place}\t${kindName(token.kind)}\t${text}\n`);
    printer.flushIfFull();
  }
}

/**
 * A line feed follows each value of a sequence. None follows a single document, since that would
 * change its hash.
 */
function canonical(task: FileTask, printer: Printer): (decoder: Decoder) => void {
  const { options, eachLine } = task;
  const canonicalForm = canonicalReader(task);
  return (decoder) => {
    while (decoder.peek().kind !== Kind.EOF) {
      const bytes = canonicalForm(decoder.extract());
      // Text after a single document makes the input invalid, so the end is checked before anything
      // is printed.
      if (!options.multipleValues) decoder.expect(Kind.EOF);
      printer.append(bytes);
      if (options.multipleValues || eachLine) printer.append("\n");
      printer.flushIfFull();
    }
  };
}

/**
 * The canonical writer holds a whole value in memory. Give it a decoder from `extract`, which
 * limits the value's size.
 */
function canonicalReader({ nonFinite }: FileTask): (extracted: Decoder) => Uint8Array {
  let writer = new CanonicalWriter({ nonFinite });
  return ({ cursor }) => {
    try {
      return writer.write(cursor);
    } catch (error) {
      writer = new CanonicalWriter({ nonFinite });
      throw error;
    }
  };
}

function get(task: FileTask, printer: Printer): InputHandler {
  const pattern = Pattern.of([task.steps]);
  const matchSource = matchSourceFor(task);
  const printMatch = matchPrinter(task, printer);
  return (decoder) => {
    const { cursor } = decoder;
    const tokens = { cursor, skip: () => decoder.skip(), extract: () => matchSource(decoder) };
    const selection = new Selection(tokens, pattern, task.options.multipleValues);
    let matched = false;
    for (let match = selection.next(); match; match = selection.next()) {
      // Nothing is printed of a short match that turns out to be broken.
      printer.holdBack();
      printMatch(match.decoder);
      printer.release();
      printer.flushIfFull();
      matched = true;
    }
    return matched;
  };
}

/**
 * Chooses the decoder that each match is read from. The input's own decoder streams the match. An
 * extracted one holds it in memory, which is needed for canonical form, for a limit on its size, and
 * for a container that may have further matches inside it, since those are printed after it.
 */
function matchSourceFor({ steps, canonical, options }: FileTask): (decoder: Decoder) => Decoder {
  if (canonical || options.maxTokenBytes !== undefined) return (decoder) => decoder.extract();
  const mayNest = steps.includes(DEEP);
  return (decoder) => {
    peekValue(decoder.cursor);
    return mayNest && nextKind(decoder) & OPENERS ? decoder.extract() : decoder;
  };
}

function matchPrinter(task: FileTask, printer: Printer): (match: Decoder) => void {
  const { rawStrings, canonical } = task;
  // NaN and the infinities are then printed as strings, so they too lose their quotes.
  const rawWords = rawStrings && task.nonFinite === "string";
  const canonicalForm = canonicalReader(task);
  return (decoder) => {
    if (rawStrings && nextKind(decoder) === Kind.String) printRaw(decoder.cursor, printer);
    else if (rawWords && nextKind(decoder) === Kind.Number && decoder.peek().isNonFinite()) {
      printer.append(`${decoder.read().rawString()}\n`);
    } else if (canonical) {
      printer.append(canonicalForm(decoder));
      printer.append("\n");
    } else copyValue(decoder.cursor, printer);
  };
}

/** As `peek().kind`, without gathering a long string. */
function nextKind({ cursor }: Decoder): Kind {
  return cursor.peekKind(Length.Piece) as Kind;
}
