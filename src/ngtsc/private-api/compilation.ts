import type * as Angular from '@angular/compiler';
import type { NgtscProgram } from '@angular/compiler-cli';
import type * as ts from 'typescript';
import { isAtLeast } from '../../config/versions';
import { computeLazily, memoize } from '../../util/collections';
import { callCompiler } from '../../util/crash';
import { getErrorMessage, UserError } from '../../util/user-error';
import type { NgOptions, Toolchain } from '../toolchain';
import { emitFile } from './emit';
import { MARKERS } from './type-check-block';

type Compiler = NgtscProgram['compiler'];
type Checker = ReturnType<Compiler['getTemplateTypeChecker']>;
export type DirectiveMetadata = NonNullable<ReturnType<Checker['getDirectiveMetadata']>>;

/** The methods that we use of Angular's `BoundTarget`, which resolves a template's names. */
interface BoundTarget {
  getDirectivesOfNode(element: object): DirectiveMetadata[] | null;
  getExpressionTarget(read: object): object | null;
}

/** The private members of Angular's compiler and template type checker that we use. */
interface AngularCompilerInternals {
  typeCheckAdapter?: { typeCheck(file: ts.SourceFile, context: unknown): void };
  programDriver?: {
    updateFiles(
      texts: Map<string, { newText: string; originalFile: null }>,
      mode: typeof INCREMENTAL,
    ): void;
  };
  config?: { enableTemplateTypeChecker: boolean };
  getLatestComponentState?(component: ts.ClassDeclaration): {
    data: { boundTarget: BoundTarget } | null;
  };
  getNonTemplateDiagnostics?(): ts.Diagnostic[];
}
const asInternal = (owner: object): AngularCompilerInternals => owner;

const COMPILER_MEMBERS = `getCurrentProgram getDiagnostics getDiagnosticsForFile
  getResourceDependencies getTemplateTypeChecker ignoreForDiagnostics prepareEmit`;
const CHECKER_MEMBERS = `generateAllTypeCheckBlocks getDirectiveMetadata getLatestComponentState
  getOwningNgModule getTemplate getTypeCheckBlock
  makeTemplateDiagnostic`;

/** The value of Angular's `UpdateMode.Incremental`. */
const INCREMENTAL = 1;

/** The value of Angular's `OptimizeFor.WholeProgram`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The enum is not at hand.
const WHOLE_PROGRAM: Parameters<Compiler['getDiagnosticsForFile']>[1] = 1;

/** The suffix on a template's path that makes our host return an empty template to Angular. */
export const EMPTY_TEMPLATE_SUFFIX = '?unread';

/** Runs some work on a file, and records how long it takes. */
export type FileTimer = <T>(file: ts.SourceFile, work: () => T) => T;

/** Wraps one program of the Angular compiler, and hides the private API behind its methods. */
export class Compilation {
  /** The program as it was read, before Angular generated code for the templates. */
  readonly original: ts.Program;
  /** Whether metadata was requested for a class that `analyseOnly` left out. */
  hasMissedAnalysis = false;
  private analysed: ReadonlySet<string> | undefined;
  private readonly program: NgtscProgram;
  private readonly compiler: Compiler;

  constructor(
    readonly toolchain: Toolchain,
    rootNames: readonly string[],
    options: NgOptions,
    host: ts.CompilerHost,
  ) {
    const withChecker = { ...options, _enableTemplateTypeChecker: true };
    this.program = callCompiler(() => new toolchain.ngc.NgtscProgram(rootNames, withChecker, host));
    this.compiler = this.requireMembers(this.program.compiler, COMPILER_MEMBERS);
    this.original = this.program.getTsProgram();
  }

  /** Whether Angular type-checks host bindings. */
  private get hasHostBindings(): boolean {
    return isAtLeast(this.toolchain.versions.angular, '20');
  }

  /** The program that includes the generated code. */
  get current(): ts.Program {
    return this.compiler.getCurrentProgram();
  }

