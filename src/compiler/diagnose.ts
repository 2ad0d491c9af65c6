import type * as ts from 'typescript';
import { FLAGS } from '../config/catalogue';
import { count } from '../words';
import type { Progress } from './request';
import { decoratedClasses } from './syntax';
import type { NgOptions, NgtscProgram, Toolchain, Ts } from './toolchain';

/** The diagnostics of every phase of one program. */
export interface Diagnosis {
  /** Faults in the configuration or the syntax, and whatever made the compiler stop. */
  readonly blocking: readonly ts.Diagnostic[];
  /** The verdict on code that the compiler understood. */
  readonly semantic: readonly ts.Diagnostic[];
  /** The program in which Angular saw the most templates. */
  readonly templates: NgtscProgram;
  /** Why diagnostics may be missing. */
  readonly incomplete: readonly string[];
}

interface AngularDiagnosis {
  readonly diagnostics: readonly ts.Diagnostic[];
  readonly fatal: boolean;
  /** The names of the components whose templates Angular skipped. */
  readonly skipped: readonly string[];
}

const TEMPLATE_SYNTAX_CODES = ['NG5001', 'NG5002'];
const CANNOT_IMPORT = 'NG3004';

/**
 * An error from one of these makes Angular skip the component's template, although the bundler,
 * which runs without them, compiles it.
 */
const TEMPLATE_HIDING_FLAGS = ['strictInjectionParameters', 'strictStandalone'] as const;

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

/**
 * Runs every phase, where `ngc` stops at the first that has errors.
 *
 * @param recompile Makes the same program with some options changed.
 */
export function diagnose(
  { ts }: Toolchain,
  program: NgtscProgram,
  configErrors: readonly ts.Diagnostic[],
  recompile: (changes: NgOptions) => NgtscProgram,
  onProgress: (progress: Progress) => void,
  skipsSources = false,
): Diagnosis {
  const tsProgram = program.getTsProgram();
  const files = checkedFiles(program);
  const errorsIn = (list: readonly ts.Diagnostic[]): number =>
    list.filter(({ category }) => category === ts.DiagnosticCategory.Error).length;

  const config = [
    ...configErrors,
    ...program.getNgOptionDiagnostics().map((item) => pardonRetiredCheck(ts, item)),
    ...tsProgram.getOptionsDiagnostics(),
    ...tsProgram.getGlobalDiagnostics(),
  ];
  const syntax: ts.Diagnostic[] = files.flatMap((file) => tsProgram.getSyntacticDiagnostics(file));

  const sourceCount = files.filter((file) => !file.isDeclarationFile).length;
  let done = 0;
  const semantic = (skipsSources ? [] : files).flatMap((file) => {
    if (!file.isDeclarationFile) {
      onProgress({ phase: 'checking sources', done: done++, total: sourceCount });
    }
    return tsProgram.getSemanticDiagnostics(file);
  });

  onProgress({ phase: 'checking templates' });
  let templates = program;
  let angular = diagnoseAngular(ts, program);
  const hiding = TEMPLATE_HIDING_FLAGS.filter((flag) => tsProgram.getCompilerOptions()[flag]);
  if (angular.skipped.length > 0 && hiding.length > 0) {
    templates = recompile(Object.fromEntries(hiding.map((flag) => [flag, false])));
    const rest = diagnoseAngular(ts, templates);
    angular = { ...rest, diagnostics: [...angular.diagnostics, ...rest.diagnostics] };
  }

  const aborts: ts.Diagnostic[] = [];
  for (const diagnostic of angular.diagnostics) {
    const code = codeOfDiagnostic(diagnostic);
    if (TEMPLATE_SYNTAX_CODES.includes(code)) {
      syntax.push(diagnostic);
    } else {
      (angular.fatal || code === CANNOT_IMPORT ? aborts : semantic).push(diagnostic);
    }
  }

  const incomplete: string[] = [];
  if (errorsIn(config) > 0) {
    incomplete.push(`The configuration has ${count(errorsIn(config), 'error')}.`);
  }
  if (errorsIn(syntax) > 0) {
    incomplete.push(`The code has ${count(errorsIn(syntax), 'syntax error')}.`);
  }
  if (aborts.length > 0) {
    const codes = [...new Set(aborts.map(codeOfDiagnostic))].join(', ');
    incomplete.push(`Angular gave up on the templates (${codes}).`);
  } else if (angular.skipped.length > 0) {
    const names =
      angular.skipped.slice(0, 5).join(', ') + (angular.skipped.length > 5 ? ', …' : '');
    incomplete.push(
      `Angular skipped the template of ${count(angular.skipped.length, 'component')} because of ` +
        `errors in decorators, imports or NgModules: ${names}.`,
    );
  }
  return { blocking: [...config, ...syntax, ...aborts], semantic, templates, incomplete };
}

/** `ng add` pins checks by name, and an Angular that drops one must not turn the build red. */
function pardonRetiredCheck(ts: Ts, diagnostic: ts.Diagnostic): ts.Diagnostic {
  const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n');
  const name = /has an unknown check: "(\w+)"/.exec(message)?.[1];
  return FLAGS.some((flag) => flag.section === 'extendedDiagnostics' && flag.name === name)
    ? {
        ...diagnostic,
        category: ts.DiagnosticCategory.Warning,
        messageText: `This Angular has no check "${name ?? ''}". Remove it from "extendedDiagnostics".`,
      }
    : diagnostic;
}

function diagnoseAngular(ts: Ts, program: NgtscProgram): AngularDiagnosis {
  const checker = program.compiler.getTemplateTypeChecker();
  try {
    // `getDiagnostics` would catch a fatal error here and pass it off as an ordinary one.
    checker.generateAllTypeCheckBlocks();
  } catch (error) {
    if (!isFatalDiagnosticError(error)) {
      throw error;
    }
    return { diagnostics: [error.toDiagnostic()], fatal: true, skipped: [] };
  }
  const diagnostics = program.compiler.getDiagnostics();

  // Only a structural error (NG1000 to NG6999), or an import that failed, makes Angular skip.
  const mayHaveSkipped = diagnostics.some((item) => /^NG[1-6]\d{3}$/.test(codeOfDiagnostic(item)));
  const skipped = (mayHaveSkipped ? checkedFiles(program) : [])
    .flatMap((file) => componentsIn(ts, file))
    .filter((component) => checker.getTemplate(component) === null)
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
