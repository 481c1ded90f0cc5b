import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { Agent, createServer, request } from "node:http";
import * as http2 from "node:http2";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { JsonError, readValue } from "pulljson";
import {
  AsyncDecoder,
  encodeStream,
  PartialValue,
  parseStream,
  readRecords,
  select,
  stringifyStream,
} from "pulljson/stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { readEvent } from "../../examples/typed-codec.js";
import { runScript, temporaryFile } from "../support/files.js";

const COUNT = 5000;
const record = (index) =>
  `{"id":${2n ** 60n + BigInt(index)},"at":"2024-01-01T00:00:00Z","details":"é語🦊"}`;
const json = `[${Array.from({ length: COUNT }, (_, index) => record(index)).join(",\n")}]`;

async function countEvents(source, pause) {
  let count = 0;
  for await (const { decoder } of select(source, ["*"])) {
    expect(readEvent(decoder).id).toBe(2n ** 60n + BigInt(count++));
    if (pause && count % 500 === 0) await sleep(pause);
  }
  return count;
}

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const serve = async (handler) => (await fetch(await listen(handler))).body;

test("a file, as bytes and as text", async () => {
  const path = temporaryFile("events.json", json);
  expect(await countEvents(createReadStream(path))).toBe(COUNT);
  expect(await countEvents(createReadStream(path, "utf8"))).toBe(COUNT);
});

test("a file handle's web stream, whose chunks may be ArrayBuffers", async () => {
  const file = await open(temporaryFile("events.json", json));
  onTestFinished(() => file.close());
  expect(await countEvents(file.readableWebStream())).toBe(COUNT);
});

test("every reader takes ArrayBuffers as chunks", async () => {
  const chunks = ["[1,", "2]\n"].map((part) => new TextEncoder().encode(part).buffer);
  const partial = new PartialValue();
  const values = [
    await parseStream(ReadableStream.from(chunks)),
    readValue(await new AsyncDecoder(chunks).extract()),
    readValue((await readRecords(chunks).next()).value.decoder),
    chunks.map((chunk) => partial.push(chunk))[1],
  ];
  expect(values).toEqual(Array(4).fill([1, 2]));
});

test("gzip", async () => {
  const path = temporaryFile("events.json.gz", gzipSync(json));
  expect(await countEvents(createReadStream(path).pipe(createGunzip()))).toBe(COUNT);
});

test("a child's pipe", async () => {
  const child = spawn(process.execPath, ["-e", "process.stdin.pipe(process.stdout)"]);
  child.stdin.end(json);
  expect(await countEvents(child.stdout)).toBe(COUNT);
});

test("fetch, with a slow consumer", async () => {
  expect(await countEvents(await serve((_, response) => response.end(json)), 10)).toBe(COUNT);
});

test("fetch, with the connection cut mid-body", async () => {
  const body = await serve((_, response) =>
    response.write(json.slice(0, 9999), () => response.destroy()),
  );
  const error = await countEvents(body).catch((failure) => failure);
  expect(error).toBeInstanceOf(Error);
  expect(error).not.toBeInstanceOf(JsonError);
});

test("break closes the connection", async () => {
  let closed: Promise<unknown>;
  const body = await serve((_, response) => {
    closed = once(response, "close");
    response.write("[1,");
  });
  for await (const _match of select(body, ["*"])) break;
  await expect(closed).resolves.toEqual([]);
});

test("a file that fails to open after its release is only a rejection", async () => {
  const missing = `${temporaryFile("a", "")}.none`;
  for (const start of [
    (file) => select(file, ["*"], { signal: AbortSignal.abort() }),
    (file) => encodeStream(file, { signal: AbortSignal.abort() }),
  ]) {
    const file = createReadStream(missing);
    await expect(start(file).next()).rejects.toMatchObject({ name: "AbortError" });
    await vi.waitUntil(() => file.closed);
  }
});

test("a file that fails to open before the first read fails that read", async () => {
  const file = createReadStream(`${temporaryFile("a", "")}.none`);
  const matches = select(file, ["*"]);
  await vi.waitUntil(() => file.closed);
  await expect(matches.next()).rejects.toMatchObject({ code: "ENOENT" });
});

test.each([
  ["an abort while waiting", (body) => drain(body, { signal: AbortSignal.timeout(20) })],
  ["an abort before the first read", (body) => drain(body, { signal: AbortSignal.abort() })],
  ["an error in the JSON", (body) => drain(body, { maxDepth: 0 })],
  ["a wrong argument", (body) => drain(body, { bogus: true })],
  ["a return before the first read", (body) => select(body, ["*"]).return()],
  [
    "a return while waiting",
    (body) => {
      const matches = select(body, ["none"]);
      return Promise.all([matches.next(), matches.return()]);
    },
  ],
])("after %s, a server can answer, and go on using the connection", async (_, leave) => {
  const sockets = new Set();
  const url = await listen(async (body, response) => {
    sockets.add(body.socket);
    if (body.method === "POST") await leave(body).catch(() => {});
    response.end(body.method);
  });
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const answerTo = async (sent) => text((await once(sent, "response"))[0]);
  const upload = request(url, { method: "POST", agent });
  upload.write("[1,");
  expect(await answerTo(upload)).toBe("POST");
  upload.end("1,".repeat(500_000));
  expect(await answerTo(request(url, { agent }).end())).toBe("GET");
  expect(sockets.size).toBe(1);
});

