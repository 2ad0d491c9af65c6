import type * as ts from 'typescript';
import type { Ts } from '../ngtsc/toolchain';
import { digestOf } from '../util/digest';
import { type Splice, spliceAll } from '../util/files/splice';
import type { Outline } from './snapshot';

/** What a component's users cannot see of its metadata. Of its template they see only the slots. */
const PRIVATE_METADATA = /^(template|styles|styleUrls?|imports|animations)$/;
const SLOT = /<ng-content[^>]*>/g;

/** Gives a text that changes whenever a module's part in the graph of effects does. */
export type EffectSummary = (file: ts.SourceFile) => string;

/**
 * Outlines a file from its syntax alone. When in doubt a part counts, which only costs a re-check.
 *
 * @param templates The texts of its components' external templates.
 * @param effectsOf Given where `unsafeSideEffect` is judging the graph of modules.
 */
export function outlineOf(
  ts: Ts,
  file: ts.SourceFile,
  templates: readonly string[],
  effectsOf: EffectSummary | undefined,
): Outline {
  const textOf = (node: ts.Node, cuts: readonly Splice[]): string =>
    spliceAll(file.text, cuts, node.getStart(file, false), node.end);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const parts = file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !isPlainCall(ts, node))
    .map((node) => {
      const hidden = hiddenIn(ts, node).map(({ pos, end }) => ({ start: pos, end, text: '' }));
      const members = ts.isClassDeclaration(node)
        ? node.members.filter(
            (member) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static),
          )
        : [];
      const outside = hidden.filter(
        ({ start }) => !members.some(({ pos, end }) => pos <= start && start < end),
      );
      const docs =
        /@deprecated[^]*/.exec(file.text.slice(node.pos, node.getStart(file, false)))?.[0] ?? '';
      return {
        shape: docs + textOf(node, hidden),
        scope: textOf(node, [
          ...outside,
          ...members.map(({ pos, end }) => ({ start: pos, end, text: '' })),
        ]),
      };
    });
  const withImports = (text: string): string => {
    const words = new Set(text.match(/[\p{L}\p{N}_$]+/gu));
    const isUsed = ({ importClause }: ts.ImportDeclaration): boolean =>
      (importClause?.getText(file).match(/[\p{L}\p{N}_$]+/gu) ?? []).some((word) =>
        words.has(word),
      );
    return [...imports.filter(isUsed).map((node) => node.getText(file)), text].join('\n');
  };
  const shape = withImports(parts.map((part) => part.shape).join('\n'));
  const slots = [file.text, ...templates].flatMap((text) => text.match(SLOT) ?? []);
  const references = [...file.text.matchAll(/^\/\/\/.*/gm)].map(([line]) => line);
  return {
    shape: digestOf(shape + slots.join()),
    scope: digestOf(withImports(parts.map((part) => part.scope).join('\n'))),
    reach: digestOf([...references, effectsOf?.(file)].join()),
    shapeImports: [
      ...new Set(
        [
          ...shape.matchAll(
            /\b(?:from|import|require)\b\s*\(?\s*(?:\/\*[^]*?\*\/\s*)*['"`]([^'"`]+)/g,
          ),
        ].flatMap(([, specifier]) => specifier ?? []),
      ),
    ],
    hasNgModule: /\bNgModule\b|ɵɵNgModuleDeclaration/.test(file.text),
  };
}

/** A statement such as `bootstrap(App)`, which declares nothing. Any but the last could narrow what follows. */
function isPlainCall(ts: Ts, node: ts.Statement): boolean {
  const isLast = node.getSourceFile().statements.at(-1) === node;
  return isLast && ts.isExpressionStatement(node) && ts.isCallExpression(node.expression);
}

/** The parts of a statement from which neither a type nor Angular's metadata is worked out. */
function hiddenIn(ts: Ts, statement: ts.Statement): ts.Node[] {
  if (ts.isVariableStatement(statement)) {
    // Routes are the usual bridge from the entry point to everything, and Angular never reads them.
    return statement.declarationList.declarations.flatMap(({ type, initializer }) =>
      initializer && /^(Routes|Route\[\])$/.test(type?.getText() ?? '') ? initializer : [],
    );
  }
  if (!ts.isClassDeclaration(statement)) {
    return hiddenBody(ts, statement);
  }
  const metadata = (ts.getDecorators(statement) ?? []).flatMap(({ expression }) =>
    ts.isCallExpression(expression) && expression.expression.getText() === 'Component'
      ? expression.arguments.filter(ts.isObjectLiteralExpression)
      : [],
  );
  const isWrittenOut = (property: ts.ObjectLiteralElementLike): boolean =>
    ts.isPropertyAssignment(property) &&
    (property.name.getText() !== 'template' || ts.isStringLiteralLike(property.initializer));
  const own = metadata.flatMap(({ properties }) =>
    properties.filter(
      (property) => PRIVATE_METADATA.test(property.name?.getText() ?? '') && isWrittenOut(property),
    ),
  );
  return [...own, ...statement.members.flatMap((member) => hiddenBody(ts, member))];
}

function hiddenBody(ts: Ts, node: ts.Node): ts.Node[] {
  if (
    !(ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isAccessor(node)) ||
    !node.body
  ) {
    return [];
  }
  const returnsValue = (child: ts.Node): boolean =>
    ts.isReturnStatement(child)
      ? child.expression !== undefined
      : !ts.isFunctionLike(child) && ts.forEachChild(child, returnsValue) === true;
  const isInferred = !node.type && (node.asteriskToken !== undefined || returnsValue(node.body));
  // Angular evaluates a function or a static method that is one `return`.
  const isEvaluated =
    node.body.statements.length === 1 &&
    (ts.isFunctionDeclaration(node) ||
      (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0);
  return isInferred || isEvaluated ? [] : [node.body];
}
