import fc from "fast-check";
import { Decoder, parse, readValue, validate } from "pulljson";
import { PartialValue, parseStream, readRecords, StreamDecoder, select } from "pulljson/stream";
import { expect, test } from "vitest";
import { chunkSizes, document } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked, encodeAs, hex, pushing, tokensOf, trace, utf8 } from "../../support/tokens.js";

test("every Unicode encoding, with or without a mark, in any chunks, reads as the text does", () => {
  const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be");
  fc.assert(
    fc.property(
      document,
      encodings,
      fc.constantFrom("", "\ufeff"),
      chunkSizes,
      (json, encoding, mark, sizes) => {
        const bytes = encodeAs(mark + json, encoding);
        const expected = trace(new Decoder(mark + json));
        expect(trace(new Decoder(bytes))).toEqual(expected);
        expect(trace(new Decoder(chunked(bytes, sizes)))).toEqual(expected);
        if (encoding !== "utf-8")
          expect(trace(new Decoder(chunked(bytes, sizes), { encoding }))).toEqual(expected);
      },
    ),
  );
});

test("text in chunks, cut inside surrogate pairs too, reads as the whole text does", () => {
  const texts = fc.oneof(
    document,
    fc.constantFrom('"\ud83e"', '["a\udd8a\ud83e\ud83e"]', '"\ud83e'),
  );
  fc.assert(
    fc.property(
      texts,
      fc.integer({ min: 1, max: 5 }),
      fc.boolean(),
      (json, size, allowLoneSurrogates) => {
        const chunks = json.match(new RegExp(`.{1,${size}}`, "gs")).flatMap((chunk) => [chunk, ""]);
        const decoder = new StreamDecoder({ allowLoneSurrogates });
        expect(trace(decoder, pushing(decoder, chunks))).toEqual(
          trace(new Decoder(json, { allowLoneSurrogates })),
        );
      },
    ),
  );
});

test("a mark counts in offsets and not in columns, and strict UTF-8 has none", () => {
  expect(trace(new Decoder("\ufeff1"))[0]).toMatchObject({ pos: 3, column: 1 });
  expect(validate("\ufeff1", { encoding: "UTF8" }).message).toMatch(/byte-order mark/);
  expect(validate(encodeAs("[]", "utf-16le"), { encoding: "utf-8" }).offset).toBe(1);
  expect(parse(hex("22 EF BB BF 6B 22"))).toBe("\ufeffk");
});

test.each([
  ["windows-1252", "22 80 9F E9 22", "€Ÿé"],
  ["latin1", "22 80 22", "€"],
  ["shift_jis", "22 95 5C 8E A6 22", "表示"],
  ["shift_jis", "22 7F 22", "\x7f"],
  ["koi8-u", "22 AE BE 22", "ўЎ"],
  ["gbk", "22 80 D6 D0 94 39 FC 36 22", "€中😀"],
  ["big5", "22 B3 5C F9 FE 22", "許￭"],
  ["euc-kr", "22 C7 D1 22", "한"],
  ["euc-jp", "22 8E B1 8F B0 A1 B0 A1 22", "ｱ丂亜"],
  ["iso-2022-jp", "22 1B2442 3022 1B2849 31 1B284A 5C 1B2842 22", "唖ｱ¥"],
  ["windows-874", "22 81 A1 22", "\x81ก"],
  ["koi8-r", "22 C4 C1 22", "да"],
  ["windows-1252", "EF BB BF 22 C3 A9 22", "é"],
  ["utf-16", "FE FF 00 31", 1],
])("%s reads %s", (encoding, digits, value) => {
  expect(parse(hex(digits), { encoding })).toBe(value);
  expect(parse(chunked(hex(digits), [1]), { encoding })).toBe(value);
});

test("a label does not apply to text", () => {
  expect(parse('"é"', { encoding: "windows-1252" })).toBe("é");
});

