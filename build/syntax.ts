// What the steps of the build share: the checked program, and ways to walk its syntax.
import ts from "typescript";

/** The program of these files and all that they import, with the project's compiler options. */
export function loadProgram(files: readonly string[]): ts.Program {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ".");
  return ts.createProgram(files, options);
}

/** The syntax tree of some built code. */
export function parseChunk(code: string): ts.SourceFile {
  return ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest, true);
}

/** Whether a file holds JSON, or the declarations of the host or of another package. */
export function isForeignFile(file: ts.SourceFile): boolean {
  return file.isDeclarationFile || file.fileName.endsWith(".json");
}

/** The files that the build compiles. */
export function ownFiles(program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => !isForeignFile(file));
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

/** Where a symbol is declared, following imports and re-exports. */
export function declarationsOf(checker: ts.TypeChecker, symbol?: ts.Symbol): ts.Declaration[] {
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
}