  /** Returns the program to type-check a file with: `current`, unless Angular edited the file. */
  getProgramFor(file: ts.SourceFile): ts.Program {
    return this.current.getSourceFile(file.fileName) === file ? this.current : this.original;
  }

  /** Lists the files whose diagnostics count: all except the files that Angular generates. */
  listFiles(): ts.SourceFile[] {
    const generated = this.compiler.ignoreForDiagnostics;
    return this.original.getSourceFiles().filter((file) => !generated.has(file));
  }

  listFileNames(): string[] {
    return this.listFiles().map(({ fileName }) => fileName);
  }

  /**
   * Returns a note for the user if the compilers have dropped optional private members. Without
   * such a member, a run is slower or offers fewer fixes.
   */
  listCompatibilityNotes(): string[] {
    const { ts, versions } = this.toolchain;
    const missing = [
      ...listMissingMembers(this.checker(), 'typeCheckAdapter config programDriver'),
      ...listMissingMembers(this.compiler, 'getNonTemplateDiagnostics'),
      ...listMissingMembers(
        this.original,
        isAtLeast(ts.version, '5.3') ? 'forEachResolvedModule' : 'getSourceFile',
      ),
      ...listMissingMembers(
        this.original.getTypeChecker(),
        'getDiagnostics isTypeAssignableTo resolveName',
      ),
      ...listMissingMembers(
        this.original.getSourceFiles()[0],
        'commentDirectives checkJsDirective',
      ),
      ...listMissingMembers(ts, 'matchFiles optionDeclarations'),
    ];
    const note = `Angular ${versions.angular} or TypeScript ${ts.version} has dropped ${missing.join(', ')}, so the check may be slower and offer less. Update ng-strict.`;
    return missing.length > 0 ? [note] : [];
  }

  /**
   * Makes Angular analyse only the given files and the declaration files. Angular's analysis never
   * follows an `import()`, so it does not depend on lazily imported files.
   *
   * @param ignoredProperties Properties of decorator metadata to hide from Angular.
   */
  analyseOnly(
    analysedNames: ReadonlySet<string>,
    ignoredProperties: readonly ts.PropertyAssignment[] = [],
  ): void {
    const getAllFiles = this.original.getSourceFiles.bind(this.original);
    const filesToAnalyse = getAllFiles().filter(
      (file) => file.isDeclarationFile || analysedNames.has(file.fileName),
    );
    const literals = new Map(ignoredProperties.map(({ parent }) => [parent, parent.properties]));
    const ignored = new Set<ts.Node>(ignoredProperties);
    this.analysed = analysedNames;
    this.original.getSourceFiles = () => filesToAnalyse;
    literals.forEach((properties, literal) =>
      Object.assign(literal, { properties: properties.filter((item) => !ignored.has(item)) }),
    );
    try {
      this.checker();
    } finally {
      this.original.getSourceFiles = getAllFiles;
      literals.forEach((properties, literal) => Object.assign(literal, { properties }));
    }
  }

  /** Generates the type-check blocks of some files or all. Returns the fatal error, if any. */
  generateBlocks(only: ReadonlySet<string> | undefined): ts.Diagnostic | undefined {
    const adapter = asInternal(this.checker()).typeCheckAdapter;
    if (only && adapter) {
      // The public API for a single file would create a new program for each file.
      asInternal(this.checker()).typeCheckAdapter = {
        typeCheck: (file, context) => only.has(file.fileName) && adapter.typeCheck(file, context),
      };
    }
    return callCompiler(() => {
      try {
        // `getDiagnostics` would catch a fatal error here and report it as an ordinary error.
        this.checker().generateAllTypeCheckBlocks();
        return undefined;
      } catch (error) {
        if (!(error instanceof Object && '_isFatalDiagnosticError' in error)) {
          throw error;
        }
        return (error as unknown as { toDiagnostic(): ts.Diagnostic }).toDiagnostic();
      }
    });
  }

