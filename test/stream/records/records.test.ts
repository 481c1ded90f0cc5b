import fc from "fast-check";
import { parse, readValue } from "pulljson";
import { readRecords, readRecordsSync } from "pulljson/stream";
import { describe, expect, test } from "vitest";
import { chunkSizes, decoderOptions, documentsWith, mutated } from "../../support/documents.js";
import { chunked, utf8 } from "../../support/tokens.js";
import { collect } from "../sources.js";

const fault = ({ code, offset, line, column, pointer }) => ({
  code,
  offset,
  line,
  column,
  pointer,
});

function outcome({ line, decoder, error }) {
  if (error) return { line, error: fault(error) };
  const first = decoder.peek();
  const place = { offset: first.pos, ...first.position() };
  const value = readValue(decoder, { numbers: "raw" });
  expect(decoder.read().rawString()).toBe("");
  return { line, place, value };
}

/** Line numbers with values or error codes. */
const brief = (input, options) =>
  Array.from(readRecordsSync(input, options), ({ line, decoder, error }) => [
    line,
    error ? error.code : readValue(decoder),
  ]);

/** What `parse` makes of each line alone, moved to that line's place. */
function eachLineAlone(bytes, options) {
  const outcomes = [];
  let offset = 0;
  for (const [index, raw] of bytes.toString("latin1").split("\n").entries()) {
    const text = raw.replace(/\r$/, "");
    const base = offset;
    offset += raw.length + 1;
    const line = index + 1;
    try {
      if (text.length > options.maxTokenBytes) {
        const error = { code: "limit-exceeded", offset: base, line, column: 1, pointer: "" };
        outcomes.push({ line, error });
        continue;
      }
      const alone = { ...options, multipleValues: false, numbers: "raw" };
      const value = parse(Buffer.from(text, "latin1"), alone);
      outcomes.push({ line, value });
    } catch (error) {
      if (/input is empty/.test(error.message)) continue;
      const moved = { ...fault(error), offset: base + error.offset, line: index + error.line };
      outcomes.push({ line, error: moved });
    }
  }
  return outcomes;
}

const oneLine = documentsWith(fc.constantFrom("", "", "", "", "", "", " ", "\t"));
const odd = fc.constantFrom(
  "",
  " ",
  "\r",
  "[",
  "]",
  "1,",
  ",2",
  "/*",
  "*/",
  "// c",
  "1 2",
  "[\r1]",
);
const lines = fc
  .array(fc.oneof(oneLine.map(utf8), oneLine.map(utf8), mutated(oneLine), odd.map(utf8)), {
    maxLength: 12,
  })
  .chain((all) => fc.constantFrom("\n", "\r\n").map((end) => all.flatMap((it) => [it, utf8(end)])))
  .chain((parts) => fc.constantFrom(parts, parts.slice(0, -1)))
  .map((parts) => Buffer.concat(parts));

describe("readRecords", () => {
  test("equals parsing each line alone, in any chunks", () =>
    fc.assert(
      fc.asyncProperty(lines, chunkSizes, decoderOptions, async (bytes, sizes, some) => {
        fc.pre(bytes[0] !== 0x1e);
        const options = { ...some, encoding: "utf-8" };
        const whole = Array.from(readRecordsSync(bytes, options), outcome);
        expect(whole.map(({ place, ...rest }) => rest)).toEqual(eachLineAlone(bytes, options));
        // These decoders are read only after all the later records.
        const pulled = [...readRecordsSync(chunked(bytes, sizes), options)];
        expect(pulled.map(outcome)).toEqual(whole);
        const pushed = await collect(readRecords(chunked(bytes, sizes), options));
        expect(pushed.map(outcome)).toEqual(whole);
      }),
    ));

  test("gives the same records in any encoding, and from text", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.oneof(oneLine, odd)), chunkSizes, async (texts, sizes) => {
        const text = `\ufeff${texts.join("\n")}`;
        const expected = Array.from(readRecordsSync(utf8(text)), outcome);
        const wide = Buffer.from(text, "utf16le");
        for (const source of [text, text.split(""), chunked(wide, sizes)]) {
          expect((await collect(readRecords(source))).map(outcome)).toEqual(expected);
        }
        expect(Array.from(readRecordsSync(wide), outcome)).toEqual(expected);
      }),
    ));

  test("places every record of a long input, between bad lines", { tags: "slow" }, () => {
    const texts = Array.from({ length: 6000 }, (_, id) =>
      JSON.stringify({ id, é: "語".repeat(id % 997 === 0 ? 30_000 : id % 40) }).slice(
        0,
        id % 701 === 5 ? 6 : undefined,
      ),
    );
    const bytes = Buffer.from(texts.join("\n"));
    for (const input of [bytes, chunked(bytes, [65_536])]) {
      const found = Array.from(readRecordsSync(input), outcome);
      expect(found.map(({ place, ...rest }) => rest)).toEqual(eachLineAlone(bytes, {}));
      let offset = 0;
      for (const [index, { place }] of found.entries()) {
        if (place) expect(place).toEqual({ offset, line: index + 1, column: 1 });
        offset += Buffer.byteLength(texts[index]) + 1;
      }
    }
  });

  test("passes blank lines and byte-order marks", () => {
    expect(brief("\ufeff1\r\n\n \t\n\ufeff2\n\ufeff\n3")).toEqual([
      [1, 1],
      [4, 2],
      [6, 3],
    ]);
    expect(brief("")).toEqual([]);
    expect(brief("1\n\ufeff2", { encoding: "utf-8" })[1]).toEqual([2, "invalid-token"]);
  });

  test("gives no advice that it would not follow", () => {
    const [{ error }] = readRecordsSync("{} {}", { multipleValues: true, filename: "log" });
    expect(error.message).toBe("log:1:4: expected one value in a record, found a second");
  });

  test("says so when lines end in CR alone", () => {
    const cause = "(a line must end in LF or CRLF, not in CR alone)";
    const message = (text, options) => [...readRecordsSync(text, options)][0].error.message;
    expect(message('{"a":1}\r{"a":2}\r')).toContain(`found a second ${cause}`);
    expect(message("1\r".repeat(50), { maxTokenBytes: 20 })).toContain(`20 bytes ${cause}`);
    for (const text of ["1 2\r\n", "[\r] 2", "\x1e1\r2\n"])
      expect(message(text)).not.toContain(cause);
  });

  test("reports a line that is too long before it ends, and goes on after it", () => {
    let pulled = 0;
    function* source() {
      yield utf8('1\n"');
      for (; pulled < 1000; pulled++) yield utf8("a".repeat(1000));
      yield utf8('"\n[2]');
    }
    const records = readRecordsSync(source(), { maxTokenBytes: 5000 });
    records.next();
    expect(records.next().value.error).toMatchObject({ line: 2, option: "maxTokenBytes" });
    expect(pulled).toBe(5);
    expect(Array.from(records, outcome)).toMatchObject([
      { line: 3, place: { offset: 1_000_005, line: 3, column: 1 } },
    ]);
  });

  test("gives a record as soon as its line has ended", async () => {
    const stalled = new ReadableStream({ start: (controller) => controller.enqueue(utf8("1\n")) });
    for await (const { decoder } of readRecords(stalled)) {
      expect(readValue(decoder)).toBe(1);
      break;
    }
  });
});

