import type * as ts from 'typescript';

/** The internal members of a source file and a type checker that concern `@ts-` comments. */
interface CommentDirectiveInternals {
  commentDirectives?: readonly { readonly range: ts.TextRange }[];
  checkJsDirective?: (ts.TextRange & { readonly enabled: boolean }) | undefined;
  getDiagnostics?(file: ts.SourceFile): ts.Diagnostic[];
}
const asInternal = (owner: object): CommentDirectiveInternals => owner;

/** Lists the comments that make TypeScript suppress errors, each with the offset of its `@`. */
export function listDirectiveComments(
  file: ts.SourceFile,
): { name: '@ts-nocheck' | '@ts-ignore' | '@ts-expect-error'; start: number }[] {
  const { checkJsDirective, commentDirectives = [] } = asInternal(file);
  const ranges = commentDirectives.map(({ range }) => range);
  return [...(checkJsDirective?.enabled === false ? [checkJsDirective] : []), ...ranges].flatMap(
    ({ pos, end }) => {
      const found = /@ts-(nocheck|ignore|expect-error)/i.exec(file.text.slice(pos, end));
      return found
        ? { name: found[0].toLowerCase() as '@ts-ignore', start: pos + found.index }
        : [];
    },
  );
}

/** Returns the errors that `@ts-nocheck`, `@ts-ignore` and `@ts-expect-error` hide in a file. */
export function getSuppressedDiagnostics(
  program: ts.Program,
  file: ts.SourceFile,
): ts.Diagnostic[] {
  if (listDirectiveComments(file).length === 0) {
    return [];
  }
  const reported = new Set(
    program.getSemanticDiagnostics(file).map(({ start, code }) => `${start ?? 0}:${code}`),
  );
  const { checkJsDirective } = asInternal(file);
  asInternal(file).checkJsDirective = undefined;
  try {
    const all = asInternal(program.getTypeChecker()).getDiagnostics?.(file) ?? [];
    return all.filter(
      (item) => item.file === file && !reported.has(`${item.start ?? 0}:${item.code}`),
    );
  } finally {
    asInternal(file).checkJsDirective = checkJsDirective;
  }
}
