import { Byte } from "../../core/bytes/byte.js";
import { JsonError } from "../../index.js";
import type { FileError } from "../file-error.js";
import type { FileTask } from "../input/task.js";
import { Colour, paint } from "../printing/colour.js";
import type { Terminal } from "../terminal.js";
import { flagToAdvise } from "./flag-advice.js";
import { Progress } from "./progress.js";

export const enum Status {
  Ok = 0,
  BadInput = 1,
  BadUsage = 2,
}

export function statusOf(error: JsonError | FileError): Status {
  return error instanceof JsonError ? Status.BadInput : Status.BadUsage;
}

/**
 * All that the command tells its user: output, messages and the exit status.
 *
 * Invariant: the status is raised before anything about its cause is written. Any write may find its
 * pipe closed, and the command then ends with the status as it stands.
 */
export class Reporter {
  status = Status.Ok;
  readonly progress: Progress;
  private isMidLine = false;

  constructor(readonly terminal: Terminal) {
    this.progress = new Progress(terminal);
  }

  raise(status: Status): void {
    this.status = Math.max(this.status, status);
  }

  /** Writes to standard output. `bytes` must not be empty. */
  print(bytes: Uint8Array): void {
    if (this.terminal.outIsTerminal) this.progress.clear();
    this.terminal.out(bytes);
    this.isMidLine = bytes[bytes.length - 1] !== Byte.LineFeed;
  }

  /** Ends an unfinished line of output, so that nothing else is glued to it. */
  endLine(): void {
    if (this.isMidLine) this.print(Uint8Array.of(Byte.LineFeed));
  }

  /** Reports a failure that has no place in an input. */
  complain(status: Status, message: string): void {
    this.raise(status);
    this.printError(`${this.highlight("pulljson:")} ${message}`);
  }

  /** Reports what is wrong with an input, or with one line of it. */
  report(error: JsonError | FileError, task: FileTask): void {
    this.raise(statusOf(error));
    this.endLine();
    if (!(error instanceof JsonError)) {
      this.complain(Status.BadUsage, error.message);
      return;
    }
    const flag = flagToAdvise(error.option, task);
    // The lines of an indented document are not whole values.
    const { message } =
      task.eachLine && error.code === "unexpected-eof"
        ? error.withReason(
            `${error.reason}; --each-line needs a whole value in each line or record`,
          )
        : error.withOptionsNamed(() => flag && `${flag} flag`);
    this.printError(`${this.highlight(message)}\n${error.frame()}`);
  }

  private printError(text: string): void {
    this.progress.clear();
    this.terminal.err(`${text}\n`);
  }

  private highlight(text: string): string {
    const { errIsTerminal, allowsColour, forcesColour } = this.terminal;
    return forcesColour || (errIsTerminal && allowsColour) ? paint(Colour.Error, text) : text;
  }
}
