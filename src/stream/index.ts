export { StreamDecoder } from "../decode/stream-decoder.js";
export { encodeStream } from "./encode.js";
export type { Match } from "./match.js";
export type { JsonRecord } from "./record-reader.js";
export { readRecords, readRecordsSync } from "./records.js";
export { select, selectSync } from "./select.js";
export type { Source } from "./source.js";
