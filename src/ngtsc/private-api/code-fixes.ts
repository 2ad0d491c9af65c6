import type * as ts from 'typescript';
import type { Ts } from '../toolchain';

/** The internal namespaces of the `typescript` module that compute code fixes. */
interface CodeFixInternals {
  readonly codefix?: { getFixes(context: object): readonly ts.CodeFixAction[] };
  readonly formatting?: { getFormatContext(settings: ts.FormatCodeSettings, host: object): object };
}
const asInternal = (owner: object): CodeFixInternals => owner;

/**
 * Returns TypeScript's own fixes for an error at a node. It uses internal API, because the public
 * language service would parse every file again.
 */
export function getCodeFixesAt(
  ts: Ts,
  program: ts.Program,
  host: ts.CompilerHost,
  node: ts.Node,
  errorCode: number,
): readonly ts.CodeFixAction[] {
  const { codefix, formatting } = asInternal(ts);
  const settings = ts.getDefaultFormatCodeSettings(host.getNewLine());
  const service = { ...host, getCompilationSettings: () => program.getCompilerOptions() };
  const context = {
    errorCode,
    sourceFile: node.getSourceFile(),
    span: { start: node.getStart(), length: node.getWidth() },
    program,
    host: service,
    cancellationToken: { isCancellationRequested: () => false, throwIfCancellationRequested() {} },
    formatContext: formatting?.getFormatContext(settings, service),
    preferences: {},
  };
  try {
    return codefix?.getFixes(context) ?? [];
  } catch {
    // If the internal API fails for any reason, it is safe to offer no fix.
    return [];
  }
}
