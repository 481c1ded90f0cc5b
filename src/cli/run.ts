import { statSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import { JsonError } from "../index.js";
import { readChunks } from "../node/index.js";
import { FLAG_OF_OPTION, HELP, parseArguments, type Request } from "./arguments.js";
import { createJob } from "./commands.js";
import { Progress } from "./progress.js";
import type { Terminal } from "./terminal.js";

const enum Status {
  Ok = 0,
  BadInput = 1,
  BadUsage = 2,
}

/** Runs the command and returns its exit status. */
export function run(args: string[], terminal: Terminal): number {
  let request: ReturnType<typeof parseArguments>;
  try {
    request = parseArguments(args);
  } catch (error) {
    terminal.err(`pulljson: ${(error as Error).message}\nTry "pulljson --help".\n`);
    return Status.BadUsage;
  }
  try {
    if (typeof request !== "string") return runFiles(request, terminal);
    terminal.out(request === "help" ? HELP : `${manifest.version}\n`);
    return Status.Ok;
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (syscall !== "write") throw error;
    // The reader has all that it wants, as with `| head`.
    if (code === "EPIPE" || code === "ECONNRESET") return Status.Ok;
    terminal.err(`pulljson: cannot write the output: ${message}\n`);
    return Status.BadUsage;
  }
}

function runFiles(request: Request, terminal: Terminal): Status {
  let status = Status.Ok;
  let matched = false;
  for (const file of request.files) {
    try {
      matched = runFile(request, file, terminal) || matched;
    } catch (error) {
      status = Math.max(status, report(error, file, terminal));
    }
  }
  if (status !== Status.Ok || matched) return status;
  terminal.err(`pulljson: nothing matches "${request.path}"\n`);
  return Status.BadInput;
}

function runFile(request: Request, file: string, terminal: Terminal): boolean {
  const piped = file === "-";
  const filename = piped ? "<stdin>" : file;
  const multipleValues = request.options.multipleValues ?? /\.(jsonl|ndjson)$/i.test(file);
  const job = createJob(request, { ...request.options, filename, multipleValues });
  const progress = new Progress(terminal, filename, piped ? 0 : statSync(file).size);
  const flush = (): void => {
    const output = job.take();
    if (output.length > 0 && terminal.showsOutput) progress.clear();
    terminal.out(output);
  };
  function* chunks(): Generator<Uint8Array> {
    for (const chunk of readChunks(piped ? terminal.input : file)) {
      yield chunk;
      // The next read may wait, as on a log that is being followed.
      flush();
      progress.add(chunk.length);
    }
  }
  const input = chunks();
  try {
    return job.run(input, flush);
  } finally {
    input.return(undefined);
    progress.clear();
    flush();
  }
}

/** Prints what was wrong with one file. */
function report(error: unknown, file: string, terminal: Terminal): Status {
  if (error instanceof JsonError) {
    const { message } = error.withOptionsNamed(
      (option) => FLAG_OF_OPTION[option] && `${FLAG_OF_OPTION[option]} flag`,
    );
    terminal.err(`${message}\n${error.frame()}\n`);
    return Status.BadInput;
  }
  const { syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined || syscall === "write") throw error;
  terminal.err(`pulljson: cannot read ${file}: ${message.replace(/^\w+: |, \w+( '.*')?$/g, "")}\n`);
  return Status.BadUsage;
}
