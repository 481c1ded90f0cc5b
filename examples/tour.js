// Tokens with their positions, an exact 64-bit id, and indented output.
import { readFileSync } from "node:fs";
import { Decoder, Encoder, Kind, kindName } from "pulljson";

const bytes = readFileSync(new URL("sample.json", import.meta.url));
const decoder = new Decoder(bytes, { filename: "sample.json" });
const encoder = new Encoder({ indent: 2 });
let id;

for (let token = decoder.read(); token.kind !== Kind.EOF; token = decoder.read()) {
  const { line, column } = token.position();
  console.log(`${line}:${column}\t${kindName(token.kind)}\t${token.rawString()}`);
  if (token.kind === Kind.Name && token.name() === "id") id = decoder.peek().int(64);
  encoder.writeToken(token);
}

console.log(`\nid: ${id} (JSON.parse gives ${JSON.parse(bytes.toString()).id})\n`);
console.log(encoder.toString());