describe("a JSON text sequence", () => {
  test("is split at its separators", () => {
    expect(brief('\x1e{\n"a":1}\n\x1e\x1e[1,\x1e"b"\n\x1e12\x1etrue\n\x1enull')).toEqual([
      [1, { a: 1 }],
      [3, "unexpected-eof"],
      [3, "b"],
      [4, "unexpected-eof"],
      [4, true],
      [5, "unexpected-eof"],
    ]);
    expect(brief("1\n\x1e2\n")[1]).toEqual([2, "invalid-token"]);
  });

  test.each(['{"a":1}\n', '{\n"a":\n1\n} \r\n', "12\n", '\ufeff"]\\""\n', '"\ud800"\n'])(
    "gives the record %j before anything follows it",
    async (text) => {
      const options = { allowLoneSurrogates: true };
      const [expected] = brief(`\x1e${text}`, options);
      for (const chunks of [[`\x1e${text}`], [..."\x1e", ...text]]) {
        function* source() {
          yield* chunks;
          throw new Error("the connection was lost");
        }
        const records = readRecords(source(), options);
        const { line, decoder } = (await records.next()).value;
        expect([line, readValue(decoder)]).toEqual(expected);
        await expect(records.next()).rejects.toThrow("the connection was lost");
      }
    },
  );

  test("reports what stands between a record's line feed and the next separator", () => {
    expect(brief("\x1e1\n2\n3\n\x1e4\n\n?\x1e5 6\n\x1e7\n \n")).toEqual([
      [1, 1],
      [2, "expected-eof"],
      [4, 4],
      [5, "invalid-token"],
      [6, "expected-eof"],
      [7, 7],
    ]);
    const commented = "\x1e1 /*\n*/\n\x1e2\n// c\n";
    expect(brief(commented, { allowComments: true }).flat()).toEqual([1, 1, 3, 2]);
  });

  test("gives the same records and errors in any chunks", () => {
    const parts = [
      "\x1e",
      "\x1e",
      "\n",
      "\n",
      "\r",
      " ",
      "1",
      "[",
      "]",
      "[1,\n2]",
      '"é"',
      '"',
      "/*",
      "*/",
      "\ufeff",
    ];
    const texts = fc.array(fc.constantFrom(...parts), { maxLength: 30, size: "max" });
    const options = fc.record({ allowComments: fc.boolean(), maxTokenBytes: fc.nat(30) });
    fc.assert(
      fc.property(texts, options, chunkSizes, (text, some, sizes) => {
        const bytes = utf8(`\x1e${text.join("")}`);
        const read = (input) => Array.from(readRecordsSync(input, some), outcome);
        expect(read(chunked(bytes, sizes))).toEqual(read(bytes));
      }),
    );
  });

  test("has the places of the whole source, in any chunks", () => {
    const texts = fc.array(fc.constantFrom("[]", '"é語"\n', "[\n1]\n", `"${"é\n".repeat(20)}é`));
    fc.assert(
      fc.property(texts, fc.constantFrom("", "\ufeff"), chunkSizes, (records, mark, sizes) => {
        let text = "";
        const expected = records.map((record) => {
          text += "\x1e";
          const before = text.split("\n");
          const offset = Buffer.byteLength(mark + text);
          text += record;
          return { offset, line: before.length, column: before.at(-1).length + 1 };
        });
        const chunks = chunked(utf8(mark + text), sizes);
        const found = Array.from(readRecordsSync(chunks, { maxTokenBytes: 20 }), outcome);
        expect(found.map(({ place, error }) => place ?? error)).toMatchObject(expected);
      }),
    );
  });
});
