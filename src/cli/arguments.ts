import { parseArgs } from "node:util";
import { Decoder, type DecoderOptions } from "../index.js";
import { selectSync } from "../stream/index.js";

export const HELP = `Usage: pulljson <command> [options] [file...]

Commands
  check              Check the input, and print nothing if it is valid
  fmt                Print it laid out anew; only white space changes
  tokens             Print each token: line:column, offset, kind and text
  get PATH           Print each value at PATH as one line of compact JSON.
                     PATH is dotted (items.*.id) or a pointer (/items/0/id)

With no file, or for "-", standard input is read.

Layout (fmt)
  --indent N         Indent by N spaces, 0 to 10 (default 2; for JSON Lines, 0)
  --tabs             Indent by tabs
  --compact          No white space

Input
  --lines            JSON Lines, or any sequence of values
                     (the default for *.jsonl and *.ndjson)
  --comments         Accept // and /* */ comments; they are not printed
  --trailing-commas  Accept a comma after the last item; it is not printed
  --encoding LABEL   Such as windows-1252 (default: detect UTF-8, -16 or -32)
  --lone-surrogates  Accept escapes such as \\ud800 that have no partner
  --max-depth N      The deepest nesting (default 1000)
  --max-token-bytes N  The longest token or match (default 268435456)

  -h, --help         Print this text
  -v, --version      Print the version

Exit status: 0; 1 for bad input or no match; 2 for bad usage or an unreadable file.
`;

/** The flag that sets each option which an error message may name. */
export const FLAG_OF_OPTION: Readonly<Record<string, string>> = {
  multipleValues: "--lines",
  allowComments: "--comments",
  allowTrailingCommas: "--trailing-commas",
  allowTrailingTopLevelComma: "--trailing-commas",
  encoding: "--encoding",
  allowLoneSurrogates: "--lone-surrogates",
  maxDepth: "--max-depth",
  maxTokenBytes: "--max-token-bytes",
};

const FLAGS = {
  indent: { type: "string" },
  tabs: { type: "boolean" },
  compact: { type: "boolean" },
  lines: { type: "boolean" },
  comments: { type: "boolean" },
  "trailing-commas": { type: "boolean" },
  encoding: { type: "string" },
  "lone-surrogates": { type: "boolean" },
  "max-depth": { type: "string" },
  "max-token-bytes": { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMANDS = ["check", "fmt", "tokens", "get"] as const;

/** What the command line asks for. */
export interface Request {
  command: (typeof COMMANDS)[number];
  files: string[];
  /** For `get`. */
  path: string;
  /** For `fmt`, if a flag chose it. */
  indent: string | number | undefined;
  options: DecoderOptions;
}

/** @throws {Error} whose message says what is wrong with the usage. */
export function parseArguments(args: string[]): Request | "help" | "version" {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return "help";
  if (values.version) return "version";
  const [name, ...files] = positionals;
  const command = COMMANDS.find((known) => known === name);
  if (!command) throw new Error(name === undefined ? "no command" : `unknown command "${name}"`);
  const path = command === "get" ? files.shift() : "";
  if (path === undefined) throw new Error("get needs a PATH");

  const layouts = [count("indent", values.indent, 10), values.tabs && "\t", values.compact && 0];
  const [indent, ...others] = layouts.filter((layout) => layout !== undefined) as (
    | string
    | number
  )[];
  if (others.length > 0) throw new Error("give only one of --indent, --tabs and --compact");
  if (indent !== undefined && command !== "fmt") throw new Error("only fmt takes a layout flag");

  const options: DecoderOptions = {
    multipleValues: values.lines,
    allowComments: values.comments,
    allowTrailingCommas: values["trailing-commas"],
    allowTrailingTopLevelComma: values["trailing-commas"],
    encoding: values.encoding,
    allowLoneSurrogates: values["lone-surrogates"],
    maxDepth: count("max-depth", values["max-depth"]),
    maxTokenBytes: count("max-token-bytes", values["max-token-bytes"]),
  };
  // Have the library judge the encoding and the path before any file is touched.
  new Decoder("", options);
  selectSync("0", [path]).next();
  return { command, files: files.length > 0 ? files : ["-"], path, indent, options };
}

function count(
  flag: string,
  text: string | undefined,
  most: number = Infinity,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  const range = most === Infinity ? "" : ` from 0 to ${most}`;
  throw new Error(`--${flag} takes a whole number${range}, not "${text}"`);
}