test.each([
  ["shift_jis", "22 61 81 20 22"],
  ["euc-kr", "22 61 80 22"],
  ["euc-kr", "22 61 C9 A1 22"],
  ["big5", "22 61 81 40 22"],
  ["euc-jp", "22 61 8E E0 22"],
  ["euc-jp", "22 61 8F F3 A1 22"],
  ["gbk", "22 61 A1 39 22"],
  ["iso-2022-jp", "22 61 1B2848 22"],
  ["iso-2022-jp", "22 61 1B2442 0A 1B2842 22"],
  ["iso-2022-jp", "22 61 1B2442 1B2842 22"],
  ["windows-874", "22 61 DB 22"],
  ["windows-1253", "22 61 AA 22"],
  ["utf-32le", "22000000 61000000 00001100 22000000"],
  ["utf-32le", "22000000 61000000 00D80000 22000000"],
])("bytes that %s does not have are an error, or U+FFFD on request", (encoding, digits) => {
  expect(validate(hex(digits), { encoding })).toMatchObject({ code: "invalid-utf8", offset: 2 });
  expect(parse(hex(digits), { encoding, allowInvalidUtf8: true })).toMatch(/^a\ufffd/);
});

test.each([
  ["big5", "22 9D EF 22", "嘅", "\ufffd"],
  ["big5", "22 87 40 22", "䏰", "\ufffd@"],
  ["euc-kr", "22 81 41 22", "갂", "\ufffdA"],
  ["euc-kr", "22 8C B0 B0 A1 22", "뙭가", "\ufffd가"],
])("%s gives %s its own character or none, whatever the host has", (encoding, digits, ...right) => {
  const value = parse(hex(digits), { encoding, allowInvalidUtf8: true });
  expect(right).toContain(value);
  expect(validate(hex(digits), { encoding })?.code).toBe(
    value === right[0] ? undefined : "invalid-utf8",
  );
});

test("any bytes in a legacy encoding read alike in any chunks, with no error of the host's", () => {
  expect(validate([hex("22 A1 39"), hex("22")], { encoding: "gbk" }).code).toBe("invalid-utf8");
  const parts = "22 39 41 5C 80 81 8E 8F A1 B0 FE FF 1B 1B24 1B2442 1B2842 1B2849".split(" ");
  fc.assert(
    fc.property(
      fc.constantFrom("gbk", "big5", "euc-kr", "euc-jp", "shift_jis", "iso-2022-jp"),
      fc.array(fc.constantFrom(...parts)),
      fc.constantFrom([1], [2], [3, 1]),
      fc.boolean(),
      (encoding, content, sizes, allowInvalidUtf8) => {
        const bytes = hex(`22${content.join("")}22`);
        const options = { encoding, allowInvalidUtf8 };
        expect(trace(new Decoder(chunked(bytes, sizes), options))).toEqual(
          trace(new Decoder(bytes, options)),
        );
      },
    ),
    cases(2000),
  );
});

test("a lone surrogate in a text chunk does not excuse an encoded one in bytes", () => {
  const pieces = fc.constantFrom(
    { chunks: ['"\ud800" '], value: "\ud800" },
    { chunks: ['"\ud800', hex("22")], value: "\ud800" },
    { chunks: [hex("22 ED 9F BF 22")], value: "\ud7ff" },
    { chunks: [hex("22 ED A0 80 22")] },
    { chunks: [hex("22 ED"), hex("B0 80 22")] },
    { chunks: [hex("22 ED A0 80"), '\udc00"'] },
    { chunks: ['"\ud800', hex("ED B0 80 22")] },
  );
  fc.assert(
    fc.property(fc.array(pieces), fc.boolean(), (strings, pushFirst) => {
      const decoder = new StreamDecoder({ multipleValues: true, allowLoneSurrogates: true });
      const chunks = strings.flatMap((string) => string.chunks);
      if (pushFirst) for (const chunk of chunks.splice(0)) decoder.push(chunk);
      const steps = trace(decoder, pushing(decoder, chunks));
      const expected = [...strings.map(({ value }) => value ?? "invalid-utf8"), undefined];
      expected.length = expected.indexOf("invalid-utf8") + 1 || expected.length;
      expect(steps.map((step) => step.code ?? step.value)).toEqual(expected);
    }),
  );
});

test("a chunk may be reused even when half a surrogate pair waits before it", () => {
  const decoder = new StreamDecoder({ allowLoneSurrogates: true });
  decoder.push('"\ud800');
  decoder.read();
  const chunk = utf8('a"');
  decoder.push(chunk);
  chunk.fill(0);
  expect(decoder.read().parsedString()).toBe("\ud800a");
});

