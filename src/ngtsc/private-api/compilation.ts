import type * as Angular from '@angular/compiler';
import type { NgtscProgram } from '@angular/compiler-cli';
import type * as ts from 'typescript';
import { isAtLeast } from '../../config/versions';
import { lazy } from '../../util/collections';
import { UserError } from '../../util/user-error';
import type { NgOptions, Toolchain } from '../toolchain';
import { emitFile } from './emit';
import { MARKS } from './type-check-block';

type Compiler = NgtscProgram['compiler'];
type Checker = ReturnType<Compiler['getTemplateTypeChecker']>;
export type DirectiveMetadata = NonNullable<ReturnType<Checker['getDirectiveMetadata']>>;

/** The methods that we use of Angular's `BoundTarget`, which resolves a template's names. */
interface Bindings {
  getDirectivesOfNode(element: object): DirectiveMetadata[] | null;
  getExpressionTarget(read: object): object | null;
}

/** The private members of Angular's compiler and template type checker that we use. */
interface Hidden {
  typeCheckAdapter?: { typeCheck(file: ts.SourceFile, context: unknown): void };
  programDriver?: {
    updateFiles(
      texts: Map<string, { newText: string; originalFile: null }>,
      mode: typeof INCREMENTAL,
    ): void;
  };
  config?: { enableTemplateTypeChecker: boolean };
  getLatestComponentState?(component: ts.ClassDeclaration): {
    data: { boundTarget: Bindings } | null;
  };
  getNonTemplateDiagnostics?(): ts.Diagnostic[];
}
const hidden = (owner: object): Hidden => owner;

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
export const UNREAD = '?unread';

