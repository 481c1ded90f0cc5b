export type { NodeFactory } from "./build.js";
export type { TreeNode } from "./node-types.js";
export type {
  ArrayNode,
  BooleanNode,
  JsonNode,
  NullNode,
  NumberNode,
  ObjectNode,
  StringNode,
} from "./nodes.js";
export { toNode } from "./nodes.js";
export { parseTree, readTree } from "./parse.js";
export { mustQuery, query, queryAll } from "./query.js";
export { writeTree } from "./write.js";
