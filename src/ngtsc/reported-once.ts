// TypeScript remembers that a union cannot be iterated, and reports only the first place that tries
// (`getIterationTypesOfIterable`). Any other type is reported at every place.
import type * as ts from 'typescript';
import { hasSymbolMember } from './private-api/checker';
import type { Compilation } from './private-api/compilation';
import {
  findAngularDecorator,
  getDeclarationName,
  hasModifier,
  listDecoratedClasses,
} from './syntax';
import { findTemplateSpan } from './template/generated-code';
import { getTemplateText } from './template/template-text';
import type { Ts } from './toolchain';

/** A place that iterates a union with a member that is not iterable. */
export interface FailedIteration {
  readonly node: ts.Node;
  /** Whether TypeScript remembers the failure here without ever reporting it. */
  readonly isSilent: boolean;
  /** The error that TypeScript gives if this place is the first. */
  readonly diagnostic: ts.Diagnostic;
  /** The printed members of the union. Two places can silence each other only if these are equal. */
  readonly members: readonly string[];
}

interface Iteration {
  readonly node: ts.Node;
  readonly type: ts.Type;
  readonly isAsync?: boolean;
  readonly isSilent?: boolean;
}

/** Lists the places under a node that iterate a union in vain, whether or not they are reported. */
export function listFailedIterations(
  ts: Ts,
  program: ts.Program,
  root: ts.Node,
): FailedIteration[] {
  // For an older target TypeScript demands an array, and reports every place.
  if ((program.getCompilerOptions().target ?? ts.ScriptTarget.Latest) < ts.ScriptTarget.ES2015) {
    return [];
  }
  const checker = program.getTypeChecker();
  const iterations: Iteration[] = [];
  const visit = (node: ts.Node): void => {
    const iteration = readIteration(ts, checker, node);
    if (iteration) {
      iterations.push(iteration);
      // Narrowing the assigned variable iterates too, silently, and an importer can cause that first.
      if (ts.isArrayLiteralExpression(node)) {
        iterations.push({ ...iteration, isSilent: true });
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(root);
  return iterations.flatMap(({ node, type, isAsync = false, isSilent = false }) => {
    const isIterable = (member: ts.Type): boolean =>
      ['iterator', ...(isAsync ? ['asyncIterator'] : [])].some((name) =>
        hasSymbolMember(checker.getApparentType(member), name),
      );
    if (!type.isUnion() || type.types.every(isIterable)) {
      return [];
    }
    const method = isAsync
      ? "'[Symbol.asyncIterator]()' method that returns an async iterator"
      : "'[Symbol.iterator]()' method that returns an iterator";
    return {
      node,
      isSilent,
      diagnostic: {
        ...createRange(node),
        category: ts.DiagnosticCategory.Error,
        code: isAsync ? 2504 : 2488,
        messageText: `Type '${checker.typeToString(type)}' must have a ${method}.`,
      },
      members: type.types.map((member) =>
        checker.typeToString(member, undefined, ts.TypeFormatFlags.NoTruncation),
      ),
    };
  });
}

/** Lists the failed iterations in the templates and host bindings of a file's classes. */
export function listFailedTemplateIterations(
  program: Compilation,
  file: ts.SourceFile,
): FailedIteration[] {
  const { ts } = program.toolchain;
  return listDecoratedClasses(ts, file)
    .filter((owner) => /^(Component|Directive)$/.test(findAngularDecorator(ts, owner)?.name ?? ''))
    .flatMap((owner) =>
      [false, true].flatMap((isHost) => {
        const section = program.findGeneratedSection(owner, isHost);
        return (section ? listFailedIterations(ts, program.current, section) : []).map((item) => {
          const diagnostic = mapToTemplate(program, item, owner, isHost);
          return diagnostic ? { ...item, diagnostic } : { ...item, isSilent: true };
        });
      }),
    );
}

/** Moves an error from generated code to its template as Angular does, unless Angular drops it. */
function mapToTemplate(
  program: Compilation,
  { node, diagnostic }: FailedIteration,
  owner: ts.ClassDeclaration,
  isHost: boolean,
): (ts.Diagnostic & { sourceFile: ts.SourceFile }) | undefined {
  const { ts } = program.toolchain;
  const span = findTemplateSpan(ts, node.getSourceFile(), node.getStart());
  const sourceFile = owner.getSourceFile();
  const { file, computedBy } = isHost
    ? { file: sourceFile, computedBy: undefined }
    : getTemplateText(program, owner, program.getTemplate(owner) ?? []);
  const name = `${sourceFile.fileName} (${getDeclarationName(owner) || 'default'} template)`;
  return (
    span && {
      ...diagnostic,
      file,
      start: span.start,
      length: span.end - span.start,
      sourceFile,
      ...(computedBy && {
        file: ts.createSourceMapSource(name, file.text) as ts.SourceFile,
        relatedInformation: [{ ...diagnostic, ...createRange(computedBy) }],
      }),
    }
  );
}

function createRange(node: ts.Node): Pick<ts.Diagnostic, 'file' | 'start' | 'length'> {
  return { file: node.getSourceFile(), start: node.getStart(), length: node.getWidth() };
}

function readIteration(ts: Ts, checker: ts.TypeChecker, node: ts.Node): Iteration | undefined {
  const readOperand = (operand: ts.Node): Iteration => ({
    node: operand,
    type: checker.getTypeAtLocation(operand),
  });
  if (ts.isSpreadElement(node)) {
    // In `[...rest] = list`, TypeScript only looks up the element type of `rest`.
    return { ...readOperand(node.expression), isSilent: isAssignmentPattern(ts, node.parent) };
  }
  if (ts.isForOfStatement(node)) {
    // `null` and `undefined` have errors of their own here.
    const type = checker.getTypeAtLocation(node.expression);
    return {
      node: node.expression,
      type: type.isUnion() ? type.getNonNullableType() : type,
      isAsync: node.awaitModifier !== undefined,
    };
  }
  if (ts.isYieldExpression(node) && node.asteriskToken && node.expression) {
    const generator = ts.findAncestor(node, ts.isFunctionLike) ?? node;
    const isAsync = hasModifier(ts, generator, ts.SyntaxKind.AsyncKeyword);
    return { ...readOperand(node.expression), isAsync };
  }
  if (ts.isFunctionLike(node) && node.type && (node as ts.FunctionDeclaration).asteriskToken) {
    const isAsync = hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword);
    return { ...readOperand(node.type), isAsync, isSilent: true };
  }
  if (ts.isArrayBindingPattern(node)) {
    const isFlaggedWhole =
      ts.isParameter(node.parent) && node.elements.every(ts.isOmittedExpression);
    return {
      node: isFlaggedWhole ? node.parent : node,
      type: getDestructuredType(ts, checker, node),
    };
  }
  if (ts.isArrayLiteralExpression(node) && isAssignmentPattern(ts, node)) {
    return { node, type: checker.getTypeOfAssignmentPattern(node) };
  }
  return undefined;
}

/** Returns the type that a pattern takes apart. A default value stands in for `undefined`. */
function getDestructuredType(
  ts: Ts,
  checker: ts.TypeChecker,
  pattern: ts.ArrayBindingPattern,
): ts.Type {
  const type = checker.getTypeAtLocation(pattern);
  const hasMember = (union: ts.Type, flag: ts.TypeFlags): boolean =>
    (union.isUnion() ? union.types : [union]).some(({ flags }) => flags & flag);
  const { initializer } = pattern.parent;
  return initializer &&
    hasMember(type, ts.TypeFlags.Undefined) &&
    !hasMember(type, ts.TypeFlags.Null) &&
    !hasMember(checker.getTypeAtLocation(initializer), ts.TypeFlags.Undefined)
    ? type.getNonNullableType()
    : type;
}

/** Whether a node is the target of a destructuring assignment, or a pattern nested in one. */
function isAssignmentPattern(ts: Ts, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    return parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  }
  if (ts.isPropertyAssignment(parent)) {
    return isAssignmentPattern(ts, parent.parent);
  }
  return ts.isForOfStatement(parent)
    ? parent.initializer === node
    : ts.isArrayLiteralExpression(parent) && isAssignmentPattern(ts, parent);
}
