import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { planTrip } from "../../generated/recipes/a-tool-call-as-it-arrives.js";
import { serve } from "./serve.js";

const eventOf = (data) => `event: ${data.type}\r\ndata: ${JSON.stringify(data)}\r\n\r\n`;
const deltaOf = (delta) => eventOf({ type: "response.function_call_arguments.delta", delta });

/** Answers one request on loopback with a stream that the test writes. */
async function mockModel() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const asked = once(server, "request").then(async ([request, response]) => {
    response.writeHead(200, { "content-type": "text/event-stream" });
    return { body: await json(request), response };
  });
  return { url: `http://127.0.0.1:${server.address().port}`, asked };
}

test("the call is shown as it grows, before the rest is sent", async () => {
  const { url, asked } = await mockModel();
  const shown = [];
  const planned = planTrip(url, "Go", (trip) => shown.push(trip));
  const { response } = await asked;
  response.write(`: a comment\n\n${eventOf({ type: "response.output_text.delta", delta: "Hi" })}`);
  const customer = 9007199254740993n;
  const stop = { city: "Zürich", by: "rail", note: null };
  const steps = [
    [['{"customer":90071992'], {}],
    [['54740993,"stops":[{"city":"Zü'], { customer, stops: [{ city: "Zü" }] }],
    [["rich", '","by":"ra'], { customer, stops: [{ city: "Zürich" }] }],
    [['il","note":null}', "]}"], { customer, stops: [stop] }],
  ];
  for (const [deltas, expected] of steps) {
    for (const byte of Buffer.from(deltas.map(deltaOf).join(""))) response.write(Buffer.of(byte));
    await expect.poll(() => shown.at(-1)).toEqual(expected);
  }
  response.end(eventOf({ type: "response.completed" }));
  expect(await planned).toEqual({ customer, stops: [stop] });
  expect(shown).toEqual(steps.map(([, expected]) => expected));
});

test("the schema is closed and requires every member, and a refused value stops the model", async () => {
  const { url, asked } = await mockModel();
  const planned = planTrip(url, "Go", () => {});
  const { body, response } = await asked;
  const { parameters } = body.tools[0];
  for (const object of [parameters, parameters.properties.stops.items]) {
    const required = Object.keys(object.properties);
    expect(object).toMatchObject({ type: "object", additionalProperties: false, required });
  }
  const closed = once(response, "close");
  response.write(deltaOf('{"stops":[{"by":"boat"'));
  await expect(planned).rejects.toThrow('found "boat" (at /stops/0/by)');
  await closed;
});

test("a stream that is cut short, and a failed request, are errors", async () => {
  const cut = await serve(200, deltaOf('{"customer":1,'), "text/event-stream");
  await expect(planTrip(cut.url, "Go", () => {})).rejects.toMatchObject({ code: "unexpected-eof" });
  const failed = await serve(429, "slow down");
  await expect(planTrip(failed.url, "Go", () => {})).rejects.toThrow("429: slow down");
});
