// Which flag an error message advises, where the library would advise an option.
import { canKeepComments, type FileTask } from "../input/task.js";

/** The flag that sets each option which an error message may name. */
const FLAG_OF_OPTION: Readonly<Record<string, string>> = {
  multipleValues: "--lines",
  allowComments: "--comments",
  allowTrailingCommas: "--trailing-commas",
  allowTrailingTopLevelComma: "--trailing-commas",
  encoding: "--encoding",
  allowLoneSurrogates: "--lone-surrogates",
  allowNonFinite: "--non-finite",
  allowControlCharacters: "--control-characters",
  maxDepth: "--max-depth",
  maxTokenBytes: "--max-token-bytes",
};

/** The flag that stands for a decoder's option, if giving it would help in this task. */
export function flagToAdvise(option: string | undefined, task: FileTask): string | undefined {
  if (option === "allowComments") {
    if (canKeepComments(task)) return "--keep-comments";
    // A rewrite never drops comments.
    if (task.onChange) return undefined;
  }
  // These flags would not help: canonical JSON has no lone surrogates, and with `--each-line` a
  // line must hold exactly one value.
  if (option === "allowLoneSurrogates" && task.canonical) return undefined;
  if (option === "multipleValues" && task.eachLine) return undefined;
  return FLAG_OF_OPTION[option ?? ""];
}
