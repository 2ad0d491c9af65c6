// Every use of what Angular and TypeScript do not publish. test/ngtsc/private-api.spec.mjs holds
// each supported major to it.
import type * as Angular from '@angular/compiler';
import type { NgtscProgram } from '@angular/compiler-cli';
import type * as ts from 'typescript';
import { isAtLeast } from '../config/versions';
import { lazy } from '../util/collections';
import type { TrackedFiles } from '../util/files/tracked-files';
import { UserError } from '../util/user-error';
import type { NgOptions, Toolchain, Ts } from './toolchain';

type Compiler = NgtscProgram['compiler'];
type Checker = ReturnType<Compiler['getTemplateTypeChecker']>;
export type DirectiveMetadata = NonNullable<ReturnType<Checker['getDirectiveMetadata']>>;

interface Bindings {
  getDirectivesOfNode(node: Angular.TmplAstElement): DirectiveMetadata[] | null;
  getExpressionTarget(read: Angular.AST): object | null;
}

/** Before TypeScript 5, it is the module itself. */
type Resolution = {
  readonly resolvedModule?: ts.ResolvedModule;
  readonly resolvedFileName?: string;
};

type VisitResolution = (
  resolution: Resolution | undefined,
  specifier: string,
  mode: ts.ResolutionMode,
) => void;

/** Before TypeScript 5.5, a join has `antecedents`. */
interface FlowNode {
  readonly flags: number;
  readonly node?: ts.Node;
  readonly antecedent?: FlowNode | FlowNode[];
  readonly antecedents?: FlowNode[];
}

/** Members that even the declarations hide. Without one, a run is slower or has fewer fixes. */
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
  forEachResolvedModule?: (visit: VisitResolution, file: ts.SourceFile) => void;
  /** Before TypeScript 5.3, a file holds them. */
  resolvedModules?: {
    forEach(visit: VisitResolution): void;
  };
  commentDirectives?: readonly { readonly range: ts.TextRange }[];
  checkJsDirective?: (ts.TextRange & { readonly enabled: boolean }) | undefined;
  getDiagnostics?(file: ts.SourceFile): ts.Diagnostic[];
  isTypeAssignableTo?(source: ts.Type, target: ts.Type): boolean;
  resolveName?(
    name: string,
    at: undefined,
    meaning: ts.SymbolFlags,
    excludeGlobals: boolean,
  ): ts.Symbol | undefined;
  flowNode?: FlowNode;
  matchFiles?(...parameters: unknown[]): string[];
  readonly optionDeclarations?: readonly { readonly name: string }[];
  readonly codefix?: { getFixes(context: object): readonly ts.CodeFixAction[] };
  readonly formatting?: { getFormatContext(settings: ts.FormatCodeSettings, host: object): object };
}
const hidden = (owner: object): Hidden => owner;

const COMPILER_MEMBERS = `getCurrentProgram getDiagnostics getDiagnosticsForFile
  getResourceDependencies getTemplateTypeChecker ignoreForDiagnostics prepareEmit`;
const CHECKER_MEMBERS = `generateAllTypeCheckBlocks getDirectiveMetadata getLatestComponentState
  getOwningNgModule getTemplate getTypeCheckBlock
  makeTemplateDiagnostic`;

const EMITTING: ts.CompilerOptions = {
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  removeComments: false,
  sourceMap: false,
  inlineSourceMap: false,
  declarationMap: false,
};

/** `UpdateMode.Incremental`. */
const INCREMENTAL = 1;

