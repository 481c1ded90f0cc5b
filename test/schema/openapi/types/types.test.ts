import { copyFileSync, writeFileSync } from "node:fs";
import { inspect } from "node:util";
import { tryDecode } from "pulljson/codec";
import { fromOpenApi } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { makeEmptyFolder, typeCheck } from "../../../support/doc-blocks.js";
import { generateTypes } from "./generate.js";
import { SHOP } from "./shop.js";

const HEADER = `
  import { fromOpenApi } from "pulljson/schema";
  import type { components, paths } from "./shop.js";
  const api = fromOpenApi<paths>({});`;

/** Makes a folder with the types of a document, and a program that has them as `api`. */
async function project(name, document, lines, options) {
  const folder = `generated/openapi-types/${name}`;
  makeEmptyFolder(folder);
  writeFileSync(`${folder}/shop.d.ts`, await generateTypes(document, options));
  writeFileSync(`${folder}/program.ts`, [HEADER, ...lines].join("\n"));
  return folder;
}

const USER = '{"id": 9007199254740993, "name": "a", "password": "b", "seen": null}';
const TEAM = `{
  "lead": ${USER}, "founder": ${USER}, "pair": [${USER}, 1], "byRole": {"a": ${USER}},
  "teams": [{"lead": null, "teams": [{"lead": ${USER}, "teams": []}]}]
}`;

/** The text that a codec takes, among the constants of the document. */
function constantOf(codec) {
  const texts = JSON.stringify(SHOP).match(/(?<="const":)"[^"]*"/g);
  return texts.find((text) => !tryDecode(codec, text).errors);
}

/** Lines that compile only if what each codec really reads has the type that is promised for it. */
function linesOfRealValues() {
  const api = fromOpenApi(SHOP);
  const statuses = [200, "201", 204, "2xx", 404, 500, 2000, "default"];
  return [
    [["request", "post", "/users"], USER],
    [["response", "post", "/users", 201], USER],
    [["request", "put", "/teams/{id}"], TEAM],
    [["response", "put", "/teams/{id}", 200], TEAM],
    ...statuses.map((status) => [["response", "get", "/statuses", status]]),
    ...Object.keys(SHOP.paths["/media"].get.responses).map((status) => [
      ["response", "get", "/media", status],
    ]),
  ].map(([[side, ...args], text]) => {
    const call = `api.${side}(...(${JSON.stringify(args)} as const))`;
    const codec = api[side](...args);
    if (!codec) return `${call} satisfies undefined;`;
    return `${call}.encode(${inspect(codec.decode(text ?? constantOf(codec)), { depth: null })});`;
  });
}

/** A document with more operations than GitHub's. Its schemas reach each other in rings of 50, as Stripe's do. */
function largeDocument(count) {
  const ref = (at) => ({ $ref: `#/components/schemas/S${at}` });
  const json = (at) => ({ description: "", content: { "application/json": { schema: ref(at) } } });
  const each = (length, entry) => Object.fromEntries(Array.from({ length }, (_, at) => entry(at)));
  const inRing = (at, step) => ref(at - (at % 50) + ((at + step) % 50));
  const schema = (at) => ({
    type: "object",
    required: ["id", "next"],
    properties: {
      ...each(20, (member) => [`m${member}`, { type: "string" }]),
      id: { type: "integer", format: "int64", readOnly: true },
      next: { anyOf: [{ type: "string" }, inRing(at, 1)] },
      others: { type: "array", items: inRing(at, 7) },
    },
  });
  const item = (at) => ({
    get: { responses: { 200: json(at), default: json(0) } },
    put: { requestBody: json(at), responses: { "2XX": json(at) } },
  });
  return {
    openapi: "3.0.3",
    info: SHOP.info,
    paths: each(count, (at) => [`/things/${at}/{id}`, item(at)]),
    components: { schemas: each(count, (at) => [`S${at}`, schema(at)]) },
  };
}

describe("with the types that openapi-typescript generates", { tags: "slow" }, () => {
  test("bodies are typed exactly, and the types are true of the values", async () => {
    const folder = await project("shop", SHOP, linesOfRealValues());
    copyFileSync(`${import.meta.dirname}/use.ts`, `${folder}/use.ts`);
    expect(typeCheck([`${folder}/use.ts`, `${folder}/program.ts`])).toEqual(["", 0]);
  });

  test("immutable types stay read-only", async () => {
    const lines = [
      'const users = api.response("get", "/users", 200).decode("");',
      "users[0].id satisfies bigint;",
      "// @ts-expect-error\nusers.pop();",
      '// @ts-expect-error\nusers[0].name = "";',
    ];
    const folder = await project("immutable", SHOP, lines, { immutable: true });
    expect(typeCheck([`${folder}/program.ts`])).toEqual(["", 0]);
  });

  test("the compiler does not give up on a large document", async () => {
    const lines = Array.from({ length: 200 }, (_, at) => {
      const path = `"/things/${at * 5}/{id}"`;
      return `
        api.request("PUT", ${path}).encode({ next: { next: "" } });
        api.response("put", ${path}, 201).encode(api.response("get", ${path}, 200).decode(""));
        api.response("get", ${path}, 500).decode("").others?.[0].id satisfies bigint | undefined;
        // @ts-expect-error
        api.request("put", ${path}).decode("").id;`;
    });
    const folder = await project("large", largeDocument(1000), lines);
    expect(typeCheck([`${folder}/program.ts`])).toEqual(["", 0]);
  });
});