  /** Whether Angular generated the whole file, rather than adding code to a user's file. */
  isGenerated({ fileName }: ts.SourceFile): boolean {
    const original = this.original.getSourceFile(fileName);
    return original !== undefined && this.compiler.ignoreForDiagnostics.has(original);
  }

  /** Replaces the text of generated files. Returns false if this Angular has no way to do so. */
  replaceGenerated(texts: ReadonlyMap<ts.SourceFile, string>): boolean {
    const driver = asInternal(this.checker()).programDriver;
    driver?.updateFiles(
      new Map(
        [...texts].map(([{ fileName }, newText]) => [fileName, { newText, originalFile: null }]),
      ),
      INCREMENTAL,
    );
    return driver !== undefined;
  }

  getOptionDiagnostics(): readonly ts.Diagnostic[] {
    return this.program.getNgOptionDiagnostics();
  }

  /** Returns Angular's diagnostics for the given files, or for all files. */
  getDiagnostics(
    only: readonly ts.SourceFile[] | undefined,
    runTimed: FileTimer = (_file, work) => work(),
  ): ts.Diagnostic[] {
    const structural = only && asInternal(this.compiler).getNonTemplateDiagnostics?.();
    // A structural error can be reported in another file than its cause, such as a template.
    return structural
      ? [
          ...structural.filter(({ file }) => !file || !only.includes(file)),
          ...only.flatMap((file) =>
            runTimed(file, () => this.compiler.getDiagnosticsForFile(file, WHOLE_PROGRAM)),
          ),
        ]
      : this.compiler.getDiagnostics();
  }

  /**
   * Emits a file's JavaScript with its templates compiled, as a bundler receives it.
   *
   * @param after Transformers that run on the JavaScript before it is printed.
   */
  emitJavaScript(file: ts.SourceFile, after: ts.TransformerFactory<ts.SourceFile>[] = []): string {
    const { before = [] } = this.compiler.prepareEmit().transformers;
    return (
      emitFile(
        this.toolchain.ts,
        this.getProgramFor(file),
        file,
        { declaration: false },
        { before, after },
      ) ?? file.text
    );
  }

  /** Emits a source's declaration file. Returns undefined if TypeScript cannot emit it. */
  emitDeclarations(file: ts.SourceFile): string | undefined {
    return emitFile(this.toolchain.ts, this.getProgramFor(file), file, {
      declaration: true,
      emitDeclarationOnly: true,
      removeComments: true,
    });
  }

  /** Lists the paths of the templates and stylesheets of a file's components. */
  listResources(file: ts.SourceFile): string[] {
    return this.compiler
      .getResourceDependencies(file)
      .map((name) => name.replace(EMPTY_TEMPLATE_SUFFIX, ''));
  }

  /** Returns a template's nodes, or undefined if the class is no component or was skipped. */
  getTemplate(component: ts.ClassDeclaration): Angular.TmplAstNode[] | undefined {
    return this.checker().getTemplate(component) ?? undefined;
  }

  /**
   * Returns the file of a template that has no node to read it from, such as an empty template.
   * Angular exposes that file only through a diagnostic.
   */
  getTemplateFile(component: ts.ClassDeclaration): ts.SourceFile {
    const { ts, ng } = this.toolchain;
    const start = new ng.ParseLocation(new ng.ParseSourceFile('', ''), 0, 0, 0);
    const [span, category] = [new ng.ParseSourceSpan(start, start), ts.DiagnosticCategory.Message];
    return this.checker().makeTemplateDiagnostic(component, span, category, 0 as never, '').file;
  }

  getHostElement(directive: ts.ClassDeclaration): Angular.TmplAstHostElement | undefined {
    return (this.hasHostBindings && this.checker().getHostElement(directive)) || undefined;
  }

