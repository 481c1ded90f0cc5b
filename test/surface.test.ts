import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

/** Every name here is a promise. Add to this list; never take from it. */
const SURFACE = {
  index: `ANY DEEP Decoder DecoderOptions EncodedText Encoder EncoderOptions ErrorCode Input JsonError JsonValue Kind Path
    Position RawNumber Replacer Reviver SCALAR StringifyOptions Timestamp Token VALUE_START ValueOptions canonicalize format kindName parse readValue stringify
    stringifyBytes tokenEquals validate writeValue`,
  stream: `AsyncDecoder JsonRecord Match PartialValue Source StreamDecoder encodeStream parseStream readRecords
    readRecordsSync select selectSync stringifyStream`,
  tree: `ArrayNode BooleanNode JsonNode NodeFactory NullNode NumberNode ObjectNode StringNode TreeNode
    mustQuery parseTree query queryAll readTree toNode writeTree`,
  lexer: "Lexeme Lexer LexerOptions",
  codec: `ArrayBounds BuiltCodec Codec DeepPartial DeepReadonly Field Infer JsonValue NumberBounds ObjectCodec PartialReader StringBounds
    Timestamp annotate array bigint boolean bytes compile custom date firstOf float int int64 lazy literal
    map nullable object omit oneOf optional parseWith partial pick placeIssues raw rawNumber record refine
    renamed set string tagged timestamp transform tryDecode tryRead tuple uint uint64 union unknown withDefault`,
  schema: "OpenApi OpenApiCodec fromJsonSchema fromOpenApi toJsonSchema toStandardSchema",
  protojson: "ReadOptions WriteOptions fromJson readMessage toJson writeMessage",
  node: "openFile readChunks",
};

const MEMBERS = {
  Decoder: `accept bytesRead clone close depth error expect extract last lastInt lastText next offset peek pointer position read
    readPiece readRaw reset skip skipTo unread`,
  AsyncDecoder:
    "accept close depth error expect extract items offset peek pointer read readPiece skip skipTo",
  StreamDecoder:
    "bytesRead depth end error extract offset peek pointer push read readPiece skip skipTo unread",
  Token: `bigint bool end float int isIntegerLiteral kind name parsedString pos position quotedNumber
    rawBytes rawString timestamp uint`,
  Encoder: `atomically bytes endArray endObject finish length pointer reset startArray startObject take toString
    writeBool writeFloat writeInt writeIntArray writeName writeNull writeNumber writePiece writeRaw writeString writeToken writeUint`,
  PartialReader: "end push snapshot",
  EncodedText: "text writeMember writeName writeString",
  Lexer: `close eolIsSignificant error next ordinaryChar ordinaryChars parseNumbers pushBack quoteChar
    resetSyntax whitespaceChars wordChars`,
};

const fileOf = (entry) => `dist/${entry}.d.ts`;
const program = ts.createProgram(Object.keys(SURFACE).map(fileOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
});
const checker = program.getTypeChecker();
const namesOf = (symbols) => symbols.map(({ name }) => name).sort();
const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))));
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isDocumented = (symbol) => resolved(symbol).getDocumentationComment(checker).length > 0;

test.each(Object.entries(SURFACE))(
  "%s exports just its list, each with a doc comment",
  (entry, names) => {
    expect(namesOf(exportsOf(entry).filter(isDocumented))).toEqual(names.split(/\s+/));
    expect(exportsOf(entry)).toHaveLength(names.split(/\s+/).length);
  },
);

test.each(Object.entries(MEMBERS))(
  "%s has just its members, each with a doc comment",
  (name, names) => {
    const symbol = Object.keys(SURFACE)
      .flatMap(exportsOf)
      .find((it) => it.name === name);
    const members = checker
      .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(resolved(symbol)))
      .filter((it) => !/^(__@|#)/.test(it.name))
      .filter(
        (it) => !(ts.getCombinedModifierFlags(it.declarations[0]) & ts.ModifierFlags.Private),
      );
    expect(namesOf(members)).toEqual(names.split(/\s+/));
    expect(namesOf(members.filter((it) => !isDocumented(it)))).toEqual([]);
  },
);

test("the page of exports lists every export of every entry, with a link and a line", () => {
  const sections = readFileSync("docs/exports.md", "utf8").split(/^## /m).slice(1);
  const listed = sections.map((section) => [
    /^`pulljson\/?(\w*)`/.exec(section)[1] || "index",
    [...section.matchAll(/^\| \[`(\w+)`\]\(\S+\).* \| \S.* \|$/gm)].map(([, name]) => name).sort(),
  ]);
  const entries = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => path.slice("./".length) || "index");
  const exported = entries.map((entry) => [entry, namesOf(exportsOf(entry))]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(exported));
});
