import { JsonError, Kind } from "pulljson";

export const utf8 = (text) => new TextEncoder().encode(text);
export const text = (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
export const hex = (digits) => new Uint8Array(Buffer.from(digits.replaceAll(" ", ""), "hex"));

export function valueOfToken(token) {
  if (token.kind === Kind.Name) return token.name();
  if (token.kind === Kind.String) return token.parsedString();
  return token.kind === Kind.Bool ? token.bool() : token.float();
}

/** Every token before EOF. */
export function tokensOf(decoder) {
  const tokens = [];
  for (let token = decoder.read(); token.kind !== Kind.EOF; token = decoder.read()) {
    tokens.push(token);
  }
  return tokens;
}

export const rawsOf = (decoder) => tokensOf(decoder).map((token) => token.rawString());

/** What `action` throws. It must throw. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** `{ value }` or `{ error }`. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

export function summarizeError(error) {
  if (!(error instanceof JsonError)) throw error;
  const { code, offset, line, column, pointer, message } = error;
  return { code, offset, line, column, pointer, message };
}

/** All that can be seen of a token just read, and of its decoder. */
export function summarize(token, decoder) {
  const { kind, pos, end } = token;
  const place = `${decoder.depth} ${decoder.offset} ${decoder.pointer()}`;
  return {
    kind,
    pos,
    end,
    ...token.position(),
    raw: token.rawString(),
    value: valueOfToken(token),
    place,
  };
}

/** All that can be seen while reading to EOF or the first error. */
export function trace(decoder, read = () => decoder.read()) {
  const steps = [];
  try {
    do steps.push(summarize(read(), decoder));
    while (steps.at(-1).kind !== Kind.EOF);
  } catch (error) {
    steps.push(summarizeError(error));
  }
  return steps;
}

/** Cuts bytes into chunks of these sizes in turn, reusing one buffer and spoiling it in between. */
export function* chunked(bytes, sizes) {
  const usable = sizes.some((size) => size > 0) ? sizes : [...sizes, 1];
  const buffer = new Uint8Array(Math.max(...usable) + 3).subarray(3);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const part = bytes.subarray(at, at + usable[turn % usable.length]);
    buffer.set(part);
    yield buffer.subarray(0, part.length);
    buffer.fill(0x7b);
    at += part.length;
  }
}

/** A read function for a StreamDecoder that pushes the next chunk whenever `method` runs dry. */
export function pushing(decoder, chunks) {
  const rest = chunks[Symbol.iterator]();
  return (method = "read", ...args) => {
    for (;;) {
      const result = decoder[method](...args);
      if (result !== undefined && result !== false) return result;
      const { done, value } = rest.next();
      if (done) decoder.end();
      else decoder.push(value);
    }
  };
}

/** A source that tells whether it was released. */
export function watched(chunks) {
  const source = {
    pulled: 0,
    released: false,
    *[Symbol.iterator]() {
      try {
        for (const chunk of chunks) {
          source.pulled++;
          yield typeof chunk === "string" ? utf8(chunk) : chunk;
        }
      } finally {
        source.released = true;
      }
    },
  };
  return source;
}

export function* endless(first, repeated) {
  yield utf8(first);
  for (const chunk = utf8(repeated); ; ) yield chunk;
}

export function encodeAs(string, encoding) {
  if (encoding === "utf-8") return utf8(string);
  let bytes = Buffer.from(string, "utf16le");
  if (encoding === "utf-16be") return bytes.swap16();
  if (encoding === "utf-16le") return bytes;
  bytes = Buffer.from(Uint32Array.from([...string], (char) => char.codePointAt(0)).buffer);
  return encoding === "utf-32be" ? bytes.swap32() : bytes;
}
