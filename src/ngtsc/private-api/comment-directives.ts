import type * as ts from 'typescript';

/** The internal members of a source file and a type checker that concern `@ts-` comments. */
interface Hidden {
  commentDirectives?: readonly { readonly range: ts.TextRange }[];
  checkJsDirective?: (ts.TextRange & { readonly enabled: boolean }) | undefined;
  getDiagnostics?(file: ts.SourceFile): ts.Diagnostic[];
}
const hidden = (owner: object): Hidden => owner;

/** Lists the comments that make TypeScript suppress errors, each with the offset of its `@`. */
export function directiveCommentsOf(
  file: ts.SourceFile,
): { name: '@ts-nocheck' | '@ts-ignore' | '@ts-expect-error'; start: number }[] {
  const { checkJsDirective, commentDirectives = [] } = hidden(file);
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
export function silencedDiagnostics(program: ts.Program, file: ts.SourceFile): ts.Diagnostic[] {
  if (directiveCommentsOf(file).length === 0) {
    return [];
  }
  const reported = new Set(
    program.getSemanticDiagnostics(file).map(({ start, code }) => `${start ?? 0}:${code}`),
  );
  const { checkJsDirective } = hidden(file);
  hidden(file).checkJsDirective = undefined;
  try {
    const all = hidden(program.getTypeChecker()).getDiagnostics?.(file) ?? [];
    return all.filter(
      (item) => item.file === file && !reported.has(`${item.start ?? 0}:${item.code}`),
    );
  } finally {
    hidden(file).checkJsDirective = checkJsDirective;
  }
}
