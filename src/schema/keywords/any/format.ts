// A `format` for which the caller has given a codec.

import type { Node } from "../../../codec/internal.js";
import { Kind, VALUE_START } from "../../../core/kind.js";
import type { Keyword } from "../keyword.js";

/** It reads the format's node, and the kinds of value that this is used for. */
export const FORMAT: Keyword<{ node: Node; kinds: number }> = {
  read(from) {
    const { schema } = from;
    const node = from.reading.formats.get(from.string("format"));
    if (!node) return undefined;
    const readable = node.domain().kinds;
    // A hand-written codec does not say what it reads, and most formats are those of strings.
    const isUnknown = readable === VALUE_START && schema.types === VALUE_START;
    const kinds = isUnknown ? Kind.String : readable & schema.types & ~Kind.Null;
    schema.formatKinds = kinds;
    schema.hasFormats = true;
    schema.converts = true;
    return { node, kinds };
  },
  kinds: ({ kinds }) => kinds,
  check(formats, plan) {
    plan.formats = [...new Set(formats.map(({ node }) => node))];
    plan.hasOnlyFormats = plan.all.hasOnly(FORMAT);
  },
  // Its name is given back among the annotations, and a validator need not check it.
  spell: () => ({}),
  isLoosened: () => true,
};
