import manifest from "../../package.json" with { type: "json" };
import { quietly } from "../core/internal.js";
import { JsonError } from "../index.js";
import { type CommandLine, parseArguments } from "./arguments/command-line.js";
import { HELP } from "./arguments/help.js";
import { adviceOnPath } from "./arguments/path-advice.js";
import { FileError } from "./file-error.js";
import { chunksOf, InputResult, readInput } from "./input/read-input.js";
import { findInputAt, isRegularFile } from "./input/same-file.js";
import { type FileTask, nameOfInput, taskFor } from "./input/task.js";
import { Highlighter } from "./printing/colour.js";
import type { BatchHandler } from "./printing/printer.js";
import { Reporter, Status } from "./reporting/reporter.js";
import { rewrite } from "./rewriting/rewrite.js";
import type { Terminal } from "./terminal.js";

/** Runs the command and returns its exit status. */
export function run(args: string[], terminal: Terminal): number {
  const reporter = new Reporter(terminal);
  try {
    const commandLine = readCommandLine(args, reporter);
    if (commandLine === "help") terminal.out(HELP);
    else if (commandLine === "version") terminal.out(`${manifest.version}\n`);
    else if (commandLine && !refuseOwnOutput(commandLine, reporter))
      runFiles(commandLine, reporter);
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (syscall !== "write") throw error;
    // These two mean that the reader has closed the pipe, as `head` does, which is no failure.
    if (code !== "EPIPE" && code !== "ECONNRESET") {
      // Standard error may be the output that failed.
      quietly(() => reporter.complain(Status.BadUsage, `cannot write the output: ${message}`));
    }
  }
  return reporter.status;
}

function readCommandLine(
  args: string[],
  reporter: Reporter,
): CommandLine | "help" | "version" | undefined {
  try {
    return parseArguments(args);
  } catch (error) {
    reporter.complain(Status.BadUsage, `${(error as Error).message}\nTry "pulljson --help".`);
    return undefined;
  }
}

/** Refuses an input that is also an output, since reading it might never end. Returns whether it did. */
function refuseOwnOutput({ files }: CommandLine, reporter: Reporter): boolean {
  const [input, output, errors] = reporter.terminal.descriptors;
  if (findInputAt(errors, files, input) !== undefined) {
    // Standard error leads to an input file, so no message is printed: it would be added to that
    // file.
    reporter.raise(Status.BadUsage);
    return true;
  }
  const file = findInputAt(output, files, input);
  if (file === undefined) return false;
  const advice = "fmt --write changes a file in place";
  reporter.complain(Status.BadUsage, `${nameOfInput(file)} is also the output; ${advice}`);
  return true;
}

function runFiles(commandLine: CommandLine, reporter: Reporter): void {
  let matched = commandLine.command !== "get";
  for (const file of commandLine.files) {
    const task = taskFor(commandLine, file);
    try {
      if (task.onChange) rewrite(task, reporter);
      else matched = print(task, reporter) === InputResult.Done || matched;
    } catch (error) {
      if (!(error instanceof JsonError || error instanceof FileError)) throw error;
      reporter.report(error, task);
    }
    reporter.progress.clear();
  }
  if (reporter.status === Status.Ok && !matched) {
    const { path } = commandLine;
    reporter.complain(Status.BadInput, `nothing matches "${path}"${adviceOnPath(path)}`);
  }
}

function print(task: FileTask, reporter: Reporter): InputResult {
  const { terminal } = reporter;
  const highlighter = shouldColour(task, terminal) ? new Highlighter() : undefined;
  const onBatch: BatchHandler = (bytes) => reporter.print(highlighter?.highlight(bytes) ?? bytes);
  const result = readInput(task, chunksOf(task, reporter), onBatch, reporter);
  // A canonical document ends without a line feed. It gets one before a prompt or another document.
  if (terminal.outIsTerminal || task.files.length > 1) reporter.endLine();
  return result;
}

function shouldColour(task: FileTask, terminal: Terminal): boolean {
  if (task.command === "tokens" || task.rawStrings) return false;
  const { outIsTerminal, allowsColour, forcesColour, descriptors } = terminal;
  if (outIsTerminal) return allowsColour || forcesColour;
  // Colour is often forced for a whole CI job, where it must spoil neither a hash nor a saved file.
  return forcesColour && !task.canonical && !isRegularFile(descriptors[1]);
}
