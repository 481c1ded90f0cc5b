export type { NodeFactory } from "./build.js";
export { type ArrayNode, type JsonNode, type ObjectNode, toNode } from "./nodes.js";
export { parseTree, readTree } from "./parse.js";
export { mustQuery, query, queryAll } from "./query.js";
export type { BooleanNode, NullNode, NumberNode, StringNode } from "./scalars.js";
export type { TreeNode } from "./shape.js";
export { writeTree } from "./write.js";
