import { statSync } from "node:fs";
import { Byte } from "../../core/bytes/byte.js";
import { Cursor, open, toSettings } from "../../core/internal.js";
import { Decoder, JsonError } from "../../index.js";
import { readChunks } from "../../node/index.js";
import { readRecordsSync } from "../../stream/index.js";
import { STANDARD_INPUT } from "../arguments/command-line.js";
import { createHandler, type InputHandler } from "../commands.js";
import { attempt, FileError } from "../file-error.js";
import { type BatchHandler, Printer } from "../printing/printer.js";
import { type Reporter, Status, statusOf } from "../reporting/reporter.js";
import type { FileTask } from "./task.js";

export const enum InputResult {
  /** Some lines were bad, and have been reported. */
  BadLines,
  NoMatch,
  Done,
}

/** The chunks of a task's input, with its progress shown. */
export function* chunksOf({ file, name }: FileTask, reporter: Reporter): Generator<Uint8Array> {
  const { progress, terminal } = reporter;
  const piped = file === STANDARD_INPUT;
  progress.begin(name, piped ? 0 : attempt("read", file, () => statSync(file).size));
  const chunks = readChunks(piped ? terminal.descriptors[0] : file);
  try {
    for (;;) {
      const { done, value } = attempt("read", name, () => chunks.next());
      if (done) return;
      yield value;
      progress.add(value.length);
    }
  } finally {
    chunks.return?.();
  }
}

/**
 * Runs the command on one input.
 * @throws {JsonError | FileError} after the output before the fault has been passed to `onBatch`.
 */
export function readInput(
  task: FileTask,
  chunks: Iterable<Uint8Array>,
  onBatch: BatchHandler,
  reporter: Reporter,
): InputResult {
  const printer = new Printer(onBatch, task);
  // An input with no value may be allowed if it has comments, but not if it is empty. In such an
  // input, a slash can only belong to a comment.
  let sawSlash = false;
  const handle = createHandler(task, printer, () => sawSlash);
  const input = callingBetween(chunks, (chunk) => {
    sawSlash ||= task.allowsOnlyComments && chunk.includes(Byte.Slash);
    // Any read may wait, as on a log that is being followed, so what is ready is printed first.
    printer.flush();
  });
  try {
    const result = task.eachLine
      ? readEachLine(task, input, handle, printer, reporter)
      : readWhole(task, input, handle);
    printer.flush();
    return result;
  } catch (error) {
    if (error instanceof JsonError || error instanceof FileError) {
      reporter.raise(statusOf(error));
      printer.flush();
    }
    throw error;
  } finally {
    input.return(undefined);
  }
}

function* callingBetween(
  chunks: Iterable<Uint8Array>,
  call: (passed: Uint8Array) => void,
): Generator<Uint8Array> {
  for (const chunk of chunks) {
    yield chunk;
    call(chunk);
  }
}

function readWhole(
  { options }: FileTask,
  input: Iterable<Uint8Array>,
  handle: InputHandler,
): InputResult {
  const settings = {
    ...toSettings(options),
    // No command keeps a token while it reads on, so the same few buffers can serve the whole input.
    keepsNoTokens: true,
    // The default limit on a token's size applies only to tokens that are held in memory. A limit
    // that the user has set also applies to strings that are only passed.
    maxSkippedBytes: options.maxTokenBytes ?? Infinity,
  };
  const decoder = new Decoder(Cursor.open(open(input, settings), settings));
  return handle(decoder) ? InputResult.Done : InputResult.NoMatch;
}

function readEachLine(
  task: FileTask,
  input: Iterable<Uint8Array>,
  handle: InputHandler,
  printer: Printer,
  reporter: Reporter,
): InputResult {
  let matched = false;
  let hasBadLines = false;
  for (const record of readRecordsSync(input, task.options)) {
    try {
      if (record.error) throw record.error;
      // The reader of records has already checked this one, so `check` has nothing more to do.
      matched = task.command === "check" || handle(record.decoder) || matched;
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      hasBadLines = true;
      reporter.raise(Status.BadInput);
      printer.release();
      printer.flush();
      reporter.report(error, task);
    }
  }
  if (hasBadLines) return InputResult.BadLines;
  return matched || task.command !== "get" ? InputResult.Done : InputResult.NoMatch;
}
