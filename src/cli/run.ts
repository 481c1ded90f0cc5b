import manifest from "../../package.json" with { type: "json" };
import { quietly } from "../core/internal.js";
import { JsonError } from "../index.js";
import { parseArguments, type Request } from "./arguments.js";
import { Highlighter } from "./colour.js";
import { FileError } from "./file-error.js";
import { HELP } from "./help.js";
import type { Sink } from "./printer.js";
import { chunksOf, Outcome, readInput } from "./read-input.js";
import { Reporter, Status } from "./reporter.js";
import { rewrite } from "./rewrite.js";
import { findInputAt } from "./same-file.js";
import { nameOfInput, type Task, taskFor } from "./task.js";
import type { Terminal } from "./terminal.js";

/** Runs the command and returns its exit status. */
export function run(args: string[], terminal: Terminal): number {
  const reporter = new Reporter(terminal);
  try {
    const request = readRequest(args, reporter);
    if (request === "help") terminal.out(HELP);
    else if (request === "version") terminal.out(`${manifest.version}\n`);
    else if (request && !refuseOwnOutput(request, reporter)) runFiles(request, reporter);
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (syscall !== "write") throw error;
    // After these two, the reader has all that it wants, as with `| head`.
    if (code !== "EPIPE" && code !== "ECONNRESET") {
      // Standard error may be the output that failed.
      quietly(() => reporter.complain(Status.BadUsage, `cannot write the output: ${message}`));
    }
  }
  return reporter.status;
}

function readRequest(args: string[], reporter: Reporter): Request | "help" | "version" | undefined {
  try {
    return parseArguments(args);
  } catch (error) {
    reporter.complain(Status.BadUsage, `${(error as Error).message}\nTry "pulljson --help".`);
    return undefined;
  }
}

/** A command that read what it wrote might never end. Returns whether it has refused. */
function refuseOwnOutput({ files }: Request, reporter: Reporter): boolean {
  const [input, output, errors] = reporter.terminal.descriptors;
  if (findInputAt(errors, files, input) !== undefined) {
    // Even a message would damage that input.
    reporter.raise(Status.BadUsage);
    return true;
  }
  const file = findInputAt(output, files, input);
  if (file === undefined) return false;
  const advice = "fmt --write changes a file in place";
  reporter.complain(Status.BadUsage, `${nameOfInput(file)} is also the output; ${advice}`);
  return true;
}

function runFiles(request: Request, reporter: Reporter): void {
  let matched = request.command !== "get";
  for (const file of request.files) {
    const task = taskFor(request, file);
    try {
      if (task.onChange) rewrite(task, reporter);
      else matched = print(task, reporter) === Outcome.Done || matched;
    } catch (error) {
      if (!(error instanceof JsonError || error instanceof FileError)) throw error;
      reporter.report(error, task);
    }
    reporter.progress.clear();
  }
  if (reporter.status === Status.Ok && !matched) {
    reporter.complain(Status.BadInput, explainNoMatch(request.path));
  }
}

function print(task: Task, reporter: Reporter): Outcome {
  const { outIsTerminal, allowsColour } = reporter.terminal;
  const printsJson = task.command !== "tokens" && !task.rawStrings;
  const highlighter = outIsTerminal && allowsColour && printsJson ? new Highlighter() : undefined;
  const sink: Sink = (bytes) => reporter.print(highlighter?.highlight(bytes) ?? bytes);
  const outcome = readInput(task, chunksOf(task, reporter), sink, reporter);
  // A canonical document has no line feed of its own, and needs none if it is all that a program gets.
  if (outIsTerminal || task.files.length > 1) reporter.endLine();
  return outcome;
}

function explainNoMatch(path: string): string {
  const fact = `nothing matches "${path}"`;
  if (!path.startsWith("$")) return fact;
  const rest = path.slice(1);
  const fromRoot = rest.startsWith(".") ? rest : `.${rest}`;
  return `${fact}; "$" is an ordinary name here, so to start at the root, write '${fromRoot}'`;
}
