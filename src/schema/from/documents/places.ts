// The places in one document: which draft holds at each, and what its references are relative to.

import { describe, printable, wrongCall } from "../../../core/arguments.js";
import { toPointer } from "../../../core/pointer.js";
import type { Members } from "../../../shared/members.js";
import {
  type Draft,
  draftOfDialect,
  draftOfOpenApi,
  ignoresRefSiblings,
  isStandardDialect,
} from "./drafts.js";
import { resolveUri, splitFragment } from "./uris.js";

export interface Document {
  /** The address that it was loaded by, which errors name. It is empty for the caller's own. */
  readonly name: string;
  /** The caller's target, if that overrides what the document says. */
  readonly chosen: Draft | undefined;
  /** By the value that has the `$id`, so that each is one object however it is reached. */
  readonly resources: Map<unknown, Resource>;
}

/** The top of a document, or a schema with an `$id`. It is what "#" means inside it. */
export interface Resource {
  readonly place: Place;
  /** The base of the references inside it. It may be relative, or empty. */
  readonly uri: string;
}

/** What a place inherits from the values around it. */
interface Surroundings {
  readonly document: Document;
  /** `undefined` if neither the caller nor the document names one. */
  target: Draft | undefined;
  /** If it lies in a dialect that is not supported, the error for using it as a schema. */
  fault: TypeError | undefined;
}

/** A value in a document. */
export interface Place extends Surroundings {
  readonly value: unknown;
  readonly parent: Place | undefined;
  readonly key: string;
  resource: Resource;
  /** The nearest place around it that has `$recursiveAnchor: true`. */
  recursiveAnchor?: Place | undefined;
}

/** The error for a schema that cannot be translated. `key` is the keyword at fault, if it lies in `place`. */
export function schemaError(reason: string, place: Place, key?: string): TypeError {
  const path = key === undefined ? [] : [key];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  const pointer = printable(toPointer(path.reverse()), 500);
  return wrongCall(`${reason} (at ${printable(place.document.name, 500)}#${pointer})`);
}

/** Whether its draft ignores all that stands beside its `$ref`. */
export function isOnlyRef({ value, target }: Place): boolean {
  return ignoresRefSiblings(target) && Object(value).$ref !== undefined;
}

/** The place of a value that lies in no other. `base` is its address, unless it has an `$id` or a `$self`. */
export function topPlace(value: unknown, base: string, around: Surroundings): Place {
  const { document, target, fault } = around;
  const place = { value, parent: undefined, key: "", document, target, fault } as Place;
  readDialect(place, "jsonSchemaDialect");
  const { target: before, fault: earlier } = place;
  readDialect(place, "$schema");
  // For the sake of editors, an OpenAPI document may name the schema that describes it. That is no dialect.
  if (place.fault && draftOfOpenApi(value))
    Object.assign(place, { target: before, fault: earlier });
  const address = selfOf(value) ?? idOf(place)[0];
  // A document that is loaded as "a/b.json", and calls itself that, does not mean "a/a/b.json".
  place.resource = resourceAt(place, address, address === base ? "" : base);
  return place;
}

/** The place of a member or an element. */
export function childPlace(parent: Place, key: string): Place {
  const { document, resource, target, fault } = parent;
  const value = (parent.value as Members)[key];
  const isAnchor = (parent.value as Members).$recursiveAnchor === true;
  const recursiveAnchor = isAnchor ? parent : parent.recursiveAnchor;
  const place = { value, parent, key, document, resource, target, fault, recursiveAnchor };
  readDialect(place, "$schema");
  const [address] = idOf(place);
  if (address) place.resource = resourceAt(place, address, resource.uri);
  return place;
}

/** The address that an OpenAPI document gives itself. */
function selfOf(document: unknown): string | undefined {
  const { openapi, $self } = Object(document);
  return typeof openapi === "string" && typeof $self === "string"
    ? splitFragment($self)[0]
    : undefined;
}

function resourceAt(place: Place, address: string, base: string): Resource {
  const { resources } = place.document;
  const uri = address ? resolveUri(address, base) : base;
  const resource = resources.get(place.value) ?? { place, uri };
  if (address) resources.set(place.value, resource);
  return resource;
}

function readDialect(place: Place, keyword: string): void {
  const uri = Object(place.value)[keyword];
  if (typeof uri !== "string") return;
  const isStandard = isStandardDialect(uri);
  const { chosen, name } = place.document;
  place.target = isStandard ? (chosen ?? draftOfDialect(uri)) : undefined;
  const advice = isStandard && name === "" ? "; pass a target to read it as that" : "";
  const reason = `the ${keyword} ${describe(uri)} is not supported${advice}`;
  place.fault = place.target ? undefined : schemaError(reason, place, keyword);
}

/** The address and the anchor in the `$id` of a place. Either may be empty. */
export function idOf(place: Place): [address: string, anchor: string] {
  const { value, parent, target } = place;
  const { id, $id } = Object(value);
  // A schema of draft 4 that is bundled in a later one may have either spelling.
  const isBundled = parent !== undefined && parent.target !== target;
  const given = target === "draft-04" && (id !== undefined || !isBundled) ? id : $id;
  // The top of a document often has its address beside a `$ref`, and means it.
  const isIgnored = isOnlyRef(place) && parent !== undefined;
  const counts = typeof given === "string" && target !== "openapi-3.0" && !isIgnored;
  return splitFragment(counts ? given : "");
}
