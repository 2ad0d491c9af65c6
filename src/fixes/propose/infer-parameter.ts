import type * as ts from 'typescript';
import { getCodeFixesAt } from '../../ngtsc/private-api/code-fixes';
import type { Ts } from '../../ngtsc/toolchain';
import type { Splice } from '../../util/files/splice';
import { detectLineEnding } from '../../util/files/text';

/**
 * Matches inferred types that the author is unlikely to mean: vague types, long unions, and shapes
 * such as `{ length: number }`, which TypeScript infers from a use like `value.length`.
 */
const NO_REAL_TYPE =
  /\b(any|unknown|never|object|Function|import)\b|[{}]|=>|^:\s*(null|undefined|void)\s*\)?$|\|.*\|.*\|/;

/** Creates a function that returns the edits of TypeScript's "infer from usage" for a parameter. */
export function createParameterInferrer(
  ts: Ts,
  program: ts.Program,
  host: ts.CompilerHost,
): (parameter: ts.ParameterDeclaration) => Splice[] | undefined {
  // The code fix searches the whole program for callers, and covers all parameters of a function at
  // once. So cache it by function.
  const changesByFunction = new Map<ts.Node, readonly ts.FileTextChanges[]>();
  return (parameter) => {
    const getNewLine = (): string => detectLineEnding(parameter.getSourceFile().text);
    const changes =
      changesByFunction.get(parameter.parent) ??
      getCodeFixesAt(ts, program, { ...host, getNewLine }, parameter.name, 7006).find(
        ({ fixName }) => fixName === 'inferFromUsage',
      )?.changes ??
      [];
    changesByFunction.set(parameter.parent, changes);
    return extractUsableEdits(parameter, changes);
  };
}

/**
 * Takes the edits for one parameter from TypeScript's fix for the whole function. Returns undefined
 * if the inferred type is not good enough, or if those edits cannot be separated from the rest.
 */
function extractUsableEdits(
  parameter: ts.ParameterDeclaration,
  changes: readonly ts.FileTextChanges[],
): Splice[] | undefined {
  const edits = (changes[0]?.textChanges ?? []).map(({ span, newText }) => ({
    start: span.start,
    end: span.start + span.length,
    text: newText,
  }));
  // The code fix annotates every parameter of the function, but each has a finding of its own.
  const isForOtherParameter = ({ start, text }: (typeof edits)[number]): boolean =>
    text.startsWith(':') && start !== (parameter.questionToken ?? parameter.name).end;
  const ownEdits = edits.filter((edit) => !isForOtherParameter(edit));
  const annotation = ownEdits.find(({ text }) => text.startsWith(':'));
  const needsImport = ownEdits.some(({ start }) => start < parameter.parent.pos);
  return annotation &&
    !NO_REAL_TYPE.test(annotation.text) &&
    changes.length === 1 &&
    !(needsImport && ownEdits.length < edits.length)
    ? ownEdits
    : undefined;
}