/** Runs some work on a file, and records how long it takes. */
export type Timer = <T>(file: ts.SourceFile, work: () => T) => T;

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
    this.program = new toolchain.ngc.NgtscProgram(rootNames, withChecker, host);
    this.compiler = this.require(this.program.compiler, COMPILER_MEMBERS);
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
  programFor(file: ts.SourceFile): ts.Program {
    return this.current.getSourceFile(file.fileName) === file ? this.current : this.original;
  }

  /** Lists the files whose diagnostics count: all except the files that Angular generates. */
  files(): ts.SourceFile[] {
    const generated = this.compiler.ignoreForDiagnostics;
    return this.original.getSourceFiles().filter((file) => !generated.has(file));
  }

  fileNames(): string[] {
    return this.files().map(({ fileName }) => fileName);
  }

  /**
   * Returns a note for the user if the compilers have dropped optional private members. Without
   * such a member, a run is slower or offers fewer fixes.
   */
  notes(): string[] {
    const { ts, versions } = this.toolchain;
    const gone = [
      ...missingFrom(this.checker(), 'typeCheckAdapter config programDriver'),
      ...missingFrom(this.compiler, 'getNonTemplateDiagnostics'),
      ...missingFrom(
        this.original,
        isAtLeast(ts.version, '5.3') ? 'forEachResolvedModule' : 'getSourceFile',
      ),
      ...missingFrom(
        this.original.getTypeChecker(),
        'getDiagnostics isTypeAssignableTo resolveName',
      ),
      ...missingFrom(this.original.getSourceFiles()[0], 'commentDirectives checkJsDirective'),
      ...missingFrom(ts, 'matchFiles optionDeclarations codefix formatting'),
    ];
    const note = `Angular ${versions.angular} or TypeScript ${ts.version} has dropped ${gone.join(', ')}, so the check may be slower and offer less. Update ng-strict.`;
    return gone.length > 0 ? [note] : [];
  }

  /**
   * Makes Angular analyse only the given files and the declaration files. Angular's analysis never
   * follows an `import()`, so it does not depend on lazily imported files.
   *
   * @param ignoredProperties Properties of decorator metadata to hide from Angular.
   */
  analyseOnly(files: ReadonlySet<string>, unseen: readonly ts.PropertyAssignment[] = []): void {
    const all = this.original.getSourceFiles.bind(this.original);
    const some = all().filter((file) => file.isDeclarationFile || files.has(file.fileName));
    const literals = new Map(unseen.map(({ parent }) => [parent, parent.properties]));
    const isUnseen = new Set<ts.Node>(unseen);
    this.analysed = files;
    this.original.getSourceFiles = () => some;
    literals.forEach((properties, literal) =>
      Object.assign(literal, { properties: properties.filter((item) => !isUnseen.has(item)) }),
    );
    try {
      this.checker();
    } finally {
      this.original.getSourceFiles = all;
      literals.forEach((properties, literal) => Object.assign(literal, { properties }));
    }
  }

  /** Generates the type-check blocks of some files or all. Returns the fatal error, if any. */
  generateBlocks(only: ReadonlySet<string> | undefined): ts.Diagnostic | undefined {
    const adapter = hidden(this.checker()).typeCheckAdapter;
    if (only && adapter) {
      // The public API for a single file would create a new program for each file.
      hidden(this.checker()).typeCheckAdapter = {
        typeCheck: (file, context) => only.has(file.fileName) && adapter.typeCheck(file, context),
      };
    }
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
  }

  /** Whether Angular generated the whole file, rather than adding code to a user's file. */
  isGenerated({ fileName }: ts.SourceFile): boolean {
    const original = this.original.getSourceFile(fileName);
    return original !== undefined && this.compiler.ignoreForDiagnostics.has(original);
  }

  /** Replaces the text of generated files. Returns false if this Angular has no way to do so. */
  replaceGenerated(texts: ReadonlyMap<ts.SourceFile, string>): boolean {
    const driver = hidden(this.checker()).programDriver;
    driver?.updateFiles(
      new Map(
        [...texts].map(([{ fileName }, newText]) => [fileName, { newText, originalFile: null }]),
      ),
      INCREMENTAL,
    );
    return driver !== undefined;
  }

  optionDiagnostics(): readonly ts.Diagnostic[] {
    return this.program.getNgOptionDiagnostics();
  }

  /** Returns Angular's diagnostics for the given files, or for all files. */
  diagnostics(
    only: readonly ts.SourceFile[] | undefined,
    timed: Timer = (_file, work) => work(),
  ): ts.Diagnostic[] {
    const structural = only && hidden(this.compiler).getNonTemplateDiagnostics?.();
    // A structural error can be reported in another file than its cause, such as a template.
    return structural
      ? [
          ...structural.filter(({ file }) => !file || !only.includes(file)),
          ...only.flatMap((file) =>
            timed(file, () => this.compiler.getDiagnosticsForFile(file, WHOLE_PROGRAM)),
          ),
        ]
      : this.compiler.getDiagnostics();
  }

  /**
   * Emits a file's JavaScript with its templates compiled, as a bundler receives it.
   *
   * @param after Transformers that run on the JavaScript before it is printed.
   */
  javaScriptOf(file: ts.SourceFile, after: ts.TransformerFactory<ts.SourceFile>[] = []): string {
    const { before = [] } = this.compiler.prepareEmit().transformers;
    return (
      emitFile(
        this.toolchain.ts,
        this.programFor(file),
        file,
        { declaration: false },
        { before, after },
      ) ?? file.text
    );
  }

  /** Emits a source's declaration file. Returns undefined if TypeScript cannot emit it. */
  declarationsOf(file: ts.SourceFile): string | undefined {
    return emitFile(this.toolchain.ts, this.programFor(file), file, {
      declaration: true,
      emitDeclarationOnly: true,
      removeComments: true,
    });
  }

  /** Lists the paths of the templates and stylesheets of a file's components. */
  resourcesOf(file: ts.SourceFile): string[] {
    return this.compiler.getResourceDependencies(file).map((name) => name.replace(UNREAD, ''));
  }

  /** Returns a template's nodes, or undefined if the class is no component or was skipped. */
  templateOf(component: ts.ClassDeclaration): Angular.TmplAstNode[] | undefined {
    return this.checker().getTemplate(component) ?? undefined;
  }

  /**
   * Returns the file of a template that has no node to read it from, such as an empty template.
   * Angular exposes that file only through a diagnostic.
   */
  templateFileOf(component: ts.ClassDeclaration): ts.SourceFile {
    const { ts, ng } = this.toolchain;
    const start = new ng.ParseLocation(new ng.ParseSourceFile('', ''), 0, 0, 0);
    const [span, category] = [new ng.ParseSourceSpan(start, start), ts.DiagnosticCategory.Message];
    return this.checker().makeTemplateDiagnostic(component, span, category, 0 as never, '').file;
  }

  hostElementOf(directive: ts.ClassDeclaration): Angular.TmplAstHostElement | undefined {
    return (this.hasHostBindings && this.checker().getHostElement(directive)) || undefined;
  }

  metadataOf(directive: ts.ClassDeclaration): DirectiveMetadata | undefined {
    const file = directive.getSourceFile();
    this.hasMissedAnalysis ||=
      !file.isDeclarationFile && this.analysed?.has(file.fileName) === false;
    return this.checker().getDirectiveMetadata(directive) ?? undefined;
  }

  /** Lists the directives that match an element, given as the compiler's own node. */
  directivesOn(component: ts.ClassDeclaration, node: object): DirectiveMetadata[] {
    return this.bindingsOf(component)?.getDirectivesOfNode(node) ?? [];
  }

  /** Returns the template reference or variable that a property read refers to. */
  targetOf(component: ts.ClassDeclaration, read: object): object | undefined {
    return this.bindingsOf(component)?.getExpressionTarget(read) ?? undefined;
  }

  /**
   * Returns a template's `BoundTarget`. Every Angular major has it, whereas only the newest have a
   * method on the checker for each lookup.
   */
  private bindingsOf(component: ts.ClassDeclaration): Bindings | undefined {
    return hidden(this.checker()).getLatestComponentState?.(component).data?.boundTarget;
  }

  ngModuleOf(declaration: ts.ClassDeclaration): ts.ClassDeclaration | undefined {
    return this.checker().getOwningNgModule(declaration) ?? undefined;
  }

  /** Finds the statement of a type-check block that checks the template or the host bindings. */
  generatedCodeOf(owner: ts.ClassDeclaration, isHost: boolean): ts.Node | undefined {
    const block = this.checker().getTypeCheckBlock(owner) as ts.FunctionDeclaration | null;
    const text = block?.getSourceFile().text ?? '';
    return block?.body?.statements.find(
      ({ pos }) => text.slice(pos, pos + 60).includes(MARKS.host) === isHost,
    );
  }

  private readonly checker = lazy(() => {
    const checker = this.require(
      this.compiler.getTemplateTypeChecker(),
      CHECKER_MEMBERS + (this.hasHostBindings ? ' getHostElement' : ''),
    );
    // With `enableTemplateTypeChecker`, which is meant for editors, Angular declares a variable for
    // every element, and TypeScript then takes quadratic time. Without the flag, the type-check
    // blocks are the same as in `ngc`.
    Object.assign(hidden(checker).config ?? {}, { enableTemplateTypeChecker: false });
    return checker;
  });

  /** Returns `owner`, or throws if it lacks any of the space-separated `members`. */
  private require<T>(owner: T, members: string): T {
    const gone = missingFrom(owner, members);
    if (gone.length > 0) {
      throw new UserError(
        'package.json',
        `the compiler of Angular ${this.toolchain.versions.angular} no longer has ${gone.join(', ')}, which the strict check needs.`,
        'Update ng-strict.',
      );
    }
    return owner;
  }
}

function missingFrom(owner: unknown, members: string): string[] {
  return members.split(/\s+/).filter((name) => !(name in Object(owner)));
}

/** Returns the component's source file for a diagnostic in a template. */
export function componentFileOf(diagnostic: ts.Diagnostic): ts.SourceFile | undefined {
  // Angular 20 renamed `componentFile` to `sourceFile`.
  const { sourceFile, componentFile } = diagnostic as Partial<
    Record<'sourceFile' | 'componentFile', ts.SourceFile>
  >;
  return sourceFile ?? componentFile;
}
