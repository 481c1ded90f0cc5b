import Ajv7 from "ajv";
import Ajv2020 from "ajv/dist/2020.js";

const formats = { "date-time": /^\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d(\.\d+)?([Zz]|[+-]\d\d:\d\d)$/ };

/** One Ajv for each target of JSON Schema. */
export function ajvFor(options) {
  const all = { ownProperties: true, formats: { ...formats, int64: true }, ...options };
  return { "draft-2020-12": new Ajv2020(all), "draft-07": new Ajv7(all) };
}