  getDirectiveMetadata(directive: ts.ClassDeclaration): DirectiveMetadata | undefined {
    const file = directive.getSourceFile();
    this.hasMissedAnalysis ||=
      !file.isDeclarationFile && this.analysed?.has(file.fileName) === false;
    return this.lookUpDirective(directive);
  }

  /** For a class that is no directive, Angular would read all of its members again on each call. */
  private readonly lookUpDirective = memoize((directive: ts.ClassDeclaration) => {
    try {
      return this.checker().getDirectiveMetadata(directive) ?? undefined;
    } catch (error) {
      // For a class that is no directive, Angular 15.0 throws where later versions return null.
      if (getErrorMessage(error).startsWith('Metadata not found for directive')) {
        return undefined;
      }
      throw error;
    }
  });

  /** Lists the directives that match an element, given as the compiler's own node. */
  listDirectivesOn(component: ts.ClassDeclaration, node: object): DirectiveMetadata[] {
    return this.getBoundTarget(component)?.getDirectivesOfNode(node) ?? [];
  }

  /** Returns the template reference or variable that a property read refers to. */
  getExpressionTarget(component: ts.ClassDeclaration, read: object): object | undefined {
    return this.getBoundTarget(component)?.getExpressionTarget(read) ?? undefined;
  }

  /**
   * Returns a template's `BoundTarget`. Every Angular major has it, whereas only the newest have a
   * method on the checker for each lookup.
   */
  private getBoundTarget(component: ts.ClassDeclaration): BoundTarget | undefined {
    return asInternal(this.checker()).getLatestComponentState?.(component).data?.boundTarget;
  }

  getOwningNgModule(declaration: ts.ClassDeclaration): ts.ClassDeclaration | undefined {
    return this.checker().getOwningNgModule(declaration) ?? undefined;
  }

  /** Finds the statement of a type-check block that checks the template or the host bindings. */
  findGeneratedSection(owner: ts.ClassDeclaration, isHost: boolean): ts.Node | undefined {
    const block = this.checker().getTypeCheckBlock(owner) as ts.FunctionDeclaration | null;
    const text = block?.getSourceFile().text ?? '';
    return block?.body?.statements.find(
      ({ pos }) => text.slice(pos, pos + 60).includes(MARKERS.host) === isHost,
    );
  }

  private readonly checker = computeLazily(() => {
    const checker = this.requireMembers(
      callCompiler(() => this.compiler.getTemplateTypeChecker()),
      CHECKER_MEMBERS + (this.hasHostBindings ? ' getHostElement' : ''),
    );
    // With `enableTemplateTypeChecker`, which is meant for editors, Angular declares a variable for
    // every element, and TypeScript then takes quadratic time. Without the flag, the type-check
    // blocks are the same as in `ngc`.
    Object.assign(asInternal(checker).config ?? {}, { enableTemplateTypeChecker: false });
    return checker;
  });

  /** Returns `owner`, or throws if it lacks any of the space-separated `members`. */
  private requireMembers<T>(owner: T, members: string): T {
    const missing = listMissingMembers(owner, members);
    if (missing.length > 0) {
      throw new UserError(
        'package.json',
        `the compiler of Angular ${this.toolchain.versions.angular} no longer has ${missing.join(', ')}, which the strict check needs.`,
        'Update ng-strict.',
      );
    }
    return owner;
  }
}

function listMissingMembers(owner: unknown, members: string): string[] {
  return members.split(/\s+/).filter((name) => !(name in Object(owner)));
}

/** Returns the component's source file for a diagnostic in a template. */
export function getComponentFile(diagnostic: ts.Diagnostic): ts.SourceFile | undefined {
  // Angular 20 renamed `componentFile` to `sourceFile`.
  const { sourceFile, componentFile } = diagnostic as Partial<
    Record<'sourceFile' | 'componentFile', ts.SourceFile>
  >;
  return sourceFile ?? componentFile;
}
