import { summarizeError } from "./tokens.js";

/** All that a lexer yields or throws, to the end or to an error that ends all reading. */
export function lexemesOf(lexer) {
  const steps = [];
  while (steps.at(-1)?.type !== "eof" && steps.at(-1)?.code !== "limit-exceeded") {
    try {
      steps.push({ ...lexer.next() });
    } catch (error) {
      steps.push(summarizeError(error));
    }
  }
  return steps;
}
