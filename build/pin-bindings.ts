// Makes the top-level bindings of a bundled ES module private constants.
//
// V8 assumes that any other top-level binding, imports and exports too, may change, so it loads and
// checks one at every use. A constant is folded into optimised code.
//
// The input is esbuild's output, which has `var` for every declaration and never gives a local
// variable the name of a top-level one that it could hide.
import MagicString from "magic-string";
import ts from "typescript";
import { nodesIn, parseChunk } from "./syntax.js";

/** What one chunk cannot tell about the whole build. */
export interface Surroundings {
  /** The bindings that some chunk exports and assigns to. Their imports must stay live. */
  live: ReadonlySet<string>;
  /** The names of the functions and classes in the source. */
  declared: ReadonlySet<string>;
}

/** Whether the node uses a variable, rather than declaring one or naming a property. */
function isReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { name, propertyName } = node.parent as { name?: ts.Node; propertyName?: ts.Node };
  return ts.isShorthandPropertyAssignment(node.parent) || (node !== name && node !== propertyName);
}

function mentions(root: ts.Node, name: string): ts.Identifier[] {
  return nodesIn(root)
    .filter(isReference)
    .filter(({ text }) => text === name);
}

/** Whether the node is `this`, `arguments` or `new.target`, which an arrow function lacks. */
function needsOwnFrame(node: ts.Node): boolean {
  if (node.kind === ts.SyntaxKind.ThisKeyword || ts.isMetaProperty(node)) return true;
  return isReference(node) && node.text === "arguments";
}

/** Whether a reference treats a function as a class, which an arrow function cannot be. */
function isUsedAsClass(reference: ts.Identifier): boolean {
  const { parent } = reference;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "prototype";
  if (ts.isNewExpression(parent)) return parent.expression === reference;
  return ts.isExpressionWithTypeArguments(parent);
}

/** The variables that an expression on the left of an assignment stands for. */
function targetsOf(node: ts.Node): string[] {
  const isProperty = (it: ts.Node): boolean =>
    ts.isPropertyAccessExpression(it) || ts.isElementAccessExpression(it);
  return nodesIn(node, isProperty)
    .filter(ts.isIdentifier)
    .map(({ text }) => text);
}

/** The names that are assigned to, anywhere but in their declarations. */
function assignedNames(file: ts.SourceFile): Set<string> {
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  const assignedBy = (node: ts.Node): string[] => {
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      return kind >= FirstAssignment && kind <= LastAssignment ? targetsOf(node.left) : [];
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      const isStep = node.operator === PlusPlusToken || node.operator === MinusMinusToken;
      return isStep ? targetsOf(node.operand) : [];
    }
    const isLoop = ts.isForInStatement(node) || ts.isForOfStatement(node);
    return isLoop && ts.isExpression(node.initializer) ? targetsOf(node.initializer) : [];
  };
  return new Set(nodesIn(file).flatMap(assignedBy));
}

const innerName = (it: ts.ExportSpecifier): string => (it.propertyName ?? it.name).text;

/** The exports of a chunk whose values change. */
export function liveExports(code: string): string[] {
  const file = parseChunk(code);
  const assigned = assignedNames(file);
  return nodesIn(file)
    .filter(ts.isExportSpecifier)
    .filter((it) => assigned.has(innerName(it)))
    .map((it) => it.name.text);
}

/** The names of the functions and classes that a source file declares at its top level. */
export function declaredNames(source: string): string[] {
  const { statements } = ts.createSourceFile("source.ts", source, ts.ScriptTarget.Latest);
  return statements
    .filter((it) => ts.isFunctionDeclaration(it) || ts.isClassDeclaration(it))
    .flatMap(({ name }) => name?.text ?? []);
}

/** The chunk with its bindings pinned, and with each function and class named as in the source. */
export function pinBindings(code: string, surroundings: Surroundings): MagicString {
  const file = parseChunk(code);
  const chunk = new Chunk(file, surroundings);
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) chunk.pinImports(statement);
    else if (ts.isFunctionDeclaration(statement)) chunk.pinFunction(statement);
    else if (ts.isVariableStatement(statement)) chunk.pinVariables(statement.declarationList);
    else if (ts.isExportDeclaration(statement)) chunk.pinExports(statement);
  }
  return chunk.text;
}

