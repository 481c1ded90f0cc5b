// A relaxed dialect with single quotes and bare names, turned into standard JSON.
import { Encoder } from "pulljson";
import { Lexer } from "pulljson/lexer";

export function toStandardJson(source: string): string {
  const lexer = new Lexer(source).quoteChar("'").wordChars("_").wordChars("$");
  const encoder = new Encoder();
  copyValue(lexer, encoder);
  if (lexer.next().type !== "eof") throw lexer.error("expected the end");
  return encoder.toString();
}

function copyValue(lexer: Lexer, encoder: Encoder): void {
  const lexeme = lexer.next();
  if (lexeme.type === "string") encoder.writeString(lexeme.value);
  else if (lexeme.type === "number") encoder.writeNumber(lexeme.text);
  else if (["true", "false", "null"].includes(lexeme.text)) encoder.writeRaw(lexeme.text);
  else if (lexeme.text === "[") {
    encoder.startArray();
    eachItem(lexer, "]", () => copyValue(lexer, encoder));
    encoder.endArray();
  } else if (lexeme.text === "{") {
    encoder.startObject();
    eachItem(lexer, "}", () => copyMember(lexer, encoder));
    encoder.endObject();
  } else throw lexer.error("expected a value");
}

function copyMember(lexer: Lexer, encoder: Encoder): void {
  const name = lexer.next();
  if (name.type !== "word" && name.type !== "string") throw lexer.error("expected a name");
  if (!accept(lexer, ":")) throw lexer.error('expected ":"');
  encoder.writeName(name.value);
  copyValue(lexer, encoder);
}

function eachItem(lexer: Lexer, closer: string, copyItem: () => void): void {
  if (accept(lexer, closer)) return;
  do copyItem();
  while (accept(lexer, ","));
  if (!accept(lexer, closer)) throw lexer.error(`expected "," or "${closer}"`);
}

function accept(lexer: Lexer, text: string): boolean {
  if (lexer.next().text === text) return true;
  lexer.pushBack();
  return false;
}
