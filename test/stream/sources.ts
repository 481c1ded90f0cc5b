// Every kind of source. Each gives its items and then meets its fate: "end", "stall" or an error.
// `released` tells whether the source has been let go.
import { Readable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";

const CLEANUP_FAILURE = new Error("a failure to clean up is not passed on");

function webStream(items, fate) {
  const rest = [...items];
  let open = true;
  const source = new ReadableStream(
    {
      async pull(controller) {
        if (rest.length > 0) return controller.enqueue(rest.shift());
        if (fate === "stall") return;
        // An error drops what a tee has queued, so the reader gets time to take that first.
        await turn();
        open = false;
        if (fate === "end") controller.close();
        else controller.error(fate);
      },
      cancel() {
        open = false;
        throw CLEANUP_FAILURE;
      },
    },
    { highWaterMark: 0 },
  );
  return { source, released: () => !open && !source.locked, isOpen: () => open };
}

/** The original is cancelled only when both branches are, so that shows whether `used` was. */
function branchOf(original, used, other) {
  return async () => {
    other.cancel().catch(() => {});
    await turn();
    return !original.isOpen() && !used.locked;
  };
}

function iterator(items, fate, wrap) {
  const rest = [...items];
  let open = true;
  let returns = 0;
  const next = () => {
    if (rest.length > 0) return { value: rest.shift() };
    if (fate === "stall") return new Promise(() => {});
    open = false;
    if (fate === "end") return { done: true };
    throw fate;
  };
  return {
    source: wrap(next, () => void returns++),
    released: () => returns === 1 || (returns === 0 && !open),
  };
}

export const ASYNC_SOURCES = {
  "a Node stream"(items, fate) {
    const rest = [...items];
    const source = new Readable({
      objectMode: true,
      highWaterMark: 0,
      read() {
        if (rest.length > 0) this.push(rest.shift());
        else if (fate === "end") this.push(null);
        else if (fate !== "stall") setImmediate(() => this.destroy(fate));
      },
      destroy: (error, done) => done(error ?? (fate === "end" ? null : CLEANUP_FAILURE)),
    });
    return { source, released: () => source.destroyed };
  },
  "a web stream": webStream,
  "a web stream with no async iterator"(items, fate) {
    const stream = webStream(items, fate);
    stream.source[Symbol.asyncIterator] = undefined;
    return stream;
  },
  "a teed stream"(items, fate) {
    const original = webStream(items, fate);
    const [source, other] = original.source.tee();
    return { source, released: branchOf(original, source, other) };
  },
  "an async generator"(items, fate) {
    let wake = () => {};
    let running = false;
    async function* generate() {
      running = true;
      try {
        yield* items;
        if (fate === "stall") yield await new Promise((resolve) => (wake = resolve));
        else if (fate !== "end") throw fate;
      } finally {
        running = false;
      }
    }
    const source = generate();
    // A generator hears `return` only at a `yield`, so one that has stalled must first get there.
    const released = async () => {
      wake();
      await turn();
      return !running && (await source.next()).done;
    };
    return { source, released };
  },
  "an async iterator whose return never settles": (items, fate) =>
    iterator(items, fate, (next, onReturn) => ({
      [Symbol.asyncIterator]: () => ({
        next: async () => next(),
        return: () => new Promise(onReturn),
      }),
    })),
};

/** These are sources of bytes alone. */
export const BODIES = {
  "a Response"(items, fate) {
    const { source, released } = webStream(items, fate);
    return { source: new Response(source), released };
  },
  "a cloned Response"(items, fate) {
    const original = webStream(items, fate);
    const source = new Response(original.source);
    const other = source.clone();
    const released = branchOf(original, source.body, other.body);
    return { source, released };
  },
};

/** These never stall. Their fate is "end" or an error. */
export const SYNC_SOURCES = {
  "an iterator": (items, fate) =>
    iterator(items, fate, (next, onReturn) => ({
      [Symbol.iterator]: () => ({ next, return: () => onReturn() ?? { done: true } }),
    })),
  "a generator that has started"(items, fate) {
    let running = true;
    function* generate() {
      try {
        yield;
        yield* items;
        if (fate !== "end") throw fate;
      } finally {
        running = false;
      }
    }
    const source = generate();
    source.next();
    return { source, released: () => !running };
  },
};

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}
