export { fromJson, readMessage, toJson, writeMessage } from "./convert.js";
export type { ReadOptions } from "./reading.js";
export type { WriteOptions } from "./writing.js";
