// Turns source text into a function. Nothing else in the package generates JavaScript.

/** The answer can change: workerd allows generating only while a Worker starts. */
export function canGenerate(): boolean {
  try {
    new Function("");
    return true;
  } catch {
    return false;
  }
}

/** Gives the identifier by which generated code knows a value. */
export type Bind = (value: unknown) => string;

let serial = 0;

export function generate<F>(write: (bind: Bind) => string): F {
  const bound = new Map<unknown, string>();
  const source = write((value) => {
    if (!bound.has(value)) bound.set(value, `$${bound.size}`);
    return bound.get(value) as string;
  });
  // Functions with the same source would share what the engine learns of them, so each has a number.
  serial += 1;
  const body = `"use strict"; const [${[...bound.values()]}] = bound; return ${source} // ${serial}`;
  return new Function("bound", body)([...bound.keys()]);
}

/** A name enters the source only through this. */
export const quote: (name: string) => string = JSON.stringify;
