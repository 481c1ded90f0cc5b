// The messages of an array of any size, one at a time, from a file or an HTTP response.
import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import { readMessage } from "pulljson/protojson";
import { type Source, select } from "pulljson/stream";

export async function* readMessages<D extends DescMessage>(
  schema: D,
  source: Source,
): AsyncGenerator<MessageShape<D>> {
  for await (const { decoder } of select(source, ["*"])) yield readMessage(schema, decoder);
}