test("half a unit at the end is not dropped", () => {
  expect(validate(hex("31 00 20")).code).toBe("invalid-utf8");
});

test("nor does it change the meaning of the bytes that came before it", async () => {
  const options = { allowInvalidUtf8: true, allowLoneSurrogates: true };
  const pieces = fc.constantFrom(
    { chunk: hex("ED A0 80"), text: "\ufffd\ufffd\ufffd" },
    { chunk: hex("ED B0"), text: "\ufffd\ufffd" },
    { chunk: "\udc00", text: "\udc00" },
    { chunk: "\ud800.", text: "\ud800." },
    { chunk: "a".repeat(5000), text: "a".repeat(5000) },
    { chunk: '","', text: '","' },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(pieces), async (list) => {
      const chunks = ['["', ...list.map(({ chunk }) => chunk), '"]'];
      const whole = `["${list.map(({ text }) => text).join("")}"]`;
      const expected = JSON.parse(whole);
      expect(await parseStream(chunks, options)).toEqual(expected);
      const partial = new PartialValue(options);
      for (const chunk of chunks) partial.push(chunk);
      expect(partial.end()).toEqual(expected);
      for (const source of [readRecords(chunks, options), select(chunks, [""], options)]) {
        expect(readValue((await source.next()).value.decoder)).toEqual(expected);
      }
      // Tokens are asked only at the end, since they must not change either.
      const pushed = new StreamDecoder(options);
      const read = pushing(pushed, chunks);
      const tokens = tokensOf(new Decoder(whole, options));
      const seen = (token) => [token.rawString(), token.position()];
      expect(tokens.map(() => read()).map(seen)).toEqual(tokens.map(seen));
    }),
    cases(100),
  );
});

test("a chunk may be an ArrayBuffer, which its owner may then reuse", () => {
  const buffers = () => ["[1", "", '2,"é"]'].map((part) => utf8(part).buffer);
  expect(parse(buffers())).toEqual([12, "é"]);
  const decoder = new StreamDecoder();
  for (const buffer of buffers()) {
    decoder.push(buffer);
    new Uint8Array(buffer).fill(0);
  }
  expect(readValue(decoder.extract())).toEqual([12, "é"]);
});

test("a lone surrogate in text or UTF-16 is an error, or kept on request", () => {
  for (const input of ['{"\ud800":"é\udc00"}', encodeAs('{"\ud800":"é\udc00"}', "utf-16be")]) {
    expect(validate(input, { allowInvalidUtf8: true })).toMatchObject({
      code: "lone-surrogate",
      offset: 2,
    });
    expect(parse(input, { allowLoneSurrogates: true })).toEqual({ "\ud800": "é\udc00" });
  }
  expect(validate(hex("22 ED A0 80 22"), { allowLoneSurrogates: true }).code).toBe("invalid-utf8");
});

test("bytes and text can follow each other, but not inside a character", () => {
  const read = (...chunks) => {
    const decoder = new StreamDecoder();
    return trace(decoder, pushing(decoder, chunks))[0];
  };
  expect(read(utf8('"'), "é", utf8('é"')).value).toBe("éé");
  expect(read('"\ud83e', utf8('a"')).code).toBe("lone-surrogate");
  expect(read(hex("EF"), '"a"').code).toBe("invalid-utf8");
});

test("ill-formed UTF-8 is refused or replaced just where TextDecoder does so", () => {
  const bytes = fc.array(
    fc.constantFrom(
      0x61,
      0x80,
      0x8f,
      0x90,
      0x9f,
      0xa0,
      0xbf,
      0xc0,
      0xc2,
      0xe0,
      0xe1,
      0xed,
      0xf0,
      0xf4,
      0xf5,
    ),
  );
  fc.assert(
    fc.property(bytes, (content) => {
      const input = Uint8Array.of(0x22, ...content, 0x22);
      const expected = new TextDecoder().decode(input);
      expect(validate(input) !== undefined).toBe(expected.includes("\ufffd"));
      const [string, end] = trace(new Decoder(input, { allowInvalidUtf8: true }));
      expect([string.raw, end.column]).toEqual([expected, [...expected].length + 1]);
    }),
    cases(3000),
  );
});
