// The documents that hold a schema, and finding the place that a `$ref` names.

import { describe } from "../../../core/arguments.js";
import { splitPointer } from "../../../core/pointer.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { type Draft, draftOfOpenApi } from "./drafts.js";
import {
  childPlace,
  type Document,
  idOf,
  isOnlyRef,
  type Place,
  type Resource,
  schemaError,
  topPlace,
} from "./places.js";
import { resolveUri, splitFragment, unescaped, uriKey } from "./uris.js";

/** Gives the document at an address, or `undefined` if there is none. */
export type Load = (uri: string) => object | boolean | undefined;

/** The places that have an `$id` or an anchor, by `indexKey`. */
type Index = Map<string, Place>;

/** A relative reference can make a new address each time that it is loaded, so their total length has a limit. */
const MAX_ADDRESS_CHARACTERS = 2_000_000;

/** A schema, the root document that its references may lead into, and the documents loaded so far. */
export class Documents {
  readonly top: Place;
  private readonly root: Place;
  /** Most schemas never need the index of the caller's document, so it is made on demand. */
  private readonly indexes = new Map<Document, Index>();
  /** What `load` has given, by `uriKey`. */
  private readonly loaded = new Map<string, Place | undefined>();
  /** The indexes of those documents, in one. */
  private readonly loadedIndex: Index = new Map();
  private addressCharacters = 0;

  /** @param chosen The caller's target, which overrides what the schema and the root say. */
  constructor(
    schema: unknown,
    root: unknown,
    chosen: Draft | undefined,
    private readonly load?: Load,
  ) {
    const document = { name: "", chosen, resources: new Map() };
    // If nothing can be loaded, nothing lies above the document, so "a", "/a" and "../a" are one address.
    const base = load ? "" : "/";
    const target = chosen ?? draftOfOpenApi(root);
    this.root = topPlace(root, base, { document, target, fault: undefined });
    this.top = schema === root ? this.root : topPlace(schema, base, this.root);
    if (!idOf(this.top)[0] || isOnlyRef(this.top)) this.top.resource = this.root.resource;
  }

  /** The place that a reference at `from` leads to, if any. Its document is loaded if need be. */
  resolve(from: Place, reference: string): Place | undefined {
    const [address, fragment] = splitFragment(reference);
    const resource = this.known(from, address) ?? this.loadResource(from, address);
    return resource && this.within(resource, fragment);
  }

  /** What is the same for references to the same place. It loads nothing. */
  identify(from: Place, reference: string): unknown {
    const [address, fragment] = splitFragment(reference);
    const resource = this.known(from, address);
    const place = resource && this.within(resource, fragment);
    return place ? place.value : indexKey(resolveUri(address, from.resource.uri), fragment);
  }

  /** Two documents may claim one `$id`, so the one that has the reference comes first. */
  private known(from: Place, address: string): Resource | undefined {
    if (address === "") return from.resource;
    const uri = resolveUri(address, from.resource.uri);
    const key = indexKey(uri, "");
    const place =
      this.indexOf(from.document).get(key) ??
      this.indexOf(this.root.document).get(key) ??
      this.loaded.get(uriKey(uri)) ??
      this.loadedIndex.get(key);
    return place?.resource;
  }

  private loadResource(from: Place, address: string): Resource | undefined {
    const { load, loaded, loadedIndex } = this;
    const name = resolveUri(address, from.resource.uri);
    if (!load || loaded.has(uriKey(name))) return undefined;
    this.addressCharacters += name.length;
    if (this.addressCharacters > MAX_ADDRESS_CHARACTERS)
      throw schemaError("the references lead to new documents without end", from, "$ref");
    const value = load(name);
    if (value === undefined) {
      loaded.set(uriKey(name), undefined);
      return undefined;
    }
    if (typeof value !== "boolean" && !hasMembers(value)) {
      const reason = `load must give an object, a boolean or undefined for ${describe(name)}`;
      throw schemaError(`${reason}, got ${describe(value)}`, from, "$ref");
    }
    const document = { name, chosen: undefined, resources: new Map() };
    const target = draftOfOpenApi(value) ?? from.target;
    const top = topPlace(value, name, { document, target, fault: undefined });
    const index = makeIndex([top]);
    loaded.set(uriKey(name), top);
    this.indexes.set(document, index);
    for (const [key, place] of index) if (!loadedIndex.has(key)) loadedIndex.set(key, place);
    return top.resource;
  }

  private indexOf(document: Document): Index {
    const index = this.indexes.get(document) ?? makeIndex([this.root, this.top]);
    this.indexes.set(document, index);
    return index;
  }

  /** The place of a pointer or an anchor. */
  private within({ place: start }: Resource, escaped: string): Place | undefined {
    if (escaped === "") return start;
    const fragment = unescaped(escaped);
    // A schema that is given with a root may still have definitions of its own.
    const both = [this.root, this.top];
    const starts = both.includes(start) ? [start, ...both] : [start];
    const anchored = ({ document, resource }: Place): Place | undefined =>
      this.indexOf(document).get(indexKey(resource.uri, fragment));
    if (fragment[0] !== "/") return starts.map(anchored).find(Boolean);
    // Validators also take "%2F" for a slash in a name, an `$id` that looks like a pointer, and "#/" for "#".
    const looseKeys = splitPointer(escaped).map((key) => unescaped(key));
    return (
      starts.map((it) => follow(it, splitPointer(fragment))).find(Boolean) ??
      follow(start, looseKeys) ??
      anchored(start) ??
      (fragment === "/" ? start : undefined)
    );
  }
}

function follow(start: Place, keys: string[]): Place | undefined {
  let place = start;
  for (const key of keys) {
    const { value } = place;
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    place = childPlace(place, key);
  }
  return place;
}

function indexKey(uri: string, anchor: string): string {
  return `${uriKey(uri)}#${anchor}`;
}

/** The keywords whose values are data, in which an `$id` means nothing. */
const DATA = /^(enum|const|default|examples?)$/;
/** The keywords whose members may have any name, even that of a keyword. */
const NAMED =
  /^(properties|patternProperties|\$defs|definitions|dependencies|dependentSchemas|schemas|responses)$/;

function makeIndex(tops: Place[]): Index {
  const index: Index = new Map();
  const seen = new Set<unknown>();
  const queue = tops.map((place) => ({ place, hasKeywords: true }));
  for (const { place, hasKeywords } of queue) {
    const value = place.value as Members;
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    const anchors = [idOf(place)[1], value.$anchor, value.$dynamicAnchor].filter(Boolean);
    if (place.resource.place.value === value) anchors.push("");
    for (const anchor of anchors) {
      if (typeof anchor !== "string") continue;
      const key = indexKey(place.resource.uri, anchor);
      const earlier = index.get(key);
      // An `$id` beside a `$ref` gives way to one that its draft does not ignore.
      if (!earlier || (anchor === "" && isOnlyRef(earlier))) index.set(key, place);
    }
    for (const key of Object.keys(value)) {
      if (typeof value[key] !== "object" || (hasKeywords && DATA.test(key))) continue;
      queue.push({ place: childPlace(place, key), hasKeywords: !(hasKeywords && NAMED.test(key)) });
    }
  }
  return index;
}
