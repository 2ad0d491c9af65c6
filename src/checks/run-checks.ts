import { getRelativePath } from '../util/files/paths';
import type { CheckedText } from '../analysis/reports';
import type * as ts from 'typescript';
import type { ActiveCheck, Directive, SourceContext } from '../model/check';
import { type Finding, type FindingCause, type Location, overlaps } from '../model/finding';
import type { FileResult } from '../model/suppression';
import { type AppFacts, createAsk, type Ask } from '../analysis/app-facts';
import { BUILT_IN_TOOLS, type BuiltInTools } from '../analysis/built-in-tools';
import { Compilation } from '../ngtsc/private-api/compilation';
import { createCheckedSource, ReportConverter } from '../analysis/reports';
import { getDeclarationId } from '../analysis/routes/reader';
import { listDecoratedClasses } from '../ngtsc/syntax';
import { toDirective } from '../ngtsc/template/directives';
import { findGeneratedCode } from '../ngtsc/template/generated-code';
import { KnownDirectives } from '../analysis/template/known-directives';
import { MarkerProbe } from '../ngtsc/template/marker-probe';
import { MarkupConverter } from '../ngtsc/template/markup';
import { Retyper } from '../analysis/template/retype';
import {
  createTemplateContext,
  type ConvertedMarkup,
  type TemplateServices,
} from '../analysis/template/template-context';
import { toTemplateContent } from '../ngtsc/template/read-template';
import { getTemplateText } from '../ngtsc/template/template-text';
import { findCommentsAndStyles } from './comments-and-styles';
import { CheckDispatcher, type CheckTarget } from './dispatcher';
import { CheckFailures } from './failures';
import { markMissingMembers, markKnownBug, unmarkBugs } from './likely-bugs';
import { ReadRecorder } from './read-recorder';
import { findSourceSuppressions } from './source-comments';
import { startsInsideRange } from './suppressions';

export interface CheckSetup {
  readonly checks: readonly ActiveCheck[];
  readonly workspaceRoot: string;
  readonly skipsTemplates: boolean;
  /** Answers the checks' questions before the facts of the app have been read. */
  readonly emptyApp: AppFacts;
  readonly createHost: () => ts.CompilerHost;
  /** Is set if findings need their causes. */
  readonly createCause?: ((declaration: ts.Node, problem: string) => FindingCause) | undefined;
}

/**
 * Matches a `let-` variable or a table's cell or row definition. Only a template with one of these
 * can have untyped variables.
 */
const MAY_HAVE_UNTYPED_VARIABLES = /\blet-|(Cell|Row)Def\b/;

/** A source file that is being checked, with what its checks need and what they find. */
interface FileUnderCheck {
  readonly file: ts.SourceFile;
  /** The path from the workspace's root. */
  readonly name: string;
  readonly result: FileResult;
  readonly ask: Ask;
  readonly reports: ReportConverter;
}

/** Runs checks over the source files of one program. */
export class CheckRunner {
  private readonly view: TemplateServices;
  private readonly dispatcher: CheckDispatcher;
  private readonly recorder: ReadRecorder;
  private readonly failures = new CheckFailures();
  /**
   * The location that Angular would report for a finding, used to detect overlaps with Angular's
   * own findings. After an HTML entity or a string escape, it is earlier than the true location.
   */
  private readonly angularLocations = new Map<Finding, Location>();

  constructor(
    readonly program: Compilation,
    private readonly setup: CheckSetup,
  ) {
    this.dispatcher = new CheckDispatcher(setup.checks);
    this.recorder = new ReadRecorder(program.toolchain.ts);
    this.view = {
      program,
      probe: new MarkerProbe(),
      knownDirectives: new KnownDirectives(program.toolchain, setup.createHost()),
      retyper: new Retyper(program, setup.createHost),
    };
  }

  /** Adds to the program, in advance, the code that the checks will pass to `retype`. */
  prepare(files: readonly ts.SourceFile[]): void {
    for (const file of this.setup.checks.some(({ check }) => check.retypes) ? files : []) {
      for (const component of listDecoratedClasses(this.program.toolchain.ts, file)) {
        this.failures.attempt(undefined, this.getName(file.fileName), () =>
          this.prepareComponent(file, component),
        );
      }
    }
    this.view.retyper.addPreparedToProgram();
  }