test.each(["stream", "request"])(
  "after bad JSON, an HTTP/2 server can answer its %s, and the upload ends",
  async (event) => {
    const server = http2.createServer().listen(0, "127.0.0.1");
    server.on(event, async (body, response) => {
      const { code } = await parseStream(body).catch((error) => error);
      if (event === "stream") body.respond({ ":status": 400 });
      (event === "stream" ? body : response).end(code);
    });
    await once(server, "listening");
    const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
    onTestFinished(() => {
      client.destroy();
      server.close();
    });
    const upload = client.request({ ":method": "POST" });
    upload.write("[1,,");
    expect(await text(upload.iterator({ destroyOnReturn: false }))).toBe("expected-value");
    upload.end("1,".repeat(500_000));
    await once(upload, "close");
    expect(upload.rstCode).toBe(http2.constants.NGHTTP2_NO_ERROR);
  },
);

async function drain(source, options) {
  for await (const _match of select(source, ["*"], options));
}

test("a client that leaves releases the stalled values of encodeStream", async () => {
  const rows = new Readable({ objectMode: true, read() {} });
  rows.push(1);
  const body = await serve((_, response) => {
    pipeline(Readable.from(encodeStream(rows)), response).catch(() => {});
  });
  await body.cancel();
  await vi.waitUntil(() => rows.destroyed);
  expect(rows.readableEnded).toBe(false);
});

/** Serves an envelope of rows of 1 kB, and tells how far their source has come. */
async function serveRows(total) {
  const source = { taken: 0, released: false };
  async function* rows() {
    try {
      for (; source.taken < total; source.taken++) {
        yield { id: 2n ** 60n + BigInt(source.taken), text: "é".repeat(500) };
      }
    } finally {
      source.released = true;
    }
  }
  const url = await listen((_, response) => {
    const body = stringifyStream({ total: sleep(1, total), rows: rows() });
    pipeline(body, response).catch(() => {});
  });
  return { url, source };
}

/** Waits until a source has started and then stopped giving rows. */
async function untilHeldBack(source) {
  for (let before = -1; source.taken === 0 || source.taken > before; await sleep(200)) {
    before = source.taken;
  }
}

test("stringifyStream reaches parseStream over HTTP, no faster than the client reads", {
  tags: "slow",
}, async () => {
  // This is several times what the buffers of a loopback connection hold.
  const total = 50_000;
  const { url, source } = await serveRows(total);
  const response = await fetch(url);
  await untilHeldBack(source);
  expect(source.taken).toBeLessThan(total / 2);
  const { rows, ...rest } = await parseStream(response);
  expect([rest, rows.length]).toEqual([{ total }, total]);
  expect(rows.every(({ id }, index) => id === 2n ** 60n + BigInt(index))).toBe(true);
});

test("a client that leaves early ends the endless rows of stringifyStream", async () => {
  const { url, source } = await serveRows(Number.MAX_SAFE_INTEGER);
  const response = await fetch(url);
  await untilHeldBack(source);
  expect(source.released).toBe(false);
  const reading = parseStream(response, { signal: AbortSignal.timeout(20) });
  await expect(reading).rejects.toMatchObject({ name: "TimeoutError" });
  await vi.waitUntil(() => source.released, 10_000);
});

// Reachability is counted after a full collection, so these do not depend on timing.
test.each([
  ["skipped data", '"none"', "parsedString"],
  ["kept strings", '"*.id"', "parsedString"],
  ["kept spellings", '"*.id"', "rawString"],
])("%s pin no chunks", { tags: "slow" }, (_, path, accessor) => {
  const script = `
    import { selectSync } from "pulljson/stream";
    const chunk = Buffer.from(JSON.stringify({ id: "k".repeat(20), rest: "x".repeat(20000) }) + ",");
    const kept = [];
    function* source() {
      yield Buffer.from("[");
      for (let count = 0; count < 10000; count++) yield chunk;
      gc(), gc();
      console.log(process.memoryUsage().heapUsed + process.memoryUsage().external);
      yield Buffer.from("0]");
    }
    for (const { decoder } of selectSync(source(), [${path}])) kept.push(decoder.read().${accessor}());`;
  expect(Number(runScript(script, ["--expose-gc"]))).toBeLessThan(40e6);
});
