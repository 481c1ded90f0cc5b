import type { ReadMapped } from "./reading/message-input.js";
import type { PutField } from "./writing/message-output.js";

/** How one protobuf type is read from JSON and written to it. */
export interface Mapping {
  readonly read: ReadMapped;
  readonly put: PutField;
  /** Whether `null` is a value of this type, rather than the absence of one. */
  readonly takesNull?: boolean;
}

/** Wraps `read` so that its value counts as one level against the recursion limit. */
export function countedReader(read: ReadMapped): ReadMapped {
  return (kind, input, label) => {
    input.enter(label);
    const value = read(kind, input, label);
    input.leave();
    return value;
  };
}
