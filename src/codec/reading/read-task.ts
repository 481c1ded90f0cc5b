// What passes between the tasks that read a value as tokens.

/** Stands for a value that a task has yet to read. */
export const PENDING: unique symbol = /* @__PURE__ */ Symbol();

/** Reads one value. When a `Read` gives it {@link PENDING}, it yields, and is resumed with the value. */
export type ReadTask = Generator<unknown, unknown, unknown>;

/** Is told each name of an object, as soon as the decoder has read it. */
export type OnName = (name: string) => void;
