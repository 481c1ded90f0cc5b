// Writes a module whose declarations must spell out every type that can be reached from one entry.
import ts from "typescript";

/** Each helper applies to those members of a union that have the part in question. */
const HELPERS = `
  declare function infer<T>(): T;
  type Result<T> = T extends (...args: any) => infer R ? R : never;
  type Argument<T, At extends number> = T extends (...args: infer A) => any ? A[At] : never;
  type Member<T, Key> = T extends unknown ? T[Key & keyof T] : never;
  type Item<T> = T extends Iterable<infer I> | AsyncIterable<infer I> | Promise<infer I> ? I : never;`;

/** TypeScript names a unique symbol only in a file that imports it, whatever the package does. */
const hasUniqueSymbol = (type) =>
  type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.UniqueESSymbol);

/** `write` saves a module in a project that has the package installed, and returns its path. */
export function inferEveryType(entry, write) {
  const header = `import * as entry from "${entry}";`;
  const file = write(header);
  const program = ts.createProgram([file], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isOurs = ({ declarations = [] }) =>
    declarations.some((it) => it.getSourceFile().fileName.includes("/pulljson/dist/"));

  /** The types that are one step from a type, each with an expression for it. */
  function* partsOf(type, spelling) {
    for (const signature of type.getCallSignatures().slice(-1)) {
      yield [signature.getReturnType(), `Result<${spelling}>`];
      for (const [at, parameter] of signature.parameters.entries()) {
        yield [checker.getTypeOfSymbol(parameter), `Argument<${spelling}, ${at}>`];
      }
    }
    const isClass = type.getConstructSignatures().length > 0;
    for (const member of type.getProperties()) {
      if (isOurs(member) || (isClass && member.name === "prototype")) {
        yield [checker.getTypeOfSymbol(member), `Member<${spelling}, "${member.name}">`];
      }
    }
    if (
      /Array$|Iterator$|Generator$|Promise$/.test(type.symbol?.name) &&
      type.typeArguments?.length
    ) {
      yield [type.typeArguments[0], `Item<${spelling}>`];
    }
  }

  const { name } = program.getSourceFile(file).statements[0].importClause.namedBindings;
  const spellings = new Map([[checker.getTypeAtLocation(name), "typeof entry"]]);
  for (const [type, spelling] of spellings) {
    // A generic method can make a new type at every step.
    if (spelling.split("<").length > 8) continue;
    for (const member of type.isUnion() ? type.types : [type]) {
      for (const [part, its] of partsOf(member, spelling)) {
        if (!spellings.has(part) && !hasUniqueSymbol(part)) spellings.set(part, its);
      }
    }
  }
  const lines = [...spellings.values()].map((it, at) => `export const v${at} = infer<${it}>();`);
  return [header, HELPERS, ...lines].join("\n");
}
