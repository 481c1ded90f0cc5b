export { openFile, readChunks } from "./file.js";
