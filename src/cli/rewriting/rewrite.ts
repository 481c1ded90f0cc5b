// `fmt --check` and `fmt --write`. A first pass only compares, so nothing is made on disk for a file
// that is broken or needs no change.

import type { Hash } from "node:crypto";
import { createRequire } from "node:module";
import { encodeUtf8 } from "../../core/bytes/host.js";
import { readRecordsSync } from "../../stream/index.js";
import { STANDARD_INPUT } from "../arguments/command-line.js";
import { FileError } from "../file-error.js";
import { hasJsonLinesExtension } from "../input/file-names.js";
import { chunksOf, InputResult, readInput } from "../input/read-input.js";
import { isRegularFile } from "../input/same-file.js";
import type { FileTask } from "../input/task.js";
import { type Reporter, Status } from "../reporting/reporter.js";
import { examineTarget, replaceFile } from "./replace-file.js";
import { type LineEnd, SavedForm, withLineEnds } from "./saved-form.js";

const LINE_ENDS: readonly LineEnd[] = ["\n", "\r\n"];

export function rewrite(task: FileTask, reporter: Reporter): void {
  if (task.options.allowComments && !task.keepsComments) {
    const flag = task.canonical ? "--canonical" : "--each-line";
    throw new FileError("rewrite", task.name, `${flag} would drop its comments`);
  }
  const target = task.onChange === "write" ? examineTarget(task.file) : undefined;
  const form = new SavedForm(task);
  if (!wouldChange(task, form, reporter)) return;
  if (task.indent !== 0 && isJsonLines(task, reporter)) {
    const reason = "it is JSON Lines, and indenting would spread each record over several lines";
    throw new FileError("rewrite", task.name, reason);
  }
  if (target === undefined) {
    reporter.raise(Status.BadInput);
    reporter.print(encodeUtf8(`${task.name}\n`));
    return;
  }
  replaceFile(target, reporter.terminal, (write) => {
    write(form.mark);
    const onBatch = (output: Buffer): void => write(withLineEnds(output, form.lineEnd ?? "\n"));
    readInput(task, chunksOf(task, reporter), onBatch, reporter);
  });
}

/** Whether the file's readers can be taken to expect one value on each line. */
function isJsonLines(task: FileTask, reporter: Reporter): boolean {
  if (task.eachLine || hasJsonLinesExtension(task.file)) return true;
  // `--lines` reads any sequence of values, so the contents decide. Only a regular file can be read twice.
  if (!task.options.multipleValues || task.file === STANDARD_INPUT || !isRegularFile(task.file))
    return false;
  const options = { ...task.options, multipleValues: false };
  for (const { error } of readRecordsSync(chunksOf(task, reporter), options)) {
    if (error) return false;
  }
  return true;
}

/** Compares hashes, so that neither the input nor the output is held. A file with bad lines is never changed. */
function wouldChange(task: FileTask, form: SavedForm, reporter: Reporter): boolean {
  const input = newHash();
  // Output can come before the first line has ended, so until then it is hashed in both forms.
  const outputs = new Map<LineEnd, Hash>();
  const outputHash = (lineEnd: LineEnd): Hash => {
    if (!outputs.has(lineEnd)) outputs.set(lineEnd, newHash().update(form.mark));
    return outputs.get(lineEnd) as Hash;
  };
  function* chunks(): Generator<Uint8Array> {
    for (const chunk of form.examine(chunksOf(task, reporter))) {
      input.update(chunk);
      yield chunk;
    }
  }
  const onBatch = (output: Buffer): void => {
    for (const lineEnd of form.lineEnd ? [form.lineEnd] : LINE_ENDS) {
      outputHash(lineEnd).update(withLineEnds(output, lineEnd));
    }
  };
  if (readInput(task, chunks(), onBatch, reporter) === InputResult.BadLines) return false;
  return input.digest("hex") !== outputHash(form.lineEnd ?? "\n").digest("hex");
}

/** Loading `node:crypto` takes milliseconds, so only this command loads it. */
function newHash(): Hash {
  const hashing: typeof import("node:crypto") = createRequire(import.meta.url)("node:crypto");
  return hashing.createHash("sha256");
}
