import type * as ts from 'typescript';
import { FLAGS } from '../config/catalogue';
import type { Progress } from '../model/request';
import { callCompiler } from '../util/crash';
import { formatCount } from '../util/words';
import type { Compilation, FileTimer } from './private-api/compilation';
import { findAngularDecorator, listDecoratedClasses, getMetadataProperty } from './syntax';
import { getDiagnosticCode } from './to-finding';
import type { NgOptions, Ts } from './toolchain';

/** The diagnostics of every phase of one program. */
export interface Diagnosis {
  /** Errors in the configuration or the syntax, and errors that made the compiler stop. */
  readonly blocking: readonly ts.Diagnostic[];
  /** The diagnostics for code that the compiler could parse and analyse. */
  readonly semantic: readonly ts.Diagnostic[];
  /** The program in which Angular analysed the most templates. It may be a recompiled one. */
  readonly templateProgram: Compilation;
  /** The reasons why diagnostics may be missing, as sentences for the user. */
  readonly incomplete: readonly string[];
  /** Whether the program is the whole app rather than a part of it. */
  readonly isWhole: boolean;
  /** The milliseconds spent on each file. Templates are timed only if `only` was given. */
  readonly costs: ReadonlyMap<string, number>;
}

const TEMPLATE_SYNTAX_CODES = ['NG5001', 'NG5002'];
const CANNOT_IMPORT = 'NG3004';

/**
 * An error from one of these flags makes Angular skip the component's template. The bundler runs
 * without the flags, so it does compile that template.
 */
const TEMPLATE_HIDING_FLAGS = ['strictInjectionParameters', 'strictStandalone'] as const;

/** How much of a program to diagnose. */
export interface DiagnoseOptions {
  readonly configErrors: readonly ts.Diagnostic[];
  /** Creates the program again with some options changed. */
  readonly recompile: (changes: NgOptions) => Compilation;
  /** Runs after the type-check blocks are generated and before they are checked. */
  readonly onBlocks: (program: Compilation) => void;
  readonly onProgress: (progress: Progress) => void;
  /** The files to check, in order. The default is all files. */
  readonly only: ReadonlySet<string> | undefined;
  /** Whether the whole app is checked. Only then are configuration errors reported. */
  readonly isWhole: boolean;
  readonly skipsSources: boolean;
  readonly skipsTemplates: boolean;
}

