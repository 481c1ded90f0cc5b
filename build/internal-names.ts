// Finds the property names that only this package ever sees, so that the build can shorten them.
//
// A name is shortened everywhere or nowhere. It is kept if any one use of it could be seen from
// outside, or could be reached other than by writing the name in code.
import ts from "typescript";
import { declarationsOf, isForeignFile, nodesIn, ownFiles } from "./syntax.js";

/** Names that the language looks up by itself, on any object. */
const PROTOCOLS = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ..."done length next return then throw toJSON value".split(" "),
];

const LETTERS = "etnrisoaclufhdpgbmwyvkxjqzETNRISOACLUFHDPGBMWYVKXJQZ";

function spell(index: number): string {
  const rest = Math.floor(index / LETTERS.length);
  return (rest === 0 ? "" : spell(rest - 1)) + LETTERS[index % LETTERS.length];
}

/**
 * A short name for each internal one. The same source always gives the same names. Those on a
 * public class start with `$`, so that no field of a user's subclass is likely to clash with them.
 */
export function shortNames(program: ts.Program): Record<string, string> {
  const onPublicClasses = new Set(
    publicNodes(program)
      .filter(ts.isClassLike)
      .flatMap((it) => nodesIn(it).flatMap(memberName)),
  );
  const nodes = ownFiles(program).flatMap((file) => nodesIn(file));
  const taken = new Set([
    ...nodes.flatMap(namesInText),
    ...nodes.flatMap(memberName),
    ...nodes.filter(ts.isObjectLiteralElement).map(({ name }) => name?.getText()),
    ...nodes.filter(ts.isBindingElement).flatMap(keyOf),
    ...nodes.filter(ts.isPropertyAccessExpression).map(({ name }) => name.text),
  ]);
  const counts = { $: 0, "": 0 };
  const shorten = (name: string): [string, string] => {
    const prefix = onPublicClasses.has(name) ? "$" : "";
    const short = prefix + spell(counts[prefix]++);
    return taken.has(short) ? shorten(name) : [name, short];
  };
  return Object.fromEntries(internalNames(program).map(shorten));
}

/** The internal names of a program whose root files are its entries, the most used first. */
export function internalNames(program: ts.Program): string[] {
  const checker = program.getTypeChecker();
  const nodes = ownFiles(program).flatMap((file) => nodesIn(file));
  const kept = new Set([
    ...PROTOCOLS,
    ...publicNodes(program).flatMap(memberName),
    ...nodes.flatMap(namesInText),
    ...nodes.flatMap((node) => foreignNames(checker, node)),
    ...nodes.flatMap((node) => assertedNames(checker, node)),
    ...nodes.flatMap((node) => exchangedNames(checker, node)),
    ...nodes.flatMap((node) => indexedNames(checker, node)),
  ]);
  const uses = new Map(nodes.flatMap(memberName).map((name) => [name, 0]));
  for (const { name } of nodes.filter(ts.isPropertyAccessExpression)) {
    const count = uses.get(name.text);
    if (count !== undefined) uses.set(name.text, count + 1);
  }
  return [...uses]
    .filter(([name]) => !kept.has(name))
    .sort(([, x], [, y]) => y - x)
    .map(([name]) => name);
}

/** The name of the member that this node declares in a class, a type or a local variable's object. */
function memberName(node: ts.Node): string[] {
  const isMember =
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    (ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent)) ||
    (ts.isObjectLiteralElement(node) && isLocalRecord(node.parent));
  return isMember && node.name && ts.isIdentifier(node.name) ? [node.name.text] : [];
}

/** Whether an object literal is all that gives a local variable its type. */
function isLocalRecord({ parent }: ts.Node): boolean {
  return ts.isVariableDeclaration(parent) && !parent.type && !!ts.findAncestor(parent, ts.isBlock);
}

/** The property that an element of a pattern reads, or that one of an object literal sets. */
function keyOf(node: ts.BindingElement | ts.ObjectLiteralElement): string[] {
  if (ts.isArrayBindingPattern(node.parent)) return [];
  const key = ts.isBindingElement(node) ? (node.propertyName ?? node.name) : node.name;
  return key && ts.isIdentifier(key) ? [key.text] : [];
}

