// Compiled, not run: standard-schema.test.ts requires that it has no type errors.
import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import type { JsonValue } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toStandardSchema } from "pulljson/schema";

type User = { id: bigint };
const User = toStandardSchema(c.object({ id: c.int64() }));

export const all: c.Codec<User> &
  StandardSchemaV1<unknown, User> &
  StandardJSONSchemaV1<unknown, User> = User;
export const output: StandardSchemaV1.InferOutput<typeof User> = { id: 1n };
// @ts-expect-error: the output is not `any`
export const wrong: StandardSchemaV1.InferOutput<typeof User> = { id: 1 };
export const input: StandardSchemaV1.InferInput<typeof User> = "anything";

export const mapped: c.Codec<number>[] = [c.int()].map(toStandardSchema);

export const value: JsonValue = fromJsonSchema(true).decode("1");
// @ts-expect-error: nor is the default type
export const text: string = fromJsonSchema(true).decode("1");
export const claimed: User = fromJsonSchema<User>({}, { formats: { at: c.date() } }).decode("{}");
