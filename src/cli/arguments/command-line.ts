import { parseArgs } from "node:util";
import { Decoder, type DecoderOptions } from "../../index.js";
import { parsePath, type Step } from "../../shared/path.js";
import { adviceOnPath } from "./path-advice.js";
import { expandWildcards } from "./wildcards.js";

const FLAGS = {
  indent: { type: "string" },
  tabs: { type: "boolean" },
  compact: { type: "boolean", short: "c" },
  canonical: { type: "boolean" },
  write: { type: "boolean" },
  check: { type: "boolean" },
  "keep-comments": { type: "boolean" },
  "raw-output": { type: "boolean", short: "r" },
  lines: { type: "boolean" },
  "each-line": { type: "boolean" },
  comments: { type: "boolean" },
  "trailing-commas": { type: "boolean" },
  "unique-names": { type: "boolean" },
  encoding: { type: "string" },
  "lone-surrogates": { type: "boolean" },
  "non-finite": { type: "string" },
  "control-characters": { type: "boolean" },
  "max-depth": { type: "string" },
  "max-token-bytes": { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Flag = keyof typeof FLAGS;

const COMMANDS = ["check", "fmt", "tokens", "get"] as const;

type Command = (typeof COMMANDS)[number];

const LAYOUTS: readonly Flag[] = ["indent", "tabs", "compact", "canonical"];

/** The flags that only some commands take. */
const COMMANDS_OF_FLAGS: readonly (readonly [readonly Command[], readonly Flag[]])[] = [
  [["fmt", "get"], LAYOUTS],
  [["fmt"], ["write", "check", "keep-comments"]],
  [["get"], ["raw-output"]],
];

/** Of each group, at most one flag may be given. */
const EXCLUSIVE_FLAGS: readonly (readonly Flag[])[] = [
  LAYOUTS,
  ["write", "check"],
  ["keep-comments", "canonical"],
  ["keep-comments", "each-line"],
];

/** The name that stands for standard input. */
export const STANDARD_INPUT = "-";

/** What the command line asks for. */
export interface CommandLine {
  command: Command;
  files: string[];
  /** For `get`, the path as it was given, and its steps. */
  path: string;
  steps: Step[];
  /** The indentation, if a flag chose it. */
  indent: string | number | undefined;
  canonical: boolean;
  /** What `fmt` does with a file that would change, if it is not to print. */
  onChange: "write" | "list" | undefined;
  keepsComments: boolean;
  rawStrings: boolean;
  eachLine: boolean;
  /** How NaN and the infinities are written, if they are accepted. */
  nonFinite: "null" | "string" | undefined;
  /** Only what the flags set. A file's name may imply more. */
  options: DecoderOptions;
}

/** @throws {Error} whose message says what is wrong with the usage. */
export function parseArguments(args: string[]): CommandLine | "help" | "version" {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return "help";
  if (values.version) return "version";
  const [name, ...files] = positionals;
  const command = COMMANDS.find((known) => known === name);
  if (!command) throw new Error(name === undefined ? "no command" : `unknown command "${name}"`);
  const path = command === "get" ? files.shift() : "";
  if (path === undefined) throw new Error("get needs a PATH");
  checkCombination(command, (flag) => values[flag] !== undefined);
  if (files.length === 0) files.push(STANDARD_INPUT);
  if (values.write && files.includes(STANDARD_INPUT)) {
    throw new Error("--write needs files, and cannot replace standard input");
  }
  const nonFinite = values["non-finite"];
  if (nonFinite !== undefined && nonFinite !== "null" && nonFinite !== "string") {
    throw new Error(`--non-finite takes null or string, not "${nonFinite}"`);
  }

  const options: DecoderOptions = {
    multipleValues: values.lines,
    allowComments: values.comments,
    allowTrailingCommas: values["trailing-commas"],
    allowTrailingTopLevelComma: values["trailing-commas"],
    allowDuplicateNames: !values["unique-names"],
    encoding: values.encoding,
    allowLoneSurrogates: values["lone-surrogates"],
    allowNonFinite: nonFinite !== undefined,
    allowControlCharacters: values["control-characters"],
    maxDepth: count("max-depth", values["max-depth"]),
    maxTokenBytes: count("max-token-bytes", values["max-token-bytes"]),
  };
  // This throws for a bad option, such as an unknown encoding, before any file is touched.
  new Decoder("", options);
  return {
    command,
    files: process.platform === "win32" ? files.flatMap(expandWildcards) : files,
    path,
    steps: stepsOf(path),
    indent: values.tabs ? "\t" : values.compact ? 0 : count("indent", values.indent, 10),
    canonical: values.canonical === true,
    onChange: values.write ? "write" : values.check ? "list" : undefined,
    keepsComments: values["keep-comments"] === true,
    rawStrings: values["raw-output"] === true,
    eachLine: values["each-line"] === true,
    nonFinite,
    options,
  };
}

function stepsOf(path: string): Step[] {
  try {
    return parsePath(path);
  } catch (error) {
    throw new Error((error as Error).message + adviceOnPath(path));
  }
}

function checkCombination(command: Command, isGiven: (flag: Flag) => boolean): void {
  for (const [commands, flags] of COMMANDS_OF_FLAGS) {
    const flag = flags.find(isGiven);
    if (flag && !commands.includes(command)) {
      throw new Error(`--${flag} is only for ${commands.join(" and ")}`);
    }
  }
  for (const group of EXCLUSIVE_FLAGS) {
    const [first, second] = group.filter(isGiven);
    if (second) throw new Error(`give only one of --${first} and --${second}`);
  }
}

function count(flag: Flag, text: string | undefined, most: number = Infinity): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  const range = most === Infinity ? "" : ` from 0 to ${most}`;
  throw new Error(`--${flag} takes a whole number${range}, not "${text}"`);
}
