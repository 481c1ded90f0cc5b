import type { Read } from "./message-input.js";
import type { PutField } from "./message-output.js";

/** Both directions of the mapping for one type. */
export interface Mapping {
  readonly read: Read;
  readonly put: PutField;
  /** Whether `null` is a value of this type, rather than the absence of one. */
  readonly takesNull?: boolean;
}

/** Makes what `read` reads count against the recursion limit. */
export function countedReader(read: Read): Read {
  return (kind, input, label) => {
    input.enter(label);
    const value = read(kind, input, label);
    input.leave();
    return value;
  };
}
