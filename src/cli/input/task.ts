import type { DecoderOptions } from "../../index.js";
import { type CommandLine, STANDARD_INPUT } from "../arguments/command-line.js";
import { hasJsoncExtension, hasJsonLinesExtension, isJsoncByConvention } from "./file-names.js";

/** The command line as it applies to one input, with the defaults that its name implies. */
export interface FileTask extends CommandLine {
  file: string;
  /** What messages call the input. */
  name: string;
  indent: string | number;
  /** Whether the input may consist of comments, with no value. */
  allowsOnlyComments: boolean;
}

export function nameOfInput(file: string): string {
  return file === STANDARD_INPUT ? "<stdin>" : file;
}

/** Whether the flags leave it possible to print comments. */
export function canKeepComments({ command, canonical, eachLine }: CommandLine): boolean {
  return command === "fmt" && !canonical && !eachLine;
}

export function taskFor(commandLine: CommandLine, file: string): FileTask {
  const { command, canonical, eachLine, onChange, keepsComments, options: given } = commandLine;
  const name = nameOfInput(file);
  // A rewrite that cannot keep comments refuses JSONC. A file such as tsconfig.json is then read as
  // plain JSON, so that it is refused only if it really has comments.
  const refusesJsonc = onChange !== undefined && !canKeepComments(commandLine);
  const isJsonc = hasJsoncExtension(file) || (isJsoncByConvention(file) && !refusesJsonc);
  const isSequence = eachLine || given.multipleValues || hasJsonLinesExtension(file);
  const allowComments = given.allowComments || keepsComments || isJsonc;
  const options: DecoderOptions = {
    ...given,
    filename: name,
    // With `--each-line`, each line is read by itself and must hold exactly one value.
    multipleValues: isSequence && !eachLine,
    allowComments,
    allowTrailingCommas: given.allowTrailingCommas || isJsonc,
  };
  // `--comments` alone is the way to print a file without them.
  const dropsComments = given.allowComments && !keepsComments && !onChange;
  return {
    ...commandLine,
    file,
    name,
    options,
    indent: commandLine.indent ?? (command === "fmt" && !isSequence ? 2 : 0),
    keepsComments: allowComments && canKeepComments(commandLine) && !dropsComments,
    allowsOnlyComments: (isJsonc || keepsComments) && !canonical && !eachLine,
  };
}