  /**
   * Runs the checks and adds their findings to each file's result. Returns the reasons why findings
   * may be missing.
   */
  run(
    results: ReadonlyMap<ts.SourceFile, FileResult>,
    app: AppFacts,
    reports: ReportConverter,
  ): string[] {
    const { program, failures } = this;
    for (const { file, description } of app.listFailures()) {
      failures.add(undefined, this.getName(file), description);
    }
    const files = [...results].map(([file, result]) => ({
      file,
      name: this.getName(file.fileName),
      result,
      ask: createAsk(app, result.answers),
      reports,
    }));
    this.recorder.observeNodes(() => {
      files.forEach((checked) => this.checkFile(checked));
      this.view.retyper.run();
    });
    files.forEach((checked) => this.finishResult(checked));
    const tsConfig = program.original.getCompilerOptions()['configFilePath'];
    const reason = `Angular ${program.toolchain.versions.angular} marks the code for its templates in a way that this ng-strict cannot read, so the checks that need types saw nothing. Update ng-strict.`;
    return [
      ...failures.listReasons(
        typeof tsConfig === 'string' ? this.getName(tsConfig) : 'the tsconfig',
      ),
      ...(this.view.probe.hasFailed ? [reason] : []),
    ];
  }

  private getName(path: string): string {
    return getRelativePath(this.setup.workspaceRoot, path);
  }

  private prepareComponent(file: ts.SourceFile, component: ts.ClassDeclaration): void {
    const { program } = this;
    const nodes = program.getTemplate(component) ?? [];
    const text = nodes[0]?.sourceSpan.start.file.content ?? '';
    const generatedCode = MAY_HAVE_UNTYPED_VARIABLES.test(text)
      ? findGeneratedCode(program, component, false)
      : undefined;
    if (!generatedCode) {
      return;
    }
    const converter = new MarkupConverter(program.toolchain.ng, text);
    const markup = {
      component,
      text,
      roots: converter.convertContent(nodes, undefined),
      origins: converter.origins,
      isHost: false,
    };
    const ask = createAsk(this.setup.emptyApp, {});
    const sourceContext = this.createSourceContext(file, program.original, ask);
    const context = {
      ...createTemplateContext(this.view, sourceContext, ask, markup),
      report: (): void => undefined,
    };
    for (const active of this.setup.checks) {
      const { retypes } = active.check;
      if (retypes) {
        this.failures.attempt(active, this.getName(file.fileName), () =>
          this.view.retyper.prepare({ generatedCode, component, renderings: retypes(context) }),
        );
      }
    }
  }

  private checkFile(checked: FileUnderCheck): void {
    const { program, setup } = this;
    const { ts } = program.toolchain;
    const { file, name, result, ask } = checked;
    const attempt = (action: () => void): void => this.failures.attempt(undefined, name, action);
    const directives: Directive[] = [];
    for (const declaration of listDecoratedClasses(ts, file)) {
      attempt(() => {
        const metadata = program.getDirectiveMetadata(declaration);
        directives.push(...(metadata ? [toDirective(metadata)] : []));
      });
    }
    attempt(() => {
      result.suppressions.push(...findSourceSuppressions(ts, file, setup.workspaceRoot));
      const context = this.createSourceContext(file, program.getProgramFor(file), ask);
      const target = this.createTarget(checked, createCheckedSource(file), context);
      this.dispatcher.runSource(target, file, directives);
    });
    for (const { declaration, isComponent } of setup.skipsTemplates ? [] : directives) {
      if (isComponent) {
        attempt(() => this.checkTemplate(checked, declaration));
      }
      attempt(() => this.checkHostBindings(checked, declaration));
    }
  }

  private checkTemplate(checked: FileUnderCheck, component: ts.ClassDeclaration): void {
    const { program } = this;
    const { result, reports } = checked;
    const nodes = program.getTemplate(component);
    if (!nodes) {
      return;
    }
    const place = { ...getTemplateText(program, component, nodes), owner: component };
    const converter = new MarkupConverter(program.toolchain.ng, place.file.text);
    const roots = converter.convertContent(nodes, undefined);
    const { styles, comments } = findCommentsAndStyles(place.file.text, place.range, roots);
    result.suppressions.push(
      ...comments.map((comment) => ({
        ...reports.locate(place, comment),
        codes: comment.codes,
        hasReason: comment.hasReason,
        covers: comment.covers.map((span) => reports.locate(place, span)),
      })),
    );
    this.checkMarkup(checked, place, {
      component,
      roots: [...roots, ...styles],
      origins: converter.origins,
      isHost: false,
    });
  }

  private checkHostBindings(checked: FileUnderCheck, component: ts.ClassDeclaration): void {
    const { program } = this;
    const { file } = checked;
    const host = /\bhost\b|@Host/.test(file.text) ? program.getHostElement(component) : undefined;
    if (host) {
      const converter = new MarkupConverter(program.toolchain.ng, file.text);
      const roots = [converter.convertHost(host)];
      const place = { ...createCheckedSource(file), owner: component };
      this.checkMarkup(checked, place, {
        component,
        roots,
        origins: converter.origins,
        isHost: true,
      });
    }
  }

