import type * as ts from 'typescript';
import { codeFixesAt } from '../../ngtsc/private-api';
import type { Ts } from '../../ngtsc/toolchain';
import { lineEndingOf } from '../../util/files/text';
import type { LocalFix } from './source-fixes';

/** What it infers from a use such as `value.length` is a shape, not a type that the author means. */
const NO_REAL_TYPE =
  /\b(any|unknown|never|object|Function|import)\b|[{}]|=>|^:\s*(null|undefined|void)\s*\)?$|\|.*\|.*\|/;

/** The name by which a new finding is traced to the type of a parameter. */
export const subjectOf = (parameter: ts.ParameterDeclaration): string =>
  (parameter.parent.name ?? parameter.name).getText();

/** @param linked The parameters for which the inference cannot be trusted. */
export function inferParameter(
  ts: Ts,
  program: ts.Program,
  host: ts.CompilerHost,
  name: ts.Node,
  linked: ReadonlySet<ts.Node>,
): LocalFix | undefined {
  const parameter = ts.findAncestor(name, ts.isParameter);
  // With this option, the types of a decorated member become run-time metadata.
  const isEmitted =
    program.getCompilerOptions().emitDecoratorMetadata &&
    parameter &&
    (ts.isConstructorDeclaration(parameter.parent) ||
      [parameter.parent, ...parameter.parent.parameters].some(
        (node) => ts.canHaveDecorators(node) && ts.getDecorators(node),
      ));
  if (!parameter || isEmitted || linked.has(parameter)) {
    return undefined;
  }
  const getNewLine = (): string => lineEndingOf(name.getSourceFile().text);
  const changes = codeFixesAt(ts, program, { ...host, getNewLine }, parameter.name, 7006).find(
    ({ fixName }) => fixName === 'inferFromUsage',
  )?.changes;
  const edits = (changes?.[0]?.textChanges ?? []).map(({ span, newText }) => ({
    start: span.start,
    end: span.start + span.length,
    text: newText,
  }));
  // It types every parameter of the function, and each of those has a finding of its own.
  const isOther = ({ start, text }: (typeof edits)[number]): boolean =>
    text.startsWith(':') && start !== (parameter.questionToken ?? parameter.name).end;
  const own = edits.filter((edit) => !isOther(edit));
  const annotation = own.find(({ text }) => text.startsWith(':'));
  const needsImport = own.some(({ start }) => start < parameter.parent.pos);
  return annotation &&
    !NO_REAL_TYPE.test(annotation.text) &&
    changes?.length === 1 &&
    !(needsImport && own.length < edits.length)
    ? { isSafe: true, edits: own, subject: subjectOf(parameter) }
    : undefined;
}
