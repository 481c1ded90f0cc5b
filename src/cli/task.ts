import type { DecoderOptions } from "../index.js";
import { type CommandLine, STANDARD_INPUT } from "./arguments.js";

/** The command line as it applies to one input, with the defaults that its name implies. */
export interface FileTask extends CommandLine {
  file: string;
  /** What messages call the input. */
  name: string;
  indent: string | number;
}

export function nameOfInput(file: string): string {
  return file === STANDARD_INPUT ? "<stdin>" : file;
}

export function taskFor(commandLine: CommandLine, file: string): FileTask {
  const { command, canonical, eachLine, onChange, options: given } = commandLine;
  const name = nameOfInput(file);
  const isJsonc = /\.jsonc$/i.test(file);
  const isSequence = eachLine || given.multipleValues || /\.(jsonl|ndjson)$/i.test(file);
  const options: DecoderOptions = {
    ...given,
    filename: name,
    // A line that is judged alone has one value.
    multipleValues: isSequence && !eachLine,
    allowComments: given.allowComments || commandLine.keepsComments || isJsonc,
    allowTrailingCommas: given.allowTrailingCommas || isJsonc,
  };
  // `--comments` alone is the way to print a file without them.
  const dropsComments = given.allowComments && !commandLine.keepsComments && !onChange;
  return {
    ...commandLine,
    file,
    name,
    options,
    indent: commandLine.indent ?? (command === "fmt" && !isSequence ? 2 : 0),
    keepsComments: Boolean(options.allowComments) && !(dropsComments || canonical || eachLine),
  };
}
