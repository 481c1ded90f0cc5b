// Every function that accepts a source, on every kind of source, through every way out. A hang times
// out, and an unhandled error fails the run. To cover a new function, add a row to one of the tables.
import { getEventListeners } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import { ListValueSchema } from "@bufbuild/protobuf/wkt";
import { Decoder, format, JsonError, Kind, parse, validate } from "pulljson";
import { Lexer } from "pulljson/lexer";
import { fromJson } from "pulljson/protojson";
import {
  AsyncDecoder,
  encodeStream,
  parseStream,
  readRecords,
  readRecordsSync,
  select,
  selectSync,
  stringifyStream,
} from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test, vi } from "vitest";
import { thrown, utf8 } from "../support/tokens.js";
import { ASYNC_SOURCES, BODIES, SYNC_SOURCES } from "./sources.js";

const BAD_OPTIONS = [{ bogus: true }, { maxDepth: -1 }, 7];

vi.setConfig({ testTimeout: 10_000 });

/** `whole` is a complete input, `start` gives a result and then needs more, and `bad` is refused. */
const CHUNKS = {
  whole: ["[1,", "2,", "3]"].map(utf8),
  start: ["[1,", "2,"].map(utf8),
  bad: ["[1,", '"long \\x"', ",2,", "3,".repeat(500)].map(utf8),
  refusal: JsonError,
  sources: { ...ASYNC_SOURCES, ...BODIES, ...SYNC_SOURCES },
};
/** A bad line ends nothing, so only a chunk of the wrong type is refused. */
const LINES = {
  ...CHUNKS,
  whole: ["1\n", "[\n", "3"].map(utf8),
  start: ["1\n", "2\n"].map(utf8),
  bad: [utf8("1\n"), 7, 7],
  refusal: TypeError,
};
const VALUES = {
  whole: [1, 2, 3],
  start: ["x".repeat(20_000), "y".repeat(20_000)],
  bad: [1, Number.NaN, 2],
  refusal: RangeError,
  sources: { ...ASYNC_SOURCES, ...SYNC_SOURCES },
};
/** An iterable that is not itself an iterator is written as any other object is. */
const { "an iterator": _, ...SEQUENCES } = VALUES.sources;

