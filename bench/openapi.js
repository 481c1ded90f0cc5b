// What it costs to make the codecs of a large OpenAPI document, against one codec that reaches the same schemas.
// With no argument the document is generated. Others can be named: node bench/openapi.js stripe.json
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "../dist/codec.js";
import { fromOpenApi } from "../dist/schema.js";
import { machine, median, printTable, times } from "./measure.js";

const PROCESSES = 3;
const RESOURCES = 500;
const METHODS = ["get", "put", "post", "delete", "patch"];

/** Each resource has five operations, a part of its own, and references to two earlier resources. */
function generate() {
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const json = (schema) => ({ content: { "application/json": { schema } } });
  const object = (properties) => ({ type: "object", properties, required: ["id"] });
  const scalars = () => ({
    id: { type: "integer", format: "int64", readOnly: true },
    name: { type: "string", maxLength: 200 },
    note: { type: "string", nullable: true },
    state: { type: "string", enum: ["open", "closed"] },
    amount: { type: "number", minimum: 0 },
    isLive: { type: "boolean" },
    secret: { type: "string", writeOnly: true },
    tags: { type: "array", items: { type: "string" } },
  });
  const schemas = { Problem: object(scalars()) };
  const paths = {};
  for (let index = 0; index < RESOURCES; index++) {
    const name = `Resource${index}`;
    schemas[`Part${index}`] = object(scalars());
    schemas[name] = object({
      ...scalars(),
      parts: { type: "array", items: ref(`Part${index}`) },
      parent: { allOf: [ref(`Resource${Math.floor(index / 2)}`)], nullable: true },
      owner: ref(`Resource${Math.floor(index / 10)}`),
    });
    const answering = (schema) => ({
      responses: { 200: json(schema), default: { $ref: "#/components/responses/Problem" } },
    });
    const writing = () => ({ requestBody: json(ref(name)), ...answering(ref(name)) });
    paths[`/${index}`] = { get: answering({ type: "array", items: ref(name) }), post: writing() };
    paths[`/${index}/{id}`] = { get: answering(ref(name)), put: writing(), patch: writing() };
  }
  const responses = { Problem: json(ref("Problem")) };
  // A real document has been parsed, and so uses no object twice.
  return JSON.stringify({ openapi: "3.0.3", paths, components: { schemas, responses } });
}

/** The arguments that find each JSON body of a direction, and its schema. */
function bodiesOf({ paths, components }, direction) {
  const follow = (body) => (body?.$ref ? body.$ref.split("/").slice(2) : undefined);
  const resolved = (body) => follow(body)?.reduce((at, key) => at[key], components) ?? body;
  return Object.entries(paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).flatMap((method) => {
      const { requestBody, responses } = item[method];
      const given = direction === "request" ? [["", requestBody]] : Object.entries(responses);
      return given.flatMap(([status, body]) => {
        const schema = resolved(body)?.content?.["application/json"]?.schema;
        return schema ? [{ address: [method, path, status], schema }] : [];
      });
    }),
  );
}

/** Runs in a process of its own. */
function measure(file, direction, job, form) {
  const document = JSON.parse(file ? readFileSync(file, "utf8") : generate());
  const bodies = bodiesOf(document, direction);
  const properties = { ...[...new Set(bodies.map(({ schema }) => schema))] };
  document.components.schemas.Everything = { type: "object", properties };
  const finish = form === "compiled" ? compile : (codec) => codec;
  const asked = job === "first" ? bodies.slice(0, 1) : bodies;
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const start = performance.now();
  const api = fromOpenApi(document);
  const codecs =
    job === "one"
      ? [finish(api.schema("Everything", direction))]
      : asked.map(({ address }) => finish(api[direction](...address)));
  const ms = performance.now() - start;
  globalThis.gc();
  const mb = (process.memoryUsage().heapUsed - before) / 1e6;
  // The API is used here so that it is still alive when memory is measured.
  return { ms, mb, count: api && codecs.length };
}

function run(...job) {
  const command = ["--expose-gc", fileURLToPath(import.meta.url), "--measure", ...job];
  const all = Array.from({ length: PROCESSES }, () =>
    JSON.parse(execFileSync(process.execPath, command)),
  );
  const middle = (key) => median(all.map((it) => it[key]));
  return { ms: middle("ms"), mb: middle("mb"), count: all[0].count };
}

const given = process.argv.slice(2);
if (given[0] === "--measure") {
  console.log(JSON.stringify(measure(...given.slice(1))));
} else {
  console.log(machine());
  const shown = ({ ms, mb }) => `${ms.toFixed(0)} ms, ${mb.toFixed(1)} MB`;
  for (const file of given.length > 0 ? given : [""]) {
    const rows = ["request", "response"].flatMap((direction) =>
      ["plain", "compiled"].map((form) => {
        const [first, all, one] = ["first", "all", "one"].map((job) =>
          run(file, direction, job, form),
        );
        const ratios = [all.ms / one.ms, all.mb / one.mb].map(times);
        return [`${all.count} ${direction}s, ${form}`, ...[first, all, one].map(shown), ...ratios];
      }),
    );
    const header = ["", "the first", "all", "one codec", "time, all over one", "memory"];
    printTable(basename(file) || "A generated document", header, rows);
  }
}
