// Ways to read and walk the syntax of a built chunk.
import ts from "typescript";

/** The syntax tree of some built code. */
export function parseChunk(code: string): ts.SourceFile {
  return ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest, true);
}

/** A node and everything in it, in source order. A node for which `skip` holds is left out whole. */
export function nodesIn(root: ts.Node, skip?: (node: ts.Node) => boolean): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (skip?.(node)) return;
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}
