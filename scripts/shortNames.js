// Gives the properties that only the library's own parts use a short name in the build. A bundler's minifier must
// leave every property alone, since it cannot know which are private; the compiler does know. Source maps lead back.
import ts from "typescript";

/** In the order in which a minifier hands names out, which compresses best. */
const LETTERS = "etnriaoslcudfpm";

const CORE = /\/lib\/(app|container|store|module|react|features\/model)\//;

const isMember = (node) => ts.isPropertySignature(node) || ts.isMethodSignature(node);
const isKey = (node) => ts.isObjectLiteralElement(node) && !!node.name && ts.isIdentifier(node.name);
const isCastType = (node) => !!node.parent && ts.isAsExpression(node.parent) && node.parent.type === node;
const isTaken = (node) =>
  ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;

function walk(node, visit) {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

/** The members of the declarations that the entries export, and of those that they lead to. */
function publicMembers(checker, entries, isOurs) {
  const names = new Set();
  const declarations = new Set();
  const add = (symbol) => {
    const real = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const each of real?.declarations ?? []) if (isOurs(each)) declarations.add(each);
  };
  for (const entry of entries) checker.getExportsOfModule(checker.getSymbolAtLocation(entry)).forEach(add);
  for (const declaration of declarations) {
    walk(declaration, (node) => {
      const { body, initializer, type } = node.parent;
      if (node === body || (node === initializer && type)) return false;
      if (ts.isIdentifier(node)) add(checker.getSymbolAtLocation(node));
      if (isMember(node) || isKey(node)) names.add(node.name.text);
    });
  }
  return names;
}

/** The strings that a node uses as keys: in `a[key]`, in `key in a`, or in a call such as `read(a, key)`. */
function keysAt(node, checker) {
  const key =
    (ts.isElementAccessExpression(node) && node.argumentExpression) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword && node.left) ||
    (ts.isCallExpression(node) &&
      /^(read|write|hasOwn|defineProperty)$/.test((node.expression.name ?? node.expression).text) &&
      node.arguments[1]);
  const type = key && checker.getTypeAtLocation(key);
  return type
    ? (type.isUnion() ? type.types : [type])
        .filter((each) => each.isStringLiteral())
        .map(({ value }) => value)
    : [];
}

/** The name of the property that a node reads or writes, and the types that it may belong to. */
function useAt(node, checker) {
  if (ts.isPropertyAccessExpression(node))
    return [node.name.text, checker.getTypeAtLocation(node.expression)];
  if (isTaken(node)) return [(node.propertyName ?? node.name).text, checker.getTypeAtLocation(node.parent)];
  if (!isKey(node) || ts.isJsxAttribute(node)) return [];
  return [node.name.text, checker.getContextualType(node.parent) ?? checker.getTypeAtLocation(node.parent)];
}

/**
 * A name is private if an interface of the core declares it, no public type has it, no string is used to reach it, and
 * every use of it belongs to a type of ours. One use that does not, as on another library's object, keeps it.
 */
function privateNames(program, entryFiles) {
  const checker = program.getTypeChecker();
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const isOurs = (node) => !node.getSourceFile().isDeclarationFile;
  const kept = publicMembers(checker, entryFiles.map(program.getSourceFile), isOurs);
  const declared = new Set();
  const uses = new Map();

  for (const file of files) {
    const isCore = CORE.test(file.fileName);
    walk(file, (node) => {
      if (isCore && isMember(node) && ts.isInterfaceDeclaration(node.parent)) declared.add(node.name.text);
      // A type that is written out in a cast describes something foreign.
      if (isMember(node) && ts.findAncestor(node, isCastType)) kept.add(node.name.text);
      if (ts.isJsxAttribute(node) || ts.isClassLike(node.parent ?? node)) kept.add(node.name?.text);
      for (const text of keysAt(node, checker)) kept.add(text);
      const [name, type] = useAt(node, checker);
      if (!name) return;
      uses.set(name, (uses.get(name) ?? 0) + Number(isCore));
      const apparent = checker.getApparentType(checker.getNonNullableType(type));
      const declarations = (apparent.isUnion() ? apparent.types : [apparent]).flatMap(
        (each) => checker.getPropertyOfType(each, name)?.declarations ?? [],
      );
      if (!declarations.length || !declarations.every(isOurs)) kept.add(name);
    });
  }
  const names = [...uses.keys()].filter((name) => declared.has(name) && !kept.has(name) && name.length > 2);
  return [names.sort((a, b) => uses.get(b) - uses.get(a)), new Set(uses.keys())];
}

function* shortNames(taken) {
  for (const second of ["", ...LETTERS, ..."hgvybxSCwTEDOkAj"]) {
    for (const first of LETTERS) if (!taken.has(first + second)) yield first + second;
  }
}

/** A transformer for the compiler's output, and the short name of each private property. */
export function shortenPrivateNames(program, entryFiles) {
  const [names, taken] = privateNames(program, entryFiles);
  const supply = shortNames(taken);
  const shortOf = new Map(names.map((name) => [name, supply.next().value ?? name]));

  const transformer = (context) => (file) => {
    const { factory } = context;
    const short = (name) =>
      ts.isIdentifier(name) && shortOf.has(name.text)
        ? ts.setSourceMapRange(factory.createIdentifier(shortOf.get(name.text)), name)
        : undefined;

    function visit(node) {
      if (ts.isShorthandPropertyAssignment(node) && short(node.name)) {
        return factory.createPropertyAssignment(short(node.name), node.name);
      }
      if (ts.isObjectBindingPattern(node)) {
        const elements = node.elements.map((each) => {
          const { dotDotDotToken, propertyName, name, initializer } = ts.visitEachChild(each, visit, context);
          const key = (!dotDotDotToken && short(propertyName ?? name)) || propertyName;
          return factory.updateBindingElement(each, dotDotDotToken, key, name, initializer);
        });
        return factory.updateObjectBindingPattern(node, elements);
      }
      const isNamed = ts.isPropertyAccessExpression(node) || isKey(node);
      const visitChild = (child) => (isNamed && child === node.name && short(child)) || visit(child);
      return ts.visitEachChild(node, visitChild, context);
    }
    return visit(file);
  };
  return { transformer, shortOf };
}
