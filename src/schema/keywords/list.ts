import { ALL_OF, RECURSIVE_REF, REF } from "./any/all-of.js";
import { ANY_OF, ONE_OF } from "./any/choices.js";
import { IF, NOT } from "./any/conditions.js";
import { CONSTANTS } from "./any/constants.js";
import { FORMAT } from "./any/format.js";
import { TYPE } from "./any/type.js";
import { CONTAINS } from "./arrays/contains.js";
import { ITEMS } from "./arrays/items.js";
import { UNIQUE_ITEMS } from "./arrays/unique-items.js";
import type { Keyword } from "./keyword.js";
import { DEPENDENT_REQUIRED, DEPENDENT_SCHEMAS } from "./objects/dependencies.js";
import { DROPPING } from "./objects/dropping.js";
import { MEMBERS } from "./objects/members.js";
import { PROPERTY_NAMES } from "./objects/property-names.js";
import { BOUNDS } from "./scalars/bounds.js";
import { MULTIPLE_OF } from "./scalars/multiple-of.js";
import { NUMBER_FORMAT } from "./scalars/number-format.js";
import { PATTERN } from "./scalars/pattern.js";
import { ITEM_COUNT, LENGTH, MEMBER_COUNT } from "./sizes.js";

/** Every keyword, in the order in which they are read, checked and spelt. */
export const KEYWORDS: readonly Keyword<unknown>[] = [
  REF,
  RECURSIVE_REF,
  TYPE,
  CONSTANTS,
  PATTERN,
  LENGTH,
  ITEM_COUNT,
  MEMBER_COUNT,
  BOUNDS,
  FORMAT,
  NUMBER_FORMAT,
  MULTIPLE_OF,
  // The members are planned once it is known which names are allowed.
  PROPERTY_NAMES,
  MEMBERS,
  DEPENDENT_REQUIRED,
  DEPENDENT_SCHEMAS,
  ITEMS,
  UNIQUE_ITEMS,
  CONTAINS,
  ALL_OF,
  ONE_OF,
  ANY_OF,
  NOT,
  IF,
  // This asks whether the schema has a choice, and changes what has been planned for the members.
  DROPPING,
];
