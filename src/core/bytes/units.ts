// Reading a caller's strings. V8 holds strings in a dozen forms, and once a line of code has seen
// five, it looks up `length` and `charCodeAt` anew each time. These two never need to.

const charCodeAt = /* @__PURE__ */ (() => String.prototype.charCodeAt)();

export function unitAt(text: string, index: number): number {
  return charCodeAt.call(text, index);
}

export function countUnits(text: string): number {
  // biome-ignore lint/style/useTemplate: the sum proves to the compiler that this is a string
  return ("" + text).length;
}
