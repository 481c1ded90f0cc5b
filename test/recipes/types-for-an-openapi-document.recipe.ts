import { writeFileSync } from "node:fs";
import { inspect } from "node:util";
import { fromOpenApi } from "pulljson/schema";
import { expect, test } from "vitest";
import { typeCheck } from "../support/doc-blocks.js";
import { SHOP } from "./shop.js";

const TEXT = `{
  "small": 1, "unsigned": 1, "number": 1, "text": "1", "list": [1], "nullable": null, "referred": null, "free": {"a": 1}
}`;

test("the types are true of what the codec reads", () => {
  const value = fromOpenApi(SHOP).response("get", "/spellings", 200).decode(TEXT);
  expect(value).toMatchObject({ small: 1, unsigned: 1n, text: "1", referred: null });
  const program = `
    import { fromOpenApi } from "pulljson/schema";
    import type { paths } from "./shop.js";
    const api = fromOpenApi<paths>({});
    api.response("get", "/spellings", 200).encode(${inspect(value)});
    // @ts-expect-error: a 64-bit integer is no number
    api.response("get", "/spellings", 200).encode({ referred: 1 });
    // @ts-expect-error: a response has no writeOnly member
    api.response("post", "/orders", 201).decode("").card;`;
  writeFileSync("generated/recipes/true-types.ts", program);
  expect(typeCheck(["generated/recipes/true-types.ts"])).toEqual(["", 0]);
});
