/** One step of a JSON Pointer, with its slash (RFC 6901 section 3). */
export function pointerStep(key: string | number): string {
  return `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** The names and indexes that lead from the root of a document to a value. */
export type ValuePath = readonly (string | number)[];

export function toPointer(path: ValuePath): string {
  return path.map(pointerStep).join("");
}

/** The unescaped steps of a JSON Pointer, which must be empty or start with a slash (RFC 6901 section 4). */
export function splitPointer(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}
