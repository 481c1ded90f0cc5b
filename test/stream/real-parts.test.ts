import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { JsonError } from "pulljson";
import { select } from "pulljson/stream";
import { expect, onTestFinished, test } from "vitest";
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

async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return (await fetch(`http://127.0.0.1:${server.address().port}`)).body;
}

test("a file, as bytes and as text", async () => {
  const path = temporaryFile("events.json", json);
  expect(await countEvents(createReadStream(path))).toBe(COUNT);
  expect(await countEvents(createReadStream(path, "utf8"))).toBe(COUNT);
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

// Reachability is counted after a full collection, so these do not depend on timing.
test.each([
  ["skipped data", '"none"', "parsedString"],
  ["kept strings", '"*.id"', "parsedString"],
  ["kept spellings", '"*.id"', "rawString"],
])("%s pin no chunks", (_, path, accessor) => {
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
