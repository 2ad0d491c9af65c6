import type * as ts from 'typescript';
import { decoratedClasses } from './syntax';
import type { NgtscProgram, Ts } from './toolchain';

export interface AngularDiagnosis {
  readonly diagnostics: readonly ts.Diagnostic[];
  readonly fatal: boolean;
  /** The names of the components whose templates Angular skipped. */
  readonly skipped: readonly string[];
}

/** What checking a part of a program needs, and Angular does not export. */
interface Internals {
  readonly checker: {
    typeCheckAdapter?: { typeCheck(file: ts.SourceFile, context: unknown): void };
  };
  readonly compiler: { getNonTemplateDiagnostics?(): ts.Diagnostic[] };
}

/** `OptimizeFor.WholeProgram`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The enum is not at hand.
const WHOLE_PROGRAM: Parameters<NgtscProgram['compiler']['getDiagnosticsForFile']>[1] = 1;

/** `TS2322`, or `NG8101` for what Angular encodes as -998101. */
export function codeOfDiagnostic({ code }: ts.Diagnostic): string {
  return code < 0 ? `NG${String(code).replace(/^-99/, '')}` : `TS${code}`;
}

/** The files whose diagnostics count: all but those that Angular generates. */
export function checkedFiles(program: NgtscProgram): ts.SourceFile[] {
  const generated = program.compiler.ignoreForDiagnostics;
  return program
    .getTsProgram()
    .getSourceFiles()
    .filter((file) => !generated.has(file));
}

/** Has Angular analyse only some files. Nothing that it works out follows an `import()`. */
export function analyseOnly(program: NgtscProgram, files: ReadonlySet<string>): void {
  const tsProgram = program.getTsProgram();
  const all = tsProgram.getSourceFiles.bind(tsProgram);
  const some = all().filter(
    ({ fileName, isDeclarationFile }) => isDeclarationFile || files.has(fileName),
  );
  tsProgram.getSourceFiles = () => some;
  try {
    program.compiler.getTemplateTypeChecker();
  } finally {
    tsProgram.getSourceFiles = all;
  }
}

/** Generates the type-check blocks of some files, or of all. Gives the error that stopped it. */
export function generateBlocks(
  program: NgtscProgram,
  only: ReadonlySet<string> | undefined,
): ts.Diagnostic | undefined {
  const checker = program.compiler.getTemplateTypeChecker();
  const adapter = (checker as Internals['checker']).typeCheckAdapter;
  if (only && adapter) {
    // The public way to do one file at a time would make a new program for each.
    (checker as Internals['checker']).typeCheckAdapter = {
      typeCheck: (file, context) => only.has(file.fileName) && adapter.typeCheck(file, context),
    };
  }
  try {
    // `getDiagnostics` would catch a fatal error here and pass it off as an ordinary one.
    checker.generateAllTypeCheckBlocks();
    return undefined;
  } catch (error) {
    if (!isFatalDiagnosticError(error)) {
      throw error;
    }
    return error.toDiagnostic();
  }
}

export function diagnoseAngular(
  ts: Ts,
  program: NgtscProgram,
  fatal: ts.Diagnostic | undefined,
  only: ReadonlySet<string> | undefined,
): AngularDiagnosis {
  if (fatal) {
    return { diagnostics: [fatal], fatal: true, skipped: [] };
  }
  const { compiler } = program;
  const files = checkedFiles(program).filter(
    (file) => !file.isDeclarationFile && (only?.has(file.fileName) ?? true),
  );
  const structural =
    only && (compiler as unknown as Internals['compiler']).getNonTemplateDiagnostics?.();
  // A structural error can stand in another file than its cause, such as a template.
  const diagnostics = structural
    ? [
        ...structural.filter(({ file }) => !file || !files.includes(file)),
        ...files.flatMap((file) => compiler.getDiagnosticsForFile(file, WHOLE_PROGRAM)),
      ]
    : compiler.getDiagnostics();

  // Only a structural error (NG1000 to NG6999), or an import that failed, makes Angular skip.
  const mayHaveSkipped = diagnostics.some((item) => /^NG[1-6]\d{3}$/.test(codeOfDiagnostic(item)));
  const skipped = (mayHaveSkipped ? files : [])
    .flatMap((file) => componentsIn(ts, file))
    .filter((component) => compiler.getTemplateTypeChecker().getTemplate(component) === null)
    .map((component) => component.name?.text ?? 'default');
  return { diagnostics, fatal: false, skipped };
}

function isFatalDiagnosticError(error: unknown): error is { toDiagnostic(): ts.Diagnostic } {
  return typeof error === 'object' && error !== null && '_isFatalDiagnosticError' in error;
}

/** The classes decorated with `@Component`, but for those that ask for the JIT compiler. */
function componentsIn(ts: Ts, file: ts.SourceFile): ts.ClassDeclaration[] {
  const isComponent = (decorator: ts.Decorator): boolean => {
    const text = decorator.expression.getText(file);
    return /^(\w+\.)?Component\s*\(/.test(text) && !/\bjit\s*:\s*true\b/.test(text);
  };
  return decoratedClasses(ts, file).filter((node) => ts.getDecorators(node)?.some(isComponent));
}
