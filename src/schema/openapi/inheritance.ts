// A parent whose `discriminator` chooses among its children, while each child has the parent in its `allOf`.
// By the letter that is a cycle without end. A child is meant to inherit all but the choice.

import { hasMembers, type Members } from "../../shared/members.js";
import type { Documents } from "../from/documents/documents.js";
import { childPlace, type Place } from "../from/documents/places.js";

export const WITHOUT_CHOICE: Members = {
  oneOf: undefined,
  anyOf: undefined,
  discriminator: undefined,
};

export class Inheritance {
  /** The parent that each of the parts made by `partsOf` stands for. */
  readonly parents: Map<unknown, Place> = new Map();
  private readonly heirs = new Map<unknown, Set<unknown>>();

  constructor(private readonly documents: Documents) {}

  /** If a schema is such a child, its `allOf` with a part of its own in the place of each such parent. */
  partsOf(child: Place): unknown[] | undefined {
    const parts = listed(child, "allOf");
    const restated = parts.map((part) => {
      const [parent] = this.referred(part);
      const isParent = parent && Object(parent.value).discriminator !== undefined;
      if (!isParent || !this.heirsOf(parent).has(child.value)) return part.value;
      const own = { ...(part.value as Members) };
      this.parents.set(own, parent);
      return own;
    });
    return restated.some((it) => this.parents.has(it)) ? restated : undefined;
  }

  /** The schemas that the alternatives of a parent lead to, for the same value. */
  private heirsOf(parent: Place): Set<unknown> {
    const known = this.heirs.get(parent.value);
    if (known) return known;
    const heirs = new Set<unknown>();
    const queue = alternativesOf(parent);
    // The queue grows during this loop.
    for (const place of queue) {
      if (place.value === parent.value || heirs.has(place.value)) continue;
      heirs.add(place.value);
      const parts = [...this.referred(place), ...listed(place, "allOf"), ...alternativesOf(place)];
      for (const part of parts) queue.push(part);
    }
    this.heirs.set(parent.value, heirs);
    return heirs;
  }

  private referred(place: Place): Place[] {
    const { $ref } = Object(place.value);
    const target = typeof $ref === "string" && this.documents.resolve(place, $ref);
    return target ? [target] : [];
  }
}

function alternativesOf(place: Place): Place[] {
  return [...listed(place, "oneOf"), ...listed(place, "anyOf")];
}

/** What is malformed is passed over here, and refused when it is read. */
function listed(place: Place, keyword: string): Place[] {
  const list = hasMembers(place.value) && place.value[keyword];
  if (!Array.isArray(list)) return [];
  const around = childPlace(place, keyword);
  return Array.from(list, (_, index) => childPlace(around, String(index)));
}
