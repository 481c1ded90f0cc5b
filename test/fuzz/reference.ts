// What each decoder option means, said a second way: with regular expressions around JSON.parse.

const LEXEME =
  /"(?:[^"\\]|\\.)*"|\/\/[^\r\n]*|\/\*.*?\*\/|[ \t\r\n]+|[[\]{},:]|[^[\]{},:"/ \t\r\n]+|./gs;

function check(condition) {
  if (!condition) throw new SyntaxError("refused");
}

/** A control character after a backslash is left, to be refused. */
const escapeControls = (lexeme) =>
  lexeme.replace(/\\.|[^ -\uffff]/gs, (it) =>
    it[0] === "\\" ? it : JSON.stringify(it).slice(1, -1),
  );

/** The top-level values of UTF-8 input. Throws if the options do not accept it. */
export function referenceValues(bytes, options) {
  const decoding = { fatal: !options.allowInvalidUtf8, ignoreBOM: true };
  let lexemes = (new TextDecoder("utf-8", decoding).decode(bytes).match(LEXEME) ?? []).filter(
    (it) => !/^[ \t\r\n]/.test(it) && !(options.allowComments && /^\/[/*]/.test(it)),
  );
  if (options.allowControlCharacters) lexemes = lexemes.map(escapeControls);
  const values = [];
  const open = [];
  let current = "";
  for (const [index, lexeme] of lexemes.entries()) {
    const [before, after] = [lexemes[index - 1] ?? ",", lexemes[index + 1] ?? ""];
    if (lexeme === "," && open.length === 0) {
      check(options.allowTrailingTopLevelComma && before !== ",");
      continue;
    }
    if (
      lexeme === "," &&
      options.allowTrailingCommas &&
      /^[\]}]/.test(after) &&
      !/^[[{,:]/.test(before)
    )
      continue;
    current += ` ${lexeme}`;
    if (/^[\]}]/.test(lexeme)) open.pop();
    else if (!/^[,:]/.test(lexeme)) checkItem(lexeme, after === ":", open, options);
    if (open.length > 0) continue;
    values.push(JSON.parse(current));
    current = "";
  }
  check(current === "" && (options.multipleValues || values.length === 1));
  return values;
}

function checkItem(lexeme, isName, open, options) {
  const kind = lexeme[0].replace(/[-\d]/, "0").replace("f", "t");
  const container = open.at(-1);
  if (kind === '"') check(options.allowLoneSurrogates || JSON.parse(lexeme).isWellFormed());
  if (isName) {
    check(options.allowDuplicateNames !== false || !container.seen.has(JSON.parse(lexeme)));
    container.seen.add(JSON.parse(lexeme));
  } else if (container?.kind === "[") {
    check(container.seen.add(kind).size === 1 || options.allowHeterogeneousArrays !== false);
  }
  if (kind === "[" || kind === "{")
    check(open.push({ kind, seen: new Set() }) <= (options.maxDepth ?? 1000));
  else check(container || options.allowStandaloneValues !== false);
}
