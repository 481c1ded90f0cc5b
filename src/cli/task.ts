import type { DecoderOptions } from "../index.js";
import { type Request, STANDARD_INPUT } from "./arguments.js";

/** A request for one input, with what its name implies filled in. */
export interface Task extends Request {
  file: string;
  /** What messages call the input. */
  name: string;
  indent: string | number;
}

export function nameOfInput(file: string): string {
  return file === STANDARD_INPUT ? "<stdin>" : file;
}

export function taskFor(request: Request, file: string): Task {
  const { command, canonical, eachLine, onChange, options: given } = request;
  const name = nameOfInput(file);
  const isJsonc = /\.jsonc$/i.test(file);
  const isSequence = eachLine || given.multipleValues || /\.(jsonl|ndjson)$/i.test(file);
  const options: DecoderOptions = {
    ...given,
    filename: name,
    // A line that is judged alone has one value.
    multipleValues: isSequence && !eachLine,
    allowComments: given.allowComments || request.keepsComments || isJsonc,
    allowTrailingCommas: given.allowTrailingCommas || isJsonc,
  };
  // `--comments` alone is the way to print a file without them.
  const dropsComments = given.allowComments && !request.keepsComments && !onChange;
  return {
    ...request,
    file,
    name,
    options,
    indent: request.indent ?? (command === "fmt" && !isSequence ? 2 : 0),
    keepsComments: Boolean(options.allowComments) && !(dropsComments || canonical || eachLine),
  };
}
