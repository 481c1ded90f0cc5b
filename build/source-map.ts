import {
  encodedMap,
  type SourceMapSegment,
  TraceMap,
  traceSegment,
} from "@jridgewell/trace-mapping";
import type MagicString from "magic-string";

/** A chunk's source map, with each of its positions moved to where the edits have put that code. */
export function mapAfterEdits(map: string, edited: MagicString): string {
  const before = new TraceMap(map);
  const mappings = edited.generateDecodedMap({ hires: true }).mappings.map((segments) =>
    segments.flatMap(([column, , oldLine = 0, oldColumn = 0]) => {
      const found = traceSegment(before, oldLine, oldColumn);
      return found?.[0] === oldColumn ? [[column, ...found.slice(1)] as SourceMapSegment] : [];
    }),
  );
  return JSON.stringify(encodedMap(new TraceMap({ ...JSON.parse(map), mappings })));
}
