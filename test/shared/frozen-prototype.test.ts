import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("trees and ProtoJSON take any name when Object.prototype is frozen", () => {
  const json = '{"constructor":1,"toString":2}';
  const message = `{"isPrototypeOf":true,"counts":${json},"data":${json}}`;
  const script = `
    import { fromJson, toJson } from "pulljson/protojson";
    import { parseTree } from "pulljson/tree";
    import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
    import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
    import { readFileSync } from "node:fs";
    const files = fromBinary(FileDescriptorSetSchema, readFileSync(0));
    const schema = createFileRegistry(files).getMessage("sample.Inherited");
    Object.freeze(Object.prototype);
    const tree = parseTree('${json}');
    const written = Buffer.from(toJson(schema, fromJson(schema, '${message}')));
    console.log(JSON.stringify(tree.toValue()), JSON.stringify(tree), String(written));`;
  const buf = "node_modules/@bufbuild/buf/bin/buf build test/protojson/proto -o -".split(" ");
  const input = execFileSync(process.execPath, buf);
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { input });
  expect(String(output)).toBe(`${json} ${json} ${message}\n`);
});