/** Whether the host or another package declares this property. */
function isForeign({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some((it) => isForeignFile(it.getSourceFile()));
}

/** Whether this property is a member of the package's own classes and types, and of no others. */
function isOwn(symbol: ts.Symbol): boolean {
  return (
    !isForeign(symbol) && (symbol.declarations ?? []).flatMap(memberName).includes(symbol.name)
  );
}

/** Whether this is a property of plain data, rather than of a class. */
function isData({ declarations = [] }: ts.Symbol): boolean {
  return !declarations.some((it) => ts.isClassElement(it) || ts.isParameter(it));
}

const namesOf = (symbols: ts.Symbol[]): string[] => symbols.map(({ name }) => name);

/** The types in a union, or the type itself. A type parameter stands for its constraint. */
function alternatives(checker: ts.TypeChecker, type: ts.Type | undefined): ts.Type[] {
  const known = type && (checker.getBaseConstraintOfType(type) ?? type);
  if (known === undefined) return [];
  return known.isUnion() ? known.types : [known];
}

function propertiesOf(checker: ts.TypeChecker, type: ts.Type | undefined): ts.Symbol[] {
  return alternatives(checker, type)
    .filter((it) => it.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
    .flatMap((it) => it.getProperties());
}

/** The nodes of these declarations, and of every one of ours that they refer to. */
function reachableNodes(
  checker: ts.TypeChecker,
  roots: readonly ts.Node[],
  skip: (node: ts.Node) => boolean,
): ts.Node[] {
  const reached = new Set(roots);
  const nodes: ts.Node[] = [];
  for (const root of reached) {
    if (isForeignFile(root.getSourceFile())) continue;
    for (const node of nodesIn(root, skip)) {
      nodes.push(node);
      if (!ts.isIdentifier(node)) continue;
      for (const it of declarationsOf(checker, checker.getSymbolAtLocation(node))) reached.add(it);
    }
  }
  return nodes;
}

/** All that the published types are made from. */
function publicNodes(program: ts.Program): ts.Node[] {
  const checker = program.getTypeChecker();
  const exported = program.getRootFileNames().flatMap((path) => {
    const entry = checker.getSymbolAtLocation(program.getSourceFile(path) as ts.SourceFile);
    return entry ? checker.getExportsOfModule(entry) : [];
  });
  const declarations = exported.flatMap((symbol) => declarationsOf(checker, symbol));
  return reachableNodes(checker, declarations, isUnpublished);
}

function isUnpublished(node: ts.Node): boolean {
  // Code matters only where a type is inferred from it.
  const { type, body, initializer } = node.parent as Partial<
    Record<"type" | "body" | "initializer", ts.Node>
  >;
  if (node === body || node === initializer) {
    return type !== undefined || ts.isConstructorDeclaration(node.parent);
  }
  if (ts.isConstructorDeclaration(node) && node.body) {
    // The implementation of overloads is not published.
    if (node.parent.members.filter(ts.isConstructorDeclaration).length > 1) return true;
  }
  if (!ts.isClassElement(node) && memberName(node).length === 0) return false;
  const isPrivate = ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Private;
  return isPrivate !== 0 || ts.getJSDocTags(node).some((tag) => tag.tagName.text === "internal");
}

/** Names in strings, which may be used as keys or be part of generated code. */
function namesInText(node: ts.Node): string[] {
  if (!ts.isStringLiteral(node) && !ts.isTemplateLiteralToken(node)) return [];
  if (ts.isImportDeclaration(node.parent) || ts.isExportDeclaration(node.parent)) return [];
  const { text } = node;
  const mayBeCode = /[={}]|\.[a-z]/i.test(text);
  return mayBeCode ? text.split(/[^\w$]+/) : [text];
}

/** A name that is used on something that the package does not declare, or that has no type. */
function foreignNames(checker: ts.TypeChecker, node: ts.Node): string[] {
  if (ts.isPropertyAccessExpression(node)) {
    const symbol = checker.getSymbolAtLocation(node.name);
    return symbol && isOwn(symbol) ? [] : [node.name.text];
  }
  const unlessOwn = (name: string, owner: ts.Type | undefined): string[] => {
    const found = propertiesOf(checker, owner).filter((it) => it.name === name);
    return found.length > 0 && found.every(isOwn) ? [] : [name];
  };
  if (ts.isBindingElement(node)) {
    return keyOf(node).flatMap((name) => unlessOwn(name, checker.getTypeAtLocation(node.parent)));
  }
  if (!ts.isObjectLiteralExpression(node) || isLocalRecord(node)) return [];
  // A literal that no declared type describes may be a table, or be meant for the host.
  const owner = checker.getContextualType(node);
  return node.properties.flatMap(keyOf).flatMap((name) => unlessOwn(name, owner));
}

/** Names that an assertion claims for a value, which may come from the user or the host. */
function assertedNames(checker: ts.TypeChecker, node: ts.Node): string[] {
  if (!(ts.isAsExpression(node) || ts.isTypePredicateNode(node)) || !node.type) return [];
  if (ts.isAsExpression(node)) {
    const before = alternatives(checker, checker.getTypeAtLocation(node.expression));
    const after = alternatives(checker, checker.getTypeAtLocation(node));
    if (after.every((type) => before.includes(type))) return [];
  }
  // Only the package makes instances of its classes.
  return reachableNodes(checker, [node.type], ts.isClassLike).flatMap(memberName);
}

/** Names on a value that is passed, assigned or inherited between our types and others. */
function exchangedNames(checker: ts.TypeChecker, node: ts.Node): string[] {
  if (ts.isExpressionWithTypeArguments(node)) {
    const inherited = propertiesOf(checker, checker.getTypeAtLocation(node));
    return namesOf(inherited.filter(isForeign));
  }
  if (!ts.isExpression(node) || ts.isAsExpression(node.parent)) return [];
  const wanted = checker.getContextualType(node);
  if (wanted === undefined) return [];
  const type = checker.getTypeAtLocation(node);
  const [ours, theirs] = [propertiesOf(checker, type), propertiesOf(checker, wanted)];
  if (type.flags & ts.TypeFlags.Any) return namesOf(theirs);
  // What is passed as `unknown`, `object`, `{}` or a record may have its keys read at run time.
  const isOpen = (it: ts.Type): boolean =>
    (it.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) !== 0 ||
    (it.flags & ts.TypeFlags.Object &&
      it.getProperties().length + it.getCallSignatures().length === 0) ||
    it.getStringIndexType() !== undefined;
  if (alternatives(checker, wanted).some(isOpen)) return namesOf(ours.filter(isData));
  const foreign = new Set(namesOf([...ours, ...theirs].filter(isForeign)));
  const common = new Set(namesOf(theirs));
  return namesOf(ours).filter((name) => common.has(name) && foreign.has(name));
}

/** Names on a value whose keys are computed or listed. */
function indexedNames(checker: ts.TypeChecker, node: ts.Node): string[] {
  if (!ts.isElementAccessExpression(node) && !ts.isForInStatement(node)) return [];
  const properties = propertiesOf(checker, checker.getTypeAtLocation(node.expression));
  return namesOf(properties.filter(isData));
}
