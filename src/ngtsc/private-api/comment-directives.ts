import type * as ts from 'typescript';

interface Hidden {
  commentDirectives?: readonly { readonly range: ts.TextRange }[];
  checkJsDirective?: (ts.TextRange & { readonly enabled: boolean }) | undefined;
  getDiagnostics?(file: ts.SourceFile): ts.Diagnostic[];
}
const hidden = (owner: object): Hidden => owner;

/** The comments that TypeScript takes for orders, each with the offset of its `@`. */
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

/** The errors that those comments keep out of a file's diagnostics. */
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