  private checkMarkup(
    checked: FileUnderCheck,
    place: CheckedText,
    markup: Omit<ConvertedMarkup, 'text'>,
  ): void {
    const { file, result, ask, reports } = checked;
    const sourceContext = this.createSourceContext(file, this.program.current, ask);
    const context = createTemplateContext(this.view, sourceContext, ask, {
      ...markup,
      text: reports.getExpressionText(place),
    });
    markMissingMembers(result.findings, context, (span) => reports.locate(place, span));
    this.dispatcher.runTemplate(this.createTarget(checked, place, context));
  }

  private createTarget<Context extends SourceContext>(
    { file, name, result, reports }: FileUnderCheck,
    place: CheckedText,
    context: Omit<Context, 'report'>,
  ): CheckTarget<Context> {
    const runCheckCode = (active: ActiveCheck, action: () => void): void =>
      this.failures.attempt(active, name, () => this.recorder.collect(file, result.reads, action));
    return {
      context,
      runCheckCode,
      // A faulty report must fail the run even if the check catches exceptions itself.
      accept: (active, report) =>
        runCheckCode(active, () => {
          const cause =
            report.cause &&
            this.setup.createCause?.(report.cause.declaration, report.cause.problem);
          const finding = {
            ...reports.toFinding(place, active, report),
            ...(cause && { causes: [cause] }),
          };
          result.findings.push(finding);
          if (active.check.yieldsTo && !('getStart' in report.at)) {
            this.angularLocations.set(
              finding,
              reports.locate({ ...place, owner: undefined }, report.at),
            );
          }
        }),
    };
  }

  /** Drops the findings that yield to others, and marks the compilers' findings that are bugs. */
  private finishResult({
    file,
    name,
    ask,
    result: { findings, suppressions },
  }: FileUnderCheck): void {
    const dropped = new Set<Finding>();
    for (const active of this.setup.checks) {
      const { yieldsTo } = active.check;
      for (const finding of yieldsTo ? findings.filter(({ code }) => code === active.code) : []) {
        const place = this.angularLocations.get(finding) ?? finding;
        this.failures.attempt(active, name, () => {
          if (findings.some((other) => yieldsTo?.includes(other.code) && overlaps(place, other))) {
            dropped.add(finding);
          }
        });
      }
    }
    findings
      .splice(0)
      .filter((finding) => !dropped.has(finding))
      .forEach((finding) => findings.push(markKnownBug(finding)));
    this.failures.attempt(undefined, name, () => {
      if (findings.some(({ bug }) => bug) && ask('askModel', 'isUnusedFile', file.fileName)) {
        unmarkBugs(findings);
      }
    });
    // A comment whose finding was never reached must not be reported as unused.
    if (this.failures.hasFailedOn(name)) {
      suppressions
        .splice(0)
        .filter(({ covers }) =>
          covers.some((range) =>
            findings.some((item) => item.file === range.file && startsInsideRange(item, range)),
          ),
        )
        .forEach((suppression) => suppressions.push(suppression));
    }
  }

  /** Creates the context that checks get for a source file, without `report`. */
  private createSourceContext(
    file: ts.SourceFile,
    typedProgram: ts.Program,
    ask: Ask,
  ): Omit<SourceContext, 'report'> {
    const { ts } = this.recorder;
    const options = typedProgram.getCompilerOptions();
    const { ng } = this.program.toolchain;
    const tools: BuiltInTools = {
      ask,
      ng,
      readTemplate: (component) => {
        const isCompiled =
          !this.setup.skipsTemplates && this.program.getDirectiveMetadata(component)?.isComponent;
        const nodes = (isCompiled && this.program.getTemplate(component)) || [];
        return toTemplateContent(ng, nodes).roots;
      },
    };
    return {
      ...{ [BUILT_IN_TOOLS]: tools },
      ts,
      checker: typedProgram.getTypeChecker(),
      hasNullChecks: options.strictNullChecks ?? options.strict ?? parseInt(ts.version) >= 6,
      textOf: ({ start, end }) => file.text.slice(start, end),
      sourceOf: (declaration) => declaration.getText(),
      directiveOf: (declaration) => {
        const metadata = this.program.getDirectiveMetadata(declaration);
        return metadata && toDirective(metadata);
      },
      isExtended: (declaration) => ask('isExtended', getDeclarationId(declaration)),
      // Specs define their own routes, so the app's routes say nothing about them.
      lacksRoute: (segments, isPrefix) =>
        !this.setup.skipsTemplates && ask('lacksRoute', segments, isPrefix),
      dispatchesEvent: (name) => ask('dispatchesEvent', name),
      routeOmits: (component, input) => ask('routeOmits', getDeclarationId(component), input),
    };
  }
}