class Chunk {
  readonly text: MagicString;
  private readonly assigned: Set<string>;
  private readonly used: Set<string>;
  private readonly usedAsClass: Set<string>;
  /** Where the first statement starts, after any `#!` line. */
  private readonly top: number;
  /** The constants made here, whose exports need a second binding. */
  private readonly pinned = new Set<string>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly surroundings: Surroundings,
  ) {
    this.text = new MagicString(file.text);
    this.assigned = assignedNames(file);
    const references = nodesIn(file).filter(isReference);
    this.used = new Set(references.map(({ text }) => text));
    this.usedAsClass = new Set(references.filter(isUsedAsClass).map(({ text }) => text));
    this.top = file.statements[0]?.getStart() ?? 0;
  }

  /** `import { f }` becomes `import { f as $f }` and `const f = $f`. */
  pinImports(statement: ts.ImportDeclaration): void {
    if (!(statement.moduleSpecifier as ts.StringLiteral).text.startsWith(".")) return;
    for (const specifier of nodesIn(statement).filter(ts.isImportSpecifier)) {
      const name = specifier.name.text;
      const outer = specifier.propertyName?.text ?? name;
      if (this.surroundings.live.has(outer) || !this.used.has(name)) continue;
      this.replace(specifier, `${outer} as $${name}`);
      this.text.appendLeft(this.top, `const ${name} = $${name};\n`);
      this.pinned.add(name);
    }
  }

  /** `function f() {}` becomes `const f = () => {}`, at the top because it was hoisted. */
  pinFunction(node: ts.FunctionDeclaration): void {
    const { name, body, parameters } = node as Required<ts.FunctionDeclaration>;
    if (this.assigned.has(name.text)) return;
    const ownName = this.ownName(name.text, node);
    const keywords = this.file.text.slice(node.getStart(), name.getStart());
    // An arrow function takes the name of its constant, and is the shortest once minified.
    const isArrow =
      ownName === "" &&
      !node.asteriskToken &&
      !this.usedAsClass.has(name.text) &&
      !nodesIn(node).some(needsOwnFrame);
    const head = isArrow ? keywords.replace("function ", "") : keywords + ownName;
    this.text.update(node.getStart(), parameters.pos, `const ${name.text} = ${head}(`);
    if (isArrow) this.text.appendLeft(body.getStart(), "=> ");
    this.text.appendLeft(node.end, ";\n");
    if (node.getStart() > this.top) this.text.move(node.getStart(), node.end, this.top);
    this.pinned.add(name.text);
  }

  /** `var x = 1` becomes `const x = 1`. */
  pinVariables(list: ts.VariableDeclarationList): void {
    const isConstant = ({ name, initializer }: ts.VariableDeclaration): boolean =>
      ts.isIdentifier(name) &&
      initializer !== undefined &&
      !this.assigned.has(name.text) &&
      // An enum reads its own variable before that has a value.
      !(ts.isCallExpression(initializer) && mentions(initializer, name.text).length > 0);
    if (!list.declarations.every(isConstant)) return;
    this.replace(list.getFirstToken() as ts.Node, "const");
    for (const { name, initializer } of list.declarations) {
      this.pinned.add(name.getText());
      if (initializer && ts.isClassExpression(initializer)) {
        this.nameClass(name.getText(), initializer);
      }
    }
  }

  /** `export { f }` becomes `const f$ = f` and `export { f$ as f }`. */
  pinExports(statement: ts.ExportDeclaration): void {
    if (statement.moduleSpecifier) return;
    const specifiers = nodesIn(statement).filter(ts.isExportSpecifier);
    const used = specifiers.filter(
      (it) => this.pinned.has(innerName(it)) && this.used.has(innerName(it)),
    );
    for (const it of used) this.replace(it, `${innerName(it)}$ as ${it.name.text}`);
    for (const name of new Set(used.map(innerName))) {
      this.text.appendRight(statement.getStart(), `const ${name}$ = ${name};\n`);
    }
  }

  /** esbuild calls a class that refers to itself `_Name`. This undoes that. */
  private nameClass(binding: string, node: ts.ClassExpression): void {
    // Static members are made before the constant has its value, so they need an inner name.
    const isStatic = ({ kind }: ts.Node): boolean =>
      kind === ts.SyntaxKind.StaticKeyword || kind === ts.SyntaxKind.ClassStaticBlockDeclaration;
    // A bundler keeps an unused class that has a computed key, unless it is made by a pure call.
    const isWrapped = node.members.some(({ name }) => name && ts.isComputedPropertyName(name));
    if (isWrapped) {
      this.text.appendLeft(node.getStart(), "/* @__PURE__ */ (() => ").appendLeft(node.end, ")()");
    }
    const needsName = isWrapped || nodesIn(node).some(isStatic);
    const name = this.ownName(binding, node) || (needsName ? binding : "");
    if (node.name === undefined) {
      if (name) this.replace(node.getFirstToken() as ts.Node, `class ${name}`);
      return;
    }
    for (const it of mentions(node, node.name.text)) {
      const key = ts.isShorthandPropertyAssignment(it.parent) ? `${it.text}: ` : "";
      this.replace(it, key + (name || binding));
    }
    this.replace(node.name, name);
  }

  /**
   * The name in the source, if esbuild numbered it to tell it from another; otherwise "". It is also
   * "" if the code refers to that other, which the name would hide.
   */
  private ownName(binding: string, node: ts.Node): string {
    let name = binding;
    while (!this.surroundings.declared.has(name) && /\d$/.test(name)) name = name.slice(0, -1);
    const isNumbered = name !== binding && this.surroundings.declared.has(name);
    return isNumbered && mentions(node, name).length === 0 ? name : "";
  }

  private replace(node: ts.Node, text: string): void {
    this.text.update(node.getStart(), node.end, text);
  }
}
