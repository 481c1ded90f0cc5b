export { fromJson, readMessage, toJson, writeMessage } from "./convert.js";
export type { ReadOptions, WriteOptions } from "./options.js";