/** Collects the diagnostics of every phase. `ngc` would stop at the first phase with errors. */
export function diagnose(program: Compilation, options: DiagnoseOptions): Diagnosis {
  const { ts } = program.toolchain;
  const { only, onProgress } = options;
  const tsProgram = program.original;
  const files = listFilesToCheck(program, only);
  const countErrors = (list: readonly ts.Diagnostic[]): number =>
    list.filter(({ category }) => category === ts.DiagnosticCategory.Error).length;

  const costs = new Map<string, number>();
  const runTimed: FileTimer = ({ fileName }, work) => {
    const start = performance.now();
    const result = callCompiler(work);
    costs.set(fileName, Math.round((costs.get(fileName) ?? 0) + performance.now() - start));
    return result;
  };

  onProgress({ phase: 'analysing components' });
  // Generating the type-check blocks first lets one type checker serve both sources and templates.
  // `ngc` creates two.
  const fatal = options.skipsTemplates ? undefined : program.generateBlocks(only);
  if (!fatal && !options.skipsTemplates) {
    options.onBlocks(program);
  }
  const config = !options.isWhole
    ? []
    : callCompiler(() => [
        ...options.configErrors,
        ...program.getOptionDiagnostics().map((item) => downgradeRemovedCheckError(ts, item)),
        ...tsProgram.getOptionsDiagnostics(),
        ...program.current.getGlobalDiagnostics(),
      ]);
  const syntax: ts.Diagnostic[] = files.flatMap((file) => tsProgram.getSyntacticDiagnostics(file));

  const sourceCount = files.filter((file) => !file.isDeclarationFile).length;
  let done = 0;
  const semantic = (options.skipsSources ? [] : files).flatMap((file) => {
    if (!file.isDeclarationFile) {
      onProgress({ phase: 'checking sources', done: done++, total: sourceCount });
    }
    return runTimed(file, () => program.getProgramFor(file).getSemanticDiagnostics(file));
  });

  onProgress({ phase: 'checking templates' });
  let templateProgram = program;
  let angular: AngularDiagnosis = options.skipsTemplates
    ? { diagnostics: [], fatal: false, skipped: [] }
    : diagnoseAngular(program, fatal, only, runTimed);
  const hidingFlags = TEMPLATE_HIDING_FLAGS.filter((flag) => tsProgram.getCompilerOptions()[flag]);
  if (angular.skipped.length > 0 && hidingFlags.length > 0) {
    templateProgram = options.recompile(
      Object.fromEntries(hidingFlags.map((flag) => [flag, false])),
    );
    const retried = diagnoseAngular(
      templateProgram,
      templateProgram.generateBlocks(only),
      only,
      runTimed,
    );
    angular = { ...retried, diagnostics: [...angular.diagnostics, ...retried.diagnostics] };
  }

  const abortErrors: ts.Diagnostic[] = [];
  for (const diagnostic of angular.diagnostics) {
    const code = getDiagnosticCode(diagnostic);
    if (TEMPLATE_SYNTAX_CODES.includes(code)) {
      syntax.push(diagnostic);
    } else {
      (angular.fatal || code === CANNOT_IMPORT ? abortErrors : semantic).push(diagnostic);
    }
  }

  const incomplete: string[] = [];
  if (countErrors(config) > 0) {
    incomplete.push(`The configuration has ${formatCount(countErrors(config), 'error')}.`);
  }
  if (countErrors(syntax) > 0) {
    incomplete.push(`The code has ${formatCount(countErrors(syntax), 'syntax error')}.`);
  }
  if (abortErrors.length > 0) {
    const codes = [...new Set(abortErrors.map(getDiagnosticCode))].join(', ');
    incomplete.push(`Angular gave up on the templates (${codes}).`);
  } else if (angular.skipped.length > 0) {
    const names =
      angular.skipped.slice(0, 5).join(', ') + (angular.skipped.length > 5 ? ', …' : '');
    incomplete.push(
      `Angular skipped the template of ${formatCount(angular.skipped.length, 'component')} because of ` +
        `errors in decorators, imports or NgModules: ${names}.`,
    );
  }
  return {
    blocking: [...config, ...syntax, ...abortErrors],
    semantic,
    templateProgram,
    incomplete,
    costs,
    isWhole: options.isWhole,
  };
}

function listFilesToCheck(
  program: Compilation,
  only: ReadonlySet<string> | undefined,
): ts.SourceFile[] {
  const all = new Map(program.listFiles().map((file) => [file.fileName, file]));
  return [...(only ?? all.keys())].flatMap((name) => all.get(name) ?? []);
}

interface AngularDiagnosis {
  readonly diagnostics: readonly ts.Diagnostic[];
  readonly fatal: boolean;
  /** The names of the components whose templates Angular skipped. */
  readonly skipped: readonly string[];
}

function diagnoseAngular(
  program: Compilation,
  fatal: ts.Diagnostic | undefined,
  only: ReadonlySet<string> | undefined,
  runTimed: FileTimer,
): AngularDiagnosis {
  if (fatal) {
    return { diagnostics: [fatal], fatal: true, skipped: [] };
  }
  const files = listFilesToCheck(program, only).filter((file) => !file.isDeclarationFile);
  const diagnostics = callCompiler(() => program.getDiagnostics(only && files, runTimed));
  // Angular skips a template only after a structural error or a failed import (NG1000 to NG6999).
  const mayHaveSkipped = diagnostics.some((item) => /^NG[1-6]\d{3}$/.test(getDiagnosticCode(item)));
  const skipped = (mayHaveSkipped ? files : [])
    .flatMap((file) => findAotComponents(program.toolchain.ts, file))
    .filter((component) => !program.getTemplate(component))
    .map((component) => component.name?.text ?? 'default');
  return { diagnostics, fatal: false, skipped };
}

/**
 * Finds the `@Component` classes of a file, except those that have a `jit` property. Angular leaves
 * such a class to the JIT compiler whatever the value is, even for `jit: false`.
 */
function findAotComponents(ts: Ts, file: ts.SourceFile): ts.ClassDeclaration[] {
  return listDecoratedClasses(ts, file).filter(
    (node) =>
      findAngularDecorator(ts, node)?.name === 'Component' && !getMetadataProperty(ts, node, 'jit'),
  );
}

/**
 * Turns Angular's "unknown check" error into a warning if the check is in our catalogue. `ng add`
 * lists checks by name, and the build must not fail when a later Angular removes one.
 */
function downgradeRemovedCheckError(ts: Ts, diagnostic: ts.Diagnostic): ts.Diagnostic {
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
