import ts from "typescript";
import { declarationsOf, nodesIn } from "./syntax.js";

const OPERATORS: Partial<Record<ts.SyntaxKind, (x: number, y: number) => number>> = {
  [ts.SyntaxKind.PlusToken]: (x, y) => x + y,
  [ts.SyntaxKind.MinusToken]: (x, y) => x - y,
  [ts.SyntaxKind.AsteriskToken]: (x, y) => x * y,
  [ts.SyntaxKind.BarToken]: (x, y) => x | y,
  [ts.SyntaxKind.LessThanLessThanToken]: (x, y) => x << y,
  [ts.SyntaxKind.GreaterThanGreaterThanToken]: (x, y) => x >> y,
};

/**
 * A file's text with numbers in place of its numeric constants, the members of `Kind`, and
 * arithmetic on those. A bundler must keep `new Uint8Array(2 * SIZE)` even if it is unused, since it
 * does not know that `SIZE` is a number.
 *
 * Everything else stays at its line and column, so source maps are still right. An expression is
 * left as it is if its value would not fit in its place.
 */
export function foldConstants(checker: ts.TypeChecker, file: ts.SourceFile): string {
  let { text } = file;
  const fold = (node: ts.Node): boolean => {
    const value = numberOf(checker, node);
    if (value === undefined) return false;
    const isBare = value >= 0 && !ts.isPropertyAccessExpression(node.parent);
    const number = isBare ? String(value) : `(${value})`;
    const [firstLine] = node.getText().split("\n");
    if (number.length > firstLine.length || Object.is(value, -0)) return false;
    const blank = node.getText().replace(/./g, " ").slice(number.length);
    text = text.slice(0, node.getStart()) + number + blank + text.slice(node.end);
    return true;
  };
  nodesIn(file, (node) => isNotCode(node) || fold(node));
  return text;
}

/** Whether the node is a type, a declaration that has no code, or the name of something. */
function isNotCode(node: ts.Node): boolean {
  const { name, propertyName } = (node.parent ?? {}) as { name?: ts.Node; propertyName?: ts.Node };
  if (node === name || node === propertyName) return true;
  return ts.isTypeNode(node) || ts.isEnumDeclaration(node) || ts.isExportAssignment(node);
}

/** The value of an expression, if it is always the same number. */
function numberOf(checker: ts.TypeChecker, node: ts.Node): number | undefined {
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isParenthesizedExpression(node)) return numberOf(checker, node.expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = numberOf(checker, node.operand);
    return operand === undefined ? undefined : -operand;
  }
  if (ts.isBinaryExpression(node)) {
    const [x, y] = [numberOf(checker, node.left), numberOf(checker, node.right)];
    if (x === undefined || y === undefined) return undefined;
    return OPERATORS[node.operatorToken.kind]?.(x, y);
  }
  const declarationOf = (it: ts.Node): ts.Declaration | undefined =>
    declarationsOf(checker, checker.getSymbolAtLocation(it))[0];
  if (ts.isPropertyAccessExpression(node)) {
    const member = declarationOf(node);
    if (member && ts.isEnumMember(member)) {
      const value = checker.getConstantValue(member);
      return typeof value === "number" ? value : undefined;
    }
    // `Kind` is frozen.
    const isKind = ts.getNameOfDeclaration(declarationOf(node.expression))?.getText() === "Kind";
    return isKind && member && ts.isPropertyAssignment(member)
      ? numberOf(checker, member.initializer)
      : undefined;
  }
  const variable = ts.isIdentifier(node) ? declarationOf(node) : undefined;
  if (!variable || !ts.isVariableDeclaration(variable) || !variable.initializer) return undefined;
  const isConstant = variable.parent.flags & ts.NodeFlags.Const;
  return isConstant ? numberOf(checker, variable.initializer) : undefined;
}