/** `OptimizeFor.WholeProgram`. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The enum is not at hand.
const WHOLE_PROGRAM: Parameters<Compiler['getDiagnosticsForFile']>[1] = 1;

/** The comments by which Angular marks the code that it generates to check a template. */
export const MARKS = {
  /** One or more in a row. */
  run: /(?: ?\/\*[\w:,]+\*\/)+/g,
  span: /\/\*(\d+),(\d+)\*\//g,
  ignore: '/*D:ignore*/',
  host: '/*hostBindingsBlockGuard*/',
  /** Not a comment: the names of the variables in that code. */
  variable: /(?<![.\w$"'])_t\d+\b/g,
} as const;

/** Ends the path of a template that Angular is to take as empty. */
export const UNREAD = '?unread';

/** Does some of the work on a file, and notes how long that takes. */
export type Timer = <T>(file: ts.SourceFile, work: () => T) => T;

/** One program of the Angular compiler, and the questions that can be put to it. */
export class Compilation {
  /** The program as it was read, before Angular generated code for the templates. */
  readonly original: ts.Program;
  /** Whether a question was about a class that `analyseOnly` has left out. */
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

  /** The program with the generated code. */
  get current(): ts.Program {
    return this.compiler.getCurrentProgram();
  }

  /** The program whose checker knows a file: the current one, unless Angular has edited the file. */
  programFor(file: ts.SourceFile): ts.Program {
    return this.current.getSourceFile(file.fileName) === file ? this.current : this.original;
  }

  /** The files whose diagnostics count: all but those that Angular generates. */
  files(): ts.SourceFile[] {
    const generated = this.compiler.ignoreForDiagnostics;
    return this.original.getSourceFiles().filter((file) => !generated.has(file));
  }

  /** What the user should know where a hidden member is gone. */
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
   * Has Angular analyse only some files. Nothing that it works out follows an `import()`.
   *
   * @param unseen Properties of decorators that it is to overlook.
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

  /** Generates the type-check blocks of some files, or of all. Gives the error that stopped it. */
  generateBlocks(only: ReadonlySet<string> | undefined): ts.Diagnostic | undefined {
    const adapter = hidden(this.checker()).typeCheckAdapter;
    if (only && adapter) {
      // The public way to do one file at a time would make a new program for each.
      hidden(this.checker()).typeCheckAdapter = {
        typeCheck: (file, context) => only.has(file.fileName) && adapter.typeCheck(file, context),
      };
    }
    try {
      // `getDiagnostics` would catch a fatal error here and pass it off as an ordinary one.
      this.checker().generateAllTypeCheckBlocks();
      return undefined;
    } catch (error) {
      if (!(error instanceof Object && '_isFatalDiagnosticError' in error)) {
        throw error;
      }
      return (error as unknown as { toDiagnostic(): ts.Diagnostic }).toDiagnostic();
    }
  }

  /** Whether Angular has made a file, and not only added to it. */
  isGenerated({ fileName }: ts.SourceFile): boolean {
    const original = this.original.getSourceFile(fileName);
    return original !== undefined && this.compiler.ignoreForDiagnostics.has(original);
  }

  /** Gives such files other texts. Says whether it could. */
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

  /** Angular's verdict on some files, or on all. */
  diagnostics(
    only: readonly ts.SourceFile[] | undefined,
    timed: Timer = (_file, work) => work(),
  ): ts.Diagnostic[] {
    const structural = only && hidden(this.compiler).getNonTemplateDiagnostics?.();
    // A structural error can stand in another file than its cause, such as a template.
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
   * The JavaScript of a file, with its templates compiled, as a bundler gets it.
   *
   * @param after Runs on the JavaScript, before it is printed.
   */
  javaScriptOf(file: ts.SourceFile, after: ts.TransformerFactory<ts.SourceFile>[] = []): string {
    const { before = [] } = this.compiler.prepareEmit().transformers;
    return this.emit(file, { declaration: false }, { before, after }) ?? file.text;
  }

  /** The declaration file of a source, or `undefined` where TypeScript cannot write one. */
  declarationsOf(file: ts.SourceFile): string | undefined {
    return this.emit(file, { declaration: true, emitDeclarationOnly: true, removeComments: true });
  }

  private emit(
    file: ts.SourceFile,
    changes: ts.CompilerOptions,
    transformers?: ts.CustomTransformers,
  ): string | undefined {
    const { ModuleKind } = this.toolchain.ts;
    const program = this.programFor(file);
    // A program has no other way to take options that act only on what it writes.
    const options = program.getCompilerOptions();
    const saved = { ...options };
    const isEsm = options.module !== undefined && options.module === ModuleKind.Preserve;
    Object.assign(options, EMITTING, isEsm ? {} : { module: ModuleKind.ESNext }, changes);
    let text: string | undefined;
    try {
      program.emit(file, (_name, content) => (text = content), undefined, false, transformers);
      return text;
    } finally {
      Object.keys(options).forEach((key) => key in saved || Reflect.deleteProperty(options, key));
      Object.assign(options, saved);
    }
  }

  /** The templates and stylesheets of a file's components. */
  resourcesOf(file: ts.SourceFile): string[] {
    return this.compiler.getResourceDependencies(file).map((name) => name.replace(UNREAD, ''));
  }

  /** `undefined` for a class that is no component, and for one that Angular skipped. */
  templateOf(component: ts.ClassDeclaration): Angular.TmplAstNode[] | undefined {
    return this.checker().getTemplate(component) ?? undefined;
  }

  /** The file of a template that has no node to ask. A diagnostic is the only way to it. */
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

  directivesOn(component: ts.ClassDeclaration, node: Angular.TmplAstElement): DirectiveMetadata[] {
    return this.bindingsOf(component)?.getDirectivesOfNode(node) ?? [];
  }

  /** The reference or variable that a read names. */
  targetOf(component: ts.ClassDeclaration, read: Angular.AST): object | undefined {
    return this.bindingsOf(component)?.getExpressionTarget(read) ?? undefined;
  }

  /** Every major has this, where only the newest have a method for each question. */
  private bindingsOf(component: ts.ClassDeclaration): Bindings | undefined {
    return hidden(this.checker()).getLatestComponentState?.(component).data?.boundTarget;
  }

  ngModuleOf(declaration: ts.ClassDeclaration): ts.ClassDeclaration | undefined {
    return this.checker().getOwningNgModule(declaration) ?? undefined;
  }

  /** The part of a class's type-check block that stands for its template, or its host bindings. */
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
    // For an editor, Angular declares a variable for every element, and TypeScript then takes
    // quadratic time. Without this flag, the blocks are those of `ngc`.
    Object.assign(hidden(checker).config ?? {}, { enableTemplateTypeChecker: false });
    return checker;
  });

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

/** For a diagnostic in a template, the file of its component. */
export function componentFileOf(diagnostic: ts.Diagnostic): ts.SourceFile | undefined {
  // It has the first name from Angular 20 on.
  const { sourceFile, componentFile } = diagnostic as Partial<
    Record<'sourceFile' | 'componentFile', ts.SourceFile>
  >;
  return sourceFile ?? componentFile;
}

/**
 * From each specifier to its file, or `undefined` where this TypeScript does not tell. `import`
 * and `require` can take one specifier to two files.
 */
export function resolvedImports(
  program: ts.Program,
  file: ts.SourceFile,
): Record<string, string[]> | undefined {
  const imports = Object.create(null) as Record<string, string[]>;
  const add = (resolution: Resolution | undefined, specifier: string): void => {
    const target = (resolution?.resolvedModule ?? resolution)?.resolvedFileName;
    if (target) {
      (imports[specifier] ??= []).push(target);
    }
  };
  const { forEachResolvedModule } = hidden(program);
  const { resolvedModules } = hidden(file);
  forEachResolvedModule?.(add, file);
  resolvedModules?.forEach(add);
  return forEachResolvedModule || 'resolvedModules' in file ? imports : undefined;
}

/** A specifier, and whether it is resolved as an `import` or as a `require`. */
export type ModuleRequest = readonly [specifier: string, mode?: NonNullable<ts.ResolutionMode>];

/** All that a file has asked to have resolved, with or without success. */
export function moduleRequests(program: ts.Program, file: ts.SourceFile): ModuleRequest[] {
  const requests: ModuleRequest[] = [];
  const add: VisitResolution = (_resolution, specifier, mode) =>
    void requests.push(mode === undefined ? [specifier] : [specifier, mode]);
  hidden(program).forEachResolvedModule?.(add, file);
  hidden(file).resolvedModules?.forEach(add);
  return requests;
}

/** TypeScript's own expansion of `include` and `exclude`, over tracked files. */
export function directoryReader(ts: Ts, files: TrackedFiles): ts.ParseConfigHost['readDirectory'] {
  return (root, extensions, excludes, includes, depth) =>
    hidden(ts).matchFiles?.(
      ...[root, extensions, excludes, includes, ts.sys.useCaseSensitiveFileNames, root, depth],
      (folder: string) => files.entries(folder),
      (folder: string) => files.realPath(folder),
    ) ?? (files.noteUnknown(), ts.sys.readDirectory(root, extensions, excludes, includes, depth));
}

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

export function compilerOptionNames(ts: Ts): string[] {
  return (hidden(ts).optionDeclarations ?? []).map(({ name }) => name);
}

/** TypeScript's own fixes for an error at a node. Its language service would parse anew. */
export function codeFixesAt(
  ts: Ts,
  program: ts.Program,
  host: ts.CompilerHost,
  node: ts.Node,
  errorCode: number,
): readonly ts.CodeFixAction[] {
  const { codefix, formatting } = hidden(ts);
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
    // No fix is the safe answer to anything that this entry cannot do.
    return [];
  }
}

/** Published from TypeScript 5.4 on. Without it everything fits, so that a check is silent. */
export function isAssignable(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): boolean {
  return hidden(checker).isTypeAssignableTo?.(source, target) ?? true;
}

/** A type that needs no import, such as one of the DOM. */
export function globalType(ts: Ts, checker: ts.TypeChecker, name: string): ts.Type | undefined {
  const symbol = hidden(checker).resolveName?.(name, undefined, ts.SymbolFlags.Type, false);
  return symbol && checker.getDeclaredTypeOfSymbol(symbol);
}

/** One step of the control flow, as the binder has it. */
export interface FlowStep {
  /** The variable or the member that is given a value here. */
  readonly assigned?: ts.Node | undefined;
  /** The test that has just been made. */
  readonly condition?: ts.Node | undefined;
  readonly isTrue?: boolean;
  /** At the start of a function expression, that function. */
  readonly enclosing?: ts.Node | undefined;
  before(): FlowStep[];
}

/** Of `FlowFlags`. */
const FLOW = { start: 2, assignment: 16, isTrue: 32, condition: 96 };
const flowSteps = new WeakMap<FlowNode, FlowStep>();

function stepOf(flow: FlowNode): FlowStep {
  const nodeIf = (flags: number): ts.Node | undefined =>
    flow.flags & flags ? flow.node : undefined;
  const step = flowSteps.get(flow) ?? {
    assigned: nodeIf(FLOW.assignment),
    condition: nodeIf(FLOW.condition),
    isTrue: (flow.flags & FLOW.isTrue) !== 0,
    enclosing: nodeIf(FLOW.start),
    before: lazy(() => [flow.antecedents ?? flow.antecedent ?? []].flat().map(stepOf)),
  };
  flowSteps.set(flow, step);
  return step;
}

/** The last step before a reference or a function expression. */
export function flowBefore(node: ts.Node): FlowStep | undefined {
  const { flowNode } = hidden(node);
  return flowNode && stepOf(flowNode);
}
