export const HELP = `Usage: pulljson <command> [options] [file...]

Commands
  check                Check the input, and print nothing if it is valid
  fmt                  Print it laid out anew; only white space changes
  tokens               Print each token: line:column, offset, kind and text
  get PATH             Print each value at PATH, by default as one line of JSON.
                       PATH is like .items[0].id, items[].id, ..id or a["b.c"],
                       or a pointer (/items/0/id); "." is the root

With no file, or for "-", standard input is read.

Layout (fmt and get)
  --indent N           Indent by N spaces, 0 to 10
                       (default 2; for get and JSON Lines, 0)
  --tabs               Indent by tabs
  -c, --compact        No white space
  --canonical          RFC 8785, for hashing and signing

fmt
  --write              Replace each file that would change
  --check              List each file that would change, and exit 1 if any would
  --keep-comments      Accept comments and print them (the default for JSONC:
                       *.jsonc, tsconfig.json, .vscode/*.json and the like)

get
  -r, --raw-output     Print strings without quotes or escapes

Input
  --lines              JSON Lines, or any sequence of values
                       (the default for *.jsonl and *.ndjson)
  --each-line          Judge each line alone: report the bad, handle the good
  --comments           Accept // and /* */ comments; they are not printed,
                       but --write and --check keep them
  --trailing-commas    Accept a comma after the last item; it is not printed
                       (the default for JSONC)
  --unique-names       Refuse an object that has a name twice
  --encoding LABEL     Such as windows-1252 (default: detect UTF-8, -16 or -32)
  --lone-surrogates    Accept escapes such as \\ud800 that have no partner
  --non-finite FORM    Accept NaN, Infinity and -Infinity, and print them as FORM:
                       null or string
  --control-characters Accept raw line feeds, tabs and the like in strings;
                       they are printed as escapes
  --max-depth N        The deepest nesting (default 1000)
  --max-token-bytes N  The longest token or match (default: 268435456 for what
                       must be held in memory, and no limit for the rest)

  -h, --help           Print this text
  -v, --version        Print the version

A terminal gets colour, unless NO_COLOR is set. FORCE_COLOR colours a pipe too.

Exit status: 0; 1 for bad input, no match or a file that would change;
2 for bad usage or a file that cannot be read, written or replaced.
`;
