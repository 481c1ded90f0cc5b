// The features of a GeoJSON file (RFC 7946) of any size, checked and typed, one at a time.
import * as c from "pulljson/codec";
import { type Source, select } from "pulljson/stream";

type Position = number[];

export type Geometry =
  | { type: "Point"; coordinates: Position }
  | { type: "MultiPoint" | "LineString"; coordinates: Position[] }
  | { type: "MultiLineString" | "Polygon"; coordinates: Position[][] }
  | { type: "MultiPolygon"; coordinates: Position[][][] }
  | { type: "GeometryCollection"; geometries: Geometry[] };

const position = c.array(c.float());
const line = c.array(position);
const lines = c.array(line);

const Geometry: c.Codec<Geometry> = c.tagged("type", {
  Point: c.object({ coordinates: position }),
  MultiPoint: c.object({ coordinates: line }),
  LineString: c.object({ coordinates: line }),
  MultiLineString: c.object({ coordinates: lines }),
  Polygon: c.object({ coordinates: lines }),
  MultiPolygon: c.object({ coordinates: c.array(lines) }),
  GeometryCollection: c.object({ geometries: c.array(c.lazy(() => Geometry)) }),
});

export const Feature = c.compile(
  c.object({
    type: c.literal("Feature"),
    id: c.optional(c.union([c.string(), c.float()])),
    geometry: c.nullable(Geometry),
    properties: c.nullable(c.record(c.unknown())),
  }),
);
export type Feature = c.Infer<typeof Feature>;

/** An error has the line, the column and the pointer of its place in the whole file. */
export async function* readFeatures(source: Source): AsyncGenerator<Feature> {
  for await (const { decoder } of select(source, ["features.*"])) yield Feature.read(decoder);
}