/** The reader of a web stream, with the methods of a generator. */
function asGenerator(stream) {
  const reader = stream.getReader();
  let failed = false;
  const fail = (error) => {
    failed = true;
    throw error;
  };
  return {
    next: async () => (failed ? DONE : reader.read().catch(fail)),
    return: (value) => reader.cancel().then(() => ({ value, done: true })),
    throw: (error) => reader.cancel(error).then(() => fail(error)),
    [Symbol.asyncDispose]: () => reader.cancel(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The items of a decoder and then its EOF, as a generator whose ways out close the decoder. */
function closing(decoder) {
  const items = decoder.items();
  let left = false;
  const leave = (how) => {
    left = true;
    return decoder[how]();
  };
  return {
    async next() {
      try {
        const result = await items.next();
        if (result.done && !left) await decoder.expect(Kind.EOF);
        return result;
      } catch (error) {
        if (left && error.message === "the decoder is closed") return DONE;
        left = true;
        throw error;
      }
    },
    return: (value) => leave("close").then(() => ({ value, done: true })),
    throw: (error) => leave("close").then(() => Promise.reject(error)),
    [Symbol.asyncDispose]: () => leave(Symbol.asyncDispose),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** `open` returns an async generator. `misuses` are its wrong arguments other than options. */
const ASYNC_FUNCTIONS = {
  select: {
    items: CHUNKS,
    open: (source, options) => select(source, ["*"], options),
    misuses: [(source) => select(source, "*"), (source) => select(source, ["a["])],
  },
  AsyncDecoder: {
    items: CHUNKS,
    open: (source, options) => closing(new AsyncDecoder(source, options)),
  },
  readRecords: { items: LINES, open: readRecords },
  encodeStream: {
    items: VALUES,
    open: encodeStream,
    misuses: [(source) => encodeStream(source, { write: 1 })],
  },
  "encodeStream with batch": {
    items: VALUES,
    open: (source, options) =>
      encodeStream(source, typeof options === "number" ? options : { ...options, batch: true }),
    misuses: [(source) => encodeStream(source, { batch: 1 })],
  },
  stringifyStream: {
    items: { ...VALUES, sources: SEQUENCES },
    open: (rows, options) => asGenerator(stringifyStream({ rows }, options)),
  },
};

/** `run` reads to the end. `open`, if one can stop early, returns `next` and `return` methods. */
const SYNC_FUNCTIONS = {
  selectSync: {
    ...stepwise((source, options) => selectSync(source, ["*"], options)),
    misuses: [
      (source) => [...selectSync(source, "*")],
      (source) => [...selectSync(source, ["a["])],
    ],
  },
  readRecordsSync: {
    open: readRecordsSync,
    run(source, options) {
      for (const { error } of readRecordsSync(source, options)) if (error) throw error;
    },
    bad: ["[1,\n", "2\n"].map(utf8),
  },
  parse: {
    run: parse,
    // Like `JSON.parse`, it ignores a primitive.
    badOptions: BAD_OPTIONS.filter((options) => Object(options) === options),
    misuses: [(source) => parse(source, { numbers: "bogus" })],
  },
  validate: {
    run(source, options) {
      const error = validate(source, options);
      if (error) throw error;
    },
  },
  format: { run: format, misuses: [(source) => format(source, { indent: "x" })] },
  parseTree: { run: parseTree, misuses: [(source) => parseTree(source, { factory: {} })] },
  fromJson: {
    run: (source, options) => fromJson(ListValueSchema, source, options),
    misuses: [(source) => fromJson({}, source)],
  },
  Decoder: stepwise((source, options) => {
    const decoder = new Decoder(source, options);
    return {
      next: () => ({ done: decoder.read().kind === Kind.EOF }),
      return: () => decoder.close(),
    };
  }),
  Lexer: stepwise((source, options) => {
    // A lexer goes on after a faulty string, so only a token over the limit ends its reading.
    const lexer = new Lexer(source, options ?? { maxTokenBytes: 2 });
    return { next: () => ({ done: lexer.next().type === "eof" }), return: () => lexer.close() };
  }),
};

function stepwise(open) {
  const run = (source, options) => {
    for (const steps = open(source, options); !steps.next().done; );
  };
  return { open, run };
}

const WRONG_ARGUMENT = /must be|unknown option/;
const FAILURE = new Error("the source failed");
const DONE = { value: undefined, done: true };

async function drain(results) {
  for await (const _result of results);
}

/** Reads until a call stays unanswered, and returns that call. */
async function stall(results) {
  for (;;) {
    const waiting = results.next();
    if (!(await Promise.race([waiting, turn().then(() => turn())]))) return { waiting };
  }
}

describe.each(Object.entries(ASYNC_FUNCTIONS))("%s", (_, { items, open, misuses = [] }) => {
  describe.each(Object.entries(items.sources))("releases %s", (kind, create) => {
    const canStall = !(kind in SYNC_SOURCES);
    const unending = canStall ? "stall" : FAILURE;

    /** Takes one way out, and checks that nothing is left behind. */
    const wayOut = (given, fate, leave) => async () => {
      const { source, released } = create(given, fate);
      const controller = new AbortController();
      const results = open(source, { signal: controller.signal });
      await leave(results, controller);
      expect(await released()).toBe(true);
      expect(getEventListeners(controller.signal, "abort")).toEqual([]);
      expect(await results.next()).toEqual(DONE);
    };
    const early = (leave) => wayOut(items.start, unending, leave);

    test("at its end", wayOut(items.whole, "end", drain));

    test(
      "on its own error",
      wayOut(items.start, FAILURE, (results) => expect(drain(results)).rejects.toBe(FAILURE)),
    );

    test(
      "on a bad item",
      wayOut(items.bad, unending, (results) =>
        expect(drain(results)).rejects.toThrow(items.refusal),
      ),
    );

    test(
      "on break",
      early(async (results) => {
        for await (const _result of results) break;
      }),
    );

    const EXITS = {
      return: async (results) => expect(await results.return(7)).toEqual({ value: 7, done: true }),
      throw: (results) => expect(results.throw("stop")).rejects.toBe("stop"),
      dispose: (results) => results[Symbol.asyncDispose](),
    };
    describe.each(Object.entries(EXITS))("on %s", (_, exit) => {
      test("before the first read", early(exit));

      test.runIf(canStall)(
        "while waiting",
        early(async (results) => {
          const { waiting } = await stall(results);
          await exit(results);
          expect(await waiting).toEqual(DONE);
        }),
      );
    });

    describe("on abort", () => {
      test.each([0, 1])("after %i results", (count) =>
        early(async (results, controller) => {
          if (count > 0) await results.next();
          controller.abort("stop");
          await expect(results.next()).rejects.toBe("stop");
        })(),
      );

      test.runIf(canStall)(
        "while waiting",
        early(async (results, controller) => {
          const { waiting } = await stall(results);
          controller.abort("stop");
          await expect(waiting).rejects.toBe("stop");
        }),
      );

      test("that came before the call, even if nothing is read", async () => {
        const { source, released } = create(items.start, unending);
        const results = open(source, { signal: AbortSignal.abort("stop") });
        expect(await released()).toBe(true);
        await expect(results.next()).rejects.toBe("stop");
      });
    });

    test("on a wrong argument", async () => {
      const options = [...BAD_OPTIONS, { signal: 1 }];
      for (const misuse of [...misuses, ...options.map((bad) => (source) => open(source, bad))]) {
        const { source, released } = create(items.start, unending);
        await expect(misuse(source).next()).rejects.toThrow(WRONG_ARGUMENT);
        expect(await released()).toBe(true);
      }
    });
  });
});

describe("the reason for leaving reaches the source", () => {
  const REASON = new Error("the client has gone");
  const WAYS = {
    "a cancel of stringifyStream": (rows) => stringifyStream({ rows }).cancel(REASON),
    "a cancel of a stream made from encodeStream": (rows) =>
      ReadableStream.from(encodeStream(rows)).cancel(REASON),
    "a throw into select": (source) => select(source, ["*"]).throw(REASON),
    "an abort of AsyncDecoder": (source) =>
      new AsyncDecoder(source, { signal: AbortSignal.abort(REASON) }).read(),
  };

  test.each(Object.entries(WAYS))("on %s", async (_, leave) => {
    const cancel = vi.fn();
    await leave(new ReadableStream({ cancel })).catch(() => {});
    await leave({ [Symbol.asyncIterator]: () => ({ return: cancel }) }).catch(() => {});
    expect(cancel.mock.calls).toEqual([[REASON], [REASON]]);
  });
});

describe.each(Object.entries(CHUNKS.sources))("parseStream releases %s", (kind, create) => {
  const canStall = !(kind in SYNC_SOURCES);
  const unending = canStall ? "stall" : FAILURE;

  const wayOut = (given, fate, check) => async () => {
    const { source, released } = create(given, fate);
    const controller = new AbortController();
    await check(parseStream(source, { signal: controller.signal }), controller);
    expect(await released()).toBe(true);
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  };

  test(
    "at its end",
    wayOut(CHUNKS.whole, "end", (value) => expect(value).resolves.toEqual([1, 2, 3])),
  );

  test(
    "on its own error",
    wayOut(CHUNKS.start, FAILURE, (value) => expect(value).rejects.toBe(FAILURE)),
  );

  test(
    "on bad JSON",
    wayOut(CHUNKS.bad, unending, (value) => expect(value).rejects.toThrow(JsonError)),
  );

  test.runIf(canStall)(
    "on abort while waiting",
    wayOut(CHUNKS.start, "stall", async (value, controller) => {
      await turn();
      controller.abort("stop");
      await expect(value).rejects.toBe("stop");
    }),
  );

  test("on an earlier abort, and on a wrong argument", async () => {
    const aborted = { signal: AbortSignal.abort(new Error("it must be stopped")) };
    for (const options of [...BAD_OPTIONS, { signal: 1 }, { numbers: "bogus" }, aborted]) {
      const { source, released } = create(CHUNKS.start, unending);
      await expect(parseStream(source, options)).rejects.toThrow(WRONG_ARGUMENT);
      expect(await released()).toBe(true);
    }
  });
});

describe.each(Object.entries(SYNC_FUNCTIONS))("%s", (_, row) => {
  const { run, open, bad = CHUNKS.bad, badOptions = BAD_OPTIONS, misuses = [] } = row;
  describe.each(Object.entries(SYNC_SOURCES))("releases %s", (_, create) => {
    const wayOut = (given, fate, leave) => () => {
      const { source, released } = create(given, fate);
      leave(source);
      expect(released()).toBe(true);
    };
    const failsWith = (expected, read) => (source) => expect(() => read(source)).toThrow(expected);

    test("at its end", wayOut(CHUNKS.whole, "end", run));

    test(
      "on its own error",
      wayOut(CHUNKS.start, FAILURE, (source) => expect(thrown(() => run(source))).toBe(FAILURE)),
    );

    test("on bad JSON", wayOut(bad, FAILURE, failsWith(JsonError, run)));

    test("on a bad chunk", wayOut([utf8("[1,"), 7, 7], FAILURE, failsWith(TypeError, run)));

    test.runIf(open).each([0, 1])("on leaving after %i results", (count) =>
      wayOut(CHUNKS.whole, "end", (source) => {
        const steps = open(source);
        if (count > 0) steps.next();
        steps.return();
      })(),
    );

    test("on a wrong argument", () => {
      for (const misuse of [...misuses, ...badOptions.map((bad) => (source) => run(source, bad))]) {
        wayOut(CHUNKS.whole, "end", failsWith(WRONG_ARGUMENT, misuse))();
      }
    });
  });
});
