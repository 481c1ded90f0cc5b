// Places in the documents that hold a schema, and finding the place that a `$ref` names.

import { describe, printable } from "../../core/arguments.js";
import { splitPointer, toPointer } from "../../core/pointer.js";
import type { Members } from "../../shared/members.js";
import {
  type Draft,
  draftOfDialect,
  draftOfOpenApi,
  ignoresRefSiblings,
  isStandardDialect,
} from "./documents/drafts.js";

/** A value in a document, with what it inherits from the values around it. */
export interface Place {
  readonly value: unknown;
  readonly parent: Place | undefined;
  readonly key: string;
  /** The nearest place with an `$id`, or else the root. It is what "#" means here. */
  resource: Place;
  /** `undefined` if neither the caller nor the document names one. */
  target: Draft | undefined;
  /** If it lies in a dialect that is not supported, the error for using it as a schema. */
  fault: TypeError | undefined;
}

/** The error for a schema that cannot be translated. `key` is the keyword at fault, if it lies in `place`. */
export function schemaError(reason: string, place: Place, key?: string): TypeError {
  const path = key === undefined ? [] : [key];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return new TypeError(`${reason} (at #${printable(toPointer(path.reverse()), 500)})`);
}

/** Drafts before 2019-09 ignore every keyword beside a `$ref`. */
export function isOnlyRef({ value, target }: Place): boolean {
  return ignoresRefSiblings(target) && Object(value).$ref !== undefined;
}

/** The `$id` of a place, split at its "#". */
function idOf(place: Place): string[] {
  const { id, $id: modern } = Object(place.value);
  const $id = place.target === "draft-04" ? (id ?? modern) : modern;
  const counts = typeof $id === "string" && place.target !== "openapi-3.0" && !isOnlyRef(place);
  return counts ? $id.split("#") : [];
}

/** The URI of a document that has no `$id`. It only serves to resolve relative ones. */
const DEFAULT_URI = "schema:/";

/** The keywords whose values are data, in which an `$id` means nothing. */
const DATA = /^(enum|const|default|examples?)$/;
/** The keywords whose members may have any name, even that of a keyword. */
const NAMED =
  /^(properties|patternProperties|\$defs|definitions|dependentSchemas|schemas|responses)$/;

/** A schema, and the root document that its references may lead into. */
export class Documents {
  readonly top: Place;
  private readonly root: Place;
  /** The places that have an `$id` or an anchor, by URI. Most schemas never need it. */
  private index: Map<string, Place> | undefined = undefined;
  private readonly uris = new Map<unknown, string>();

  /** @param chosen The caller's target, which overrides what the documents say. */
  constructor(
    schema: unknown,
    root: unknown,
    private readonly chosen: Draft | undefined,
  ) {
    this.root = this.start(root, chosen ?? draftOfOpenApi(root), undefined);
    this.top = schema === root ? this.root : this.start(schema, this.root.target, this.root.fault);
    if (!idOf(this.top)[0]) this.top.resource = this.root;
  }

  private start(value: unknown, target: Draft | undefined, fault: Place["fault"]): Place {
    const place = { value, parent: undefined, key: "", target, fault } as Place;
    place.resource = place;
    this.readDialect(place, "jsonSchemaDialect");
    this.readDialect(place, "$schema");
    return place;
  }

  /** The place of a member or an element. */
  child(parent: Place, key: string): Place {
    const { resource, target, fault } = parent;
    const place = { value: (parent.value as Members)[key], parent, key, resource, target, fault };
    this.readDialect(place, "$schema");
    if (idOf(place)[0]) place.resource = place;
    return place;
  }

  private readDialect(place: Place, keyword: string): void {
    const uri = Object(place.value)[keyword];
    if (typeof uri !== "string") return;
    const isStandard = isStandardDialect(uri);
    place.target = isStandard ? (this.chosen ?? draftOfDialect(uri)) : undefined;
    const advice = isStandard ? "; pass a target to read it as that" : "";
    const reason = `the ${keyword} ${describe(uri)} is not supported${advice}`;
    place.fault = place.target ? undefined : schemaError(reason, place, keyword);
  }

  /** The place that a reference at `from` leads to, if it is in these documents. */
  resolve(from: Place, reference: string): Place | undefined {
    const [, address, escaped] = /^([^#]*)#?(.*)$/s.exec(reference) as string[];
    const resource = address ? this.find(from.resource, address, "") : from.resource;
    const fragment = decodeFragment(escaped);
    if (!resource || fragment === "") return resource;
    // A schema that is given with a root may still have definitions of its own.
    const both = [this.root, this.top];
    for (const start of both.includes(resource) ? [resource, ...both] : [resource]) {
      const found =
        fragment[0] === "/" ? this.follow(start, fragment) : this.find(start, "", fragment);
      if (found) return found;
    }
    return undefined;
  }

  private follow(start: Place, pointer: string): Place | undefined {
    let place = start;
    for (const key of splitPointer(pointer)) {
      const { value } = place;
      if (typeof value !== "object" || value === null || !Object.hasOwn(value, key))
        return undefined;
      place = this.child(place, key);
    }
    return place;
  }

  private find(base: Place, address: string, anchor: string): Place | undefined {
    this.index ??= this.makeIndex();
    return this.index.get(`${this.uriFrom(base, address)}#${anchor}`);
  }

  private uriFrom(base: Place | undefined, address: string | undefined): string {
    const uri = this.uris.get(base?.value) ?? DEFAULT_URI;
    try {
      return address ? new URL(address, uri).href : uri;
    } catch {
      // Nothing is relative to a URN, and a bare host has no `URL`. Equal text still matches there.
      return address as string;
    }
  }

  private makeIndex(): Map<string, Place> {
    const index = new Map<string, Place>();
    const add = (uri: string, place: Place): unknown => index.has(uri) || index.set(uri, place);
    const seen = new Set<unknown>();
    const queue = [this.root, this.top].map((place) => ({ place, hasKeywords: true }));
    for (const { place, hasKeywords } of queue) {
      const { value, parent } = place;
      if (typeof value !== "object" || value === null || seen.has(value)) continue;
      seen.add(value);
      const [address, draft7Anchor] = idOf(place);
      const uri = this.uriFrom(parent?.resource, address);
      if (address || !parent) {
        this.uris.set(value, uri);
        add(`${uri}#`, place);
      }
      for (const anchor of [
        draft7Anchor,
        (value as Members).$anchor,
        (value as Members).$dynamicAnchor,
      ])
        if (anchor && typeof anchor === "string") add(`${uri}#${anchor}`, place);
      for (const key of Object.keys(value)) {
        if (hasKeywords && DATA.test(key)) continue;
        queue.push({
          place: this.child(place, key),
          hasKeywords: !(hasKeywords && NAMED.test(key)),
        });
      }
    }
    return index;
  }
}

/** A "%" that starts no escape is taken as it is. */
function decodeFragment(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
