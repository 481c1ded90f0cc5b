// Finding the schemas of an OpenAPI document: those that have a name, and those of its operations' bodies.

import { didYouMean } from "../../codec/internal.js";
import { describe, printable, wrongArgument, wrongCall } from "../../core/arguments.js";
import type { Members } from "../../shared/members.js";
import type { Documents } from "../from/documents/documents.js";
import { type Place, schemaError } from "../from/documents/places.js";
import {
  asString,
  dereferenced,
  elementsAt,
  malformed,
  memberAt,
  namesIn,
  objectAt,
  withReferred,
} from "./objects.js";

/** The methods that are members of a path. Any other is among its `additionalOperations`. */
const METHODS = /^(get|put|post|delete|options|head|patch|trace|query)$/;

/** The media types that may be JSON, the best first. */
const JSON_TYPES = [
  /^application\/json$/i,
  /^\s*application\/json\s*(;|$)/i,
  /^[^;]+\+json\s*(;|$)/i,
  /^\s*application\/\*\s*(;|$)/i,
  /^\s*\*\/\*\s*(;|$)/,
];

/** Each method gives the place of a schema, or `undefined` if there is no JSON body. */
export class Bodies {
  private readonly top: Place;
  private readonly isSwagger: boolean;

  constructor(private readonly documents: Documents) {
    this.top = documents.top;
    const openapi = memberAt(this.top, "openapi");
    const version = openapi ?? memberAt(this.top, "swagger");
    if (!version) throw schemaError('the document has neither "openapi" nor "swagger"', this.top);
    this.isSwagger = !openapi;
    const known = openapi ? /^3\.\d+(\.|$)/ : /^2\.0$/;
    if (typeof version.value !== "string" || !known.test(version.value))
      throw malformed(version, openapi ? 'a string such as "3.1.0"' : 'the string "2.0"');
    const self = memberAt(this.top, "$self");
    if (self) asString(self);
  }

  named(name: string): Place {
    if (typeof name !== "string") throw wrongArgument("name", "a string", name);
    const schemas = this.isSwagger
      ? objectAt(this.top, "definitions")
      : objectAt(objectAt(this.top, "components"), "schemas");
    const schema = memberAt(schemas, name);
    if (schema) return schema;
    const hint = didYouMean(name, namesIn(schemas));
    throw wrongCall(`the document has no schema ${describe(name)}${hint}`);
  }

  request(method: string, path: string): Place | undefined {
    const { operation, item } = this.find(method, path);
    if (this.isSwagger) {
      if (!this.swaggerHasJson(operation, "consumes")) return undefined;
      return this.bodyParameter([operation, ...withReferred(this.documents, item)]);
    }
    const body = memberAt(operation, "requestBody");
    return body && this.contentSchema(dereferenced(this.documents, body));
  }

  response(method: string, path: string, status: number | string): Place | undefined {
    const { operation } = this.find(method, path);
    if (typeof status !== "string" && !Number.isInteger(status))
      throw wrongArgument("status", "an integer or a string", status);
    const given = responseFor(objectAt(operation, "responses"), String(status));
    if (!given) return undefined;
    const response = dereferenced(this.documents, given);
    if (!this.isSwagger) return this.contentSchema(response);
    const schema = memberAt(response, "schema");
    if (!schema || !this.swaggerHasJson(operation, "produces")) return undefined;
    return Object(schema.value).type === "file" ? undefined : schema;
  }

  private find(method: string, path: string): { operation: Place; item: Place } {
    if (typeof method !== "string") throw wrongArgument("method", "a string", method);
    if (typeof path !== "string") throw wrongArgument("path", "a string", path);
    const paths = objectAt(this.top, "paths");
    const item = path.startsWith("x-") ? undefined : memberAt(paths, path);
    const shown = `"${printable(path, 200)}"`;
    if (!item)
      throw wrongCall(`the document has no path ${shown}${didYouMean(path, namesIn(paths))}`);
    // A path may have operations of its own beside its `$ref`.
    for (const place of withReferred(this.documents, item)) {
      const operation = operationIn(place, method);
      if (operation) return { operation, item };
    }
    throw wrongCall(`the path ${shown} has no method ${describe(method)}`);
  }

  private contentSchema(body: Place): Place | undefined {
    const content = objectAt(body, "content");
    const type = jsonType(namesIn(content));
    const given = type === undefined ? type : memberAt(content, type);
    if (!given) return undefined;
    const media = dereferenced(this.documents, given);
    // With no schema, the body may be any JSON.
    return memberAt(media, "schema") ?? { ...media, value: true };
  }

  /** An operation's list of media types replaces the document's. Where there is none, JSON is meant. */
  private swaggerHasJson(operation: Place, key: "consumes" | "produces"): boolean {
    const types = elementsAt(operation, key) ?? elementsAt(this.top, key) ?? [];
    return types.length === 0 || jsonType(types.map(asString)) !== undefined;
  }

  /** The schema of the first parameter that is in the body. */
  private bodyParameter(owners: Place[]): Place | undefined {
    // A parameter that cannot be read, such as one in another file, matters only if it may be the body.
    const faults: unknown[] = [];
    for (const owner of owners) {
      for (const given of elementsAt(owner, "parameters") ?? []) {
        let parameter: Place;
        try {
          parameter = dereferenced(this.documents, given);
        } catch (fault) {
          faults.push(fault);
          continue;
        }
        if ((parameter.value as Members).in !== "body") continue;
        const schema = memberAt(parameter, "schema");
        if (schema) return schema;
        throw schemaError('a parameter in the body must have a "schema"', parameter);
      }
      if (faults.length > 0) throw faults[0];
    }
    return undefined;
  }
}

function operationIn(item: Place, method: string): Place | undefined {
  const lower = method.toLowerCase();
  if (METHODS.test(lower)) return objectAt(item, lower);
  const others = objectAt(item, "additionalOperations");
  return objectAt(others, nameInAnyCase(others, method));
}

function responseFor(responses: Place | undefined, status: string): Place | undefined {
  const range = /^\d\d\d$/.test(status) ? [`${status[0]}XX`] : [];
  const keys = status.startsWith("x-") ? [] : [status, ...range];
  return [...keys, "default"]
    .map((key) => memberAt(responses, nameInAnyCase(responses, key)))
    .find(Boolean);
}

/** The name as an object spells it. */
function nameInAnyCase(place: Place | undefined, name: string): string {
  const names = namesIn(place);
  if (names.includes(name)) return name;
  return names.find((it) => it.toLowerCase() === name.toLowerCase()) ?? name;
}

function jsonType(types: string[]): string | undefined {
  return JSON_TYPES.map((pattern) => types.find((type) => pattern.test(type))).find(Boolean);
}
