export type { Lexeme } from "./lexeme.js";
export { Lexer, type LexerOptions } from "./lexer.js";
