import { generateText, stepCountIs } from "ai";
import { MockLanguageModelV3 } from "ai/test";
import Ajv from "ajv";
import * as c from "pulljson/codec";
import { toStandardSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { refund } from "../../generated/recipes/a-tool-for-a-language-model.js";

/** Has a mock model call the tool with this text, and returns the request that the model gets next. */
async function requestAfter(input, tool = refund) {
  const model = new MockLanguageModelV3({
    doGenerate: async () => ({
      content: [{ type: "tool-call", toolCallId: "1", toolName: "refund", input }],
      finishReason: { unified: "tool-calls" },
      usage: { inputTokens: {}, outputTokens: {} },
      warnings: [],
    }),
  });
  await generateText({
    model,
    tools: { refund: tool },
    prompt: "Refund it",
    stopWhen: stepCountIs(2),
  });
  return model.doGenerateCalls[1];
}

const outputIn = ({ prompt }) => prompt.at(-1).content[0].output;
const GOOD = '{"order": "9007199254740993", "cause": "late"}';

test("the model is shown the codec's schema", async () => {
  const [{ inputSchema }] = (await requestAfter(GOOD)).tools;
  expect(inputSchema).toMatchObject({
    type: "object",
    required: ["order", "cause"],
    properties: {
      order: { type: "string", pattern: "^[0-9]{1,19}$", description: "The order's id" },
      cause: { enum: ["damaged", "late"] },
    },
  });
});

const Payment = c.tagged("by", { card: c.object({ number: c.string() }), cash: c.object({}) });
const CARD = { by: "card", number: "1" };

test.each([
  ["a tagged", Payment, CARD],
  ["a tagged in a field", c.object({ payment: c.nullable(Payment) }), { payment: CARD }],
  ["a firstOf", c.firstOf([c.object({ a: c.int() }), c.object({ b: c.int() })]), { b: 1 }],
  [
    "a fallback",
    c.tagged(
      "by",
      { cash: c.object({}) },
      { fallback: c.object({ by: c.string(), number: c.string() }) },
    ),
    CARD,
  ],
])(
  "the schema that the model is shown for %s accepts what the codec does",
  async (_, codec, value) => {
    const tool = { inputSchema: toStandardSchema(codec), execute: async () => "done" };
    const request = await requestAfter(JSON.stringify(value), tool);
    const [{ inputSchema }] = request.tools;
    const isValid = new Ajv().compile(inputSchema);
    expect([inputSchema.type, isValid(value), isValid({})]).toEqual(["object", true, false]);
    expect(outputIn(request)).toEqual({ type: "text", value: "done" });
  },
);

test("the tool gets the exact id", async () => {
  const value = "Refunded order 9007199254740993, which was late";
  expect(outputIn(await requestAfter(GOOD))).toEqual({ type: "text", value });
});

test("the conversation can be sent to a provider as JSON", async () => {
  expect(JSON.stringify((await requestAfter(GOOD)).prompt)).toContain('"order":"9007199254740993"');
});

test("an int64 would put a bigint into the conversation, as the page warns", async () => {
  const inputSchema = toStandardSchema(c.object({ order: c.int64() }));
  const { prompt } = await requestAfter(GOOD, { ...refund, inputSchema });
  expect(() => JSON.stringify(prompt)).toThrow(/BigInt/);
});

test("the model is told every problem with its arguments", async () => {
  const request = await requestAfter('{"order": 9007199254740993, "cause": "lost"}');
  const value = expect.stringMatching(/expected string.*damaged/s);
  expect(outputIn(request)).toEqual({ type: "error-text", value });
});
