import type * as ts from 'typescript';
import { FLAGS } from '../config/catalogue';
import type { Progress } from '../model/request';
import { count } from '../util/words';
import type { Compilation, Timer } from './private-api/compilation';
import { angularDecoratorOf, decoratedClasses, metadataProperty } from './syntax';
import { codeOfDiagnostic } from './to-finding';
import type { NgOptions, Ts } from './toolchain';

/** The diagnostics of every phase of one program. */
export interface Diagnosis {
  /** Faults in the configuration or the syntax, and whatever made the compiler stop. */
  readonly blocking: readonly ts.Diagnostic[];
  /** The verdict on code that the compiler understood. */
  readonly semantic: readonly ts.Diagnostic[];
  /** The program in which Angular saw the most templates. */
  readonly templates: Compilation;
  /** Why diagnostics may be missing. */
  readonly incomplete: readonly string[];
  /** Whether the program is all of the app, and not a part of it. */
  readonly isWhole: boolean;
  /** How many milliseconds each file took. Templates count only where some files were chosen. */
  readonly costs: ReadonlyMap<string, number>;
}

const TEMPLATE_SYNTAX_CODES = ['NG5001', 'NG5002'];
const CANNOT_IMPORT = 'NG3004';

/**
 * An error from one of these makes Angular skip the component's template, although the bundler,
 * which runs without them, compiles it.
 */
const TEMPLATE_HIDING_FLAGS = ['strictInjectionParameters', 'strictStandalone'] as const;

/** How much of a program to diagnose. */
export interface DiagnoseOptions {
  readonly configErrors: readonly ts.Diagnostic[];
  /** Makes the same program with some options changed. */
  readonly recompile: (changes: NgOptions) => Compilation;
  /** Is called once the type-check blocks exist, before anything has checked them. */
  readonly onBlocks: (program: Compilation) => void;
  readonly onProgress: (progress: Progress) => void;
  /** The files to check, in the order to do so. The default is all. */
  readonly only: ReadonlySet<string> | undefined;
  /** Whether this is a whole run, which reports faults in the configuration too. */
  readonly isWhole: boolean;
  readonly skipsSources: boolean;
  readonly skipsTemplates: boolean;
}

/** Runs every phase, where `ngc` stops at the first that has errors. */
export function diagnose(program: Compilation, options: DiagnoseOptions): Diagnosis {
  const { ts } = program.toolchain;
  const { only, onProgress } = options;
  const tsProgram = program.original;
  const files = filesToCheck(program, only);
  const errorsIn = (list: readonly ts.Diagnostic[]): number =>
    list.filter(({ category }) => category === ts.DiagnosticCategory.Error).length;

  const costs = new Map<string, number>();
  const timed: Timer = ({ fileName }, work) => {
    const start = performance.now();
    const result = work();
    costs.set(fileName, Math.round((costs.get(fileName) ?? 0) + performance.now() - start));
    return result;
  };

  onProgress({ phase: 'analysing components' });
  // The blocks come first, so that one checker serves sources and templates. `ngc` uses two.
  const fatal = options.skipsTemplates ? undefined : program.generateBlocks(only);
  if (!fatal && !options.skipsTemplates) {
    options.onBlocks(program);
  }
  const config = !options.isWhole
    ? []
    : [
        ...options.configErrors,
        ...program.optionDiagnostics().map((item) => pardonRetiredCheck(ts, item)),
        ...tsProgram.getOptionsDiagnostics(),
        ...program.current.getGlobalDiagnostics(),
      ];
  const syntax: ts.Diagnostic[] = files.flatMap((file) => tsProgram.getSyntacticDiagnostics(file));

  const sourceCount = files.filter((file) => !file.isDeclarationFile).length;
  let done = 0;
  const semantic = (options.skipsSources ? [] : files).flatMap((file) => {
    if (!file.isDeclarationFile) {
      onProgress({ phase: 'checking sources', done: done++, total: sourceCount });
    }
    return timed(file, () => program.programFor(file).getSemanticDiagnostics(file));
  });

  onProgress({ phase: 'checking templates' });
  let templates = program;
  let angular: AngularDiagnosis = options.skipsTemplates
    ? { diagnostics: [], fatal: false, skipped: [] }
    : diagnoseAngular(program, fatal, only, timed);
  const hiding = TEMPLATE_HIDING_FLAGS.filter((flag) => tsProgram.getCompilerOptions()[flag]);
  if (angular.skipped.length > 0 && hiding.length > 0) {
    templates = options.recompile(Object.fromEntries(hiding.map((flag) => [flag, false])));
    const rest = diagnoseAngular(templates, templates.generateBlocks(only), only, timed);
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
  return {
    blocking: [...config, ...syntax, ...aborts],
    semantic,
    templates,
    incomplete,
    costs,
    isWhole: options.isWhole,
  };
}

function filesToCheck(
  program: Compilation,
  only: ReadonlySet<string> | undefined,
): ts.SourceFile[] {
  const all = new Map(program.files().map((file) => [file.fileName, file]));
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
  timed: Timer,
): AngularDiagnosis {
  if (fatal) {
    return { diagnostics: [fatal], fatal: true, skipped: [] };
  }
  const files = filesToCheck(program, only).filter((file) => !file.isDeclarationFile);
  const diagnostics = program.diagnostics(only && files, timed);
  // Only a structural error (NG1000 to NG6999), or an import that failed, makes Angular skip.
  const mayHaveSkipped = diagnostics.some((item) => /^NG[1-6]\d{3}$/.test(codeOfDiagnostic(item)));
  const skipped = (mayHaveSkipped ? files : [])
    .flatMap((file) => componentsIn(program.toolchain.ts, file))
    .filter((component) => !program.templateOf(component))
    .map((component) => component.name?.text ?? 'default');
  return { diagnostics, fatal: false, skipped };
}

/** The classes decorated with `@Component`, but for those that ask for the JIT compiler. */
function componentsIn(ts: Ts, file: ts.SourceFile): ts.ClassDeclaration[] {
  return decoratedClasses(ts, file).filter(
    (node) =>
      angularDecoratorOf(ts, node)?.name === 'Component' && !metadataProperty(ts, node, 'jit'),
  );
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
