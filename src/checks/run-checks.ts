import { getRelativePath } from '../util/files/paths';
import type { CheckedText } from '../analysis/reports';
import type * as ts from 'typescript';
import type { ActiveCheck, Report, SourceContext } from '../model/check';
import { type Finding, type Location, overlaps } from '../model/finding';
import type { FileResult } from '../model/suppression';
import { AppFacts, createAsk, type Ask } from '../analysis/app-facts';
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
import { getTemplateText } from '../ngtsc/template/template-text';
import { isInNodeModules } from '../util/files/paths';
import { findCommentsAndStyles } from './comments-and-styles';
import { CheckDispatcher } from './dispatcher';
import { markMissingMembers, markKnownBug } from './likely-bugs';
import { findSourceSuppressions } from './source-comments';

export interface CheckSetup {
  readonly checks: readonly ActiveCheck[];
  readonly workspaceRoot: string;
  readonly skipsTemplates: boolean;
  readonly createHost: () => ts.CompilerHost;
}

/**
 * Matches a `let-` variable or a table's cell or row definition. Only a template with one of these
 * can have untyped variables.
 */
const MAY_HAVE_UNTYPED_VARIABLES = /\blet-|(Cell|Row)Def\b/;

/** Runs checks over the source files of one program. */
export class CheckRunner {
  private readonly view: TemplateServices;
  private readonly dispatcher: CheckDispatcher;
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
    this.view = {
      program,
      probe: new MarkerProbe(),
      knownDirectives: new KnownDirectives(program.toolchain, setup.createHost()),
      retyper: new Retyper(program, setup.createHost),
    };
  }

  /** Adds to the program, in advance, the code that the checks will pass to `retype`. */
  prepare(files: readonly ts.SourceFile[]): void {
    const { program } = this;
    const { ts, ng } = program.toolchain;
    const renderingFinders = new Set(this.setup.checks.flatMap(({ check }) => check.retypes ?? []));
    const ask = createAsk(new AppFacts([]), {});
    const retypeRequests = (renderingFinders.size > 0 ? files : []).flatMap((file) =>
      listDecoratedClasses(ts, file).flatMap((component) => {
        const nodes = program.getTemplate(component) ?? [];
        const text = nodes[0]?.sourceSpan.start.file.content ?? '';
        const generatedCode = MAY_HAVE_UNTYPED_VARIABLES.test(text)
          ? findGeneratedCode(program, component, false)
          : undefined;
        if (!generatedCode) {
          return [];
        }
        const converter = new MarkupConverter(ng, text);
        const markup = {
          component,
          text,
          roots: converter.convertContent(nodes, undefined),
          origins: converter.origins,
          isHost: false,
        };
        const sourceContext = this.createSourceContext(file, program.original, [], ask);
        const context = {
          ...createTemplateContext(this.view, sourceContext, ask, markup),
          report: (): void => undefined,
        };
        return [...renderingFinders].map((findRenderings) => ({
          generatedCode,
          component,
          renderings: findRenderings(context),
        }));
      }),
    );
    this.view.retyper.prepare(retypeRequests.filter(({ renderings }) => renderings.size > 0));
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
    results.forEach((result, file) =>
      this.checkFile(file, result, createAsk(app, result.answers), reports),
    );
    this.view.retyper.run();
    const yieldsToByCode = new Map(
      this.setup.checks.map(({ code, check }) => [code, check.yieldsTo]),
    );
    for (const { findings } of results.values()) {
      const kept = findings.filter((finding) => {
        const codes = yieldsToByCode.get(finding.code);
        const place = this.angularLocations.get(finding) ?? finding;
        return (
          !codes || !findings.some((other) => codes.includes(other.code) && overlaps(place, other))
        );
      });
      findings.length = 0;
      kept.forEach((finding) => findings.push(markKnownBug(finding)));
    }
    const reason = `Angular ${this.program.toolchain.versions.angular} marks the code for its templates in a way that this ng-strict cannot read, so the checks that need types saw nothing. Update ng-strict.`;
    return this.view.probe.hasFailed ? [reason] : [];
  }

  private checkFile(
    file: ts.SourceFile,
    { findings, suppressions, reads }: FileResult,
    ask: Ask,
    reports: ReportConverter,
  ): void {
    const { program, dispatcher, setup } = this;
    const { ts, ng } = program.toolchain;
    const name = getRelativePath(setup.workspaceRoot, file.fileName);
    const createReportHandler =
      (place: CheckedText) =>
      (check: ActiveCheck, report: Report): void => {
        const finding = reports.toFinding(place, check, report);
        findings.push(finding);
        if (check.check.yieldsTo && !('getStart' in report.at)) {
          this.angularLocations.set(
            finding,
            reports.locate({ ...place, owner: undefined }, report.at),
          );
        }
      };
    const sourcePlace = createCheckedSource(file);
    const directives = listDecoratedClasses(ts, file)
      .flatMap((declaration) => program.getDirectiveMetadata(declaration) ?? [])
      .map(toDirective);
    const context = this.createSourceContext(file, program.getProgramFor(file), reads, ask);
    dispatcher.runSource(
      { file: name, context, accept: createReportHandler(sourcePlace) },
      file,
      directives,
    );
    suppressions.push(...findSourceSuppressions(ts, file, setup.workspaceRoot));

    for (const { declaration: component, isComponent } of setup.skipsTemplates ? [] : directives) {
      const checkMarkup = (
        place: CheckedText,
        markup: Pick<ConvertedMarkup, 'roots' | 'origins' | 'isHost'>,
      ): void => {
        const sourceContext = this.createSourceContext(file, program.current, reads, ask);
        const context = createTemplateContext(this.view, sourceContext, ask, {
          ...markup,
          component,
          text: reports.getExpressionText(place),
        });
        markMissingMembers(findings, context, (span) => reports.locate(place, span));
        dispatcher.runTemplate({ file: name, context, accept: createReportHandler(place) });
      };
      const nodes = isComponent ? program.getTemplate(component) : undefined;
      if (nodes) {
        const place = { ...getTemplateText(program, component, nodes), owner: component };
        const converter = new MarkupConverter(ng, place.file.text);
        const roots = converter.convertContent(nodes, undefined);
        const { styles, comments } = findCommentsAndStyles(place.file.text, place.range, roots);
        suppressions.push(
          ...comments.map((comment) => ({
            ...reports.locate(place, comment),
            codes: comment.codes,
            covers: comment.covers.map((span) => reports.locate(place, span)),
          })),
        );
        checkMarkup(place, {
          roots: [...roots, ...styles],
          origins: converter.origins,
          isHost: false,
        });
      }
      const host = /\bhost\b|@Host/.test(file.text) ? program.getHostElement(component) : undefined;
      if (host) {
        const converter = new MarkupConverter(ng, file.text);
        const markup = {
          roots: [converter.convertHost(host)],
          origins: converter.origins,
          isHost: true,
        };
        checkMarkup({ ...sourcePlace, owner: component }, markup);
      }
    }
  }

  /**
   * Creates the context that checks get for a source file, without `report`.
   *
   * @param reads Collects the names of the other files whose text the checks read.
   */
  private createSourceContext(
    file: ts.SourceFile,
    typedProgram: ts.Program,
    reads: string[],
    ask: Ask,
  ): Omit<SourceContext, 'report'> {
    const { ts } = this.program.toolchain;
    const options = typedProgram.getCompilerOptions();
    return {
      ts,
      checker: typedProgram.getTypeChecker(),
      hasNullChecks: options.strictNullChecks ?? options.strict ?? parseInt(ts.version) >= 6,
      textOf: ({ start, end }) => file.text.slice(start, end),
      sourceOf: (declaration) => {
        const { fileName } = declaration.getSourceFile();
        if (fileName !== file.fileName && !isInNodeModules(fileName) && !reads.includes(fileName)) {
          reads.push(fileName);
        }
        return declaration.getText();
      },
      directiveOf: (declaration) => {
        const metadata = this.program.getDirectiveMetadata(declaration);
        return metadata && toDirective(metadata);
      },
      isExtended: (declaration) => ask('isExtended', getDeclarationId(declaration)),
      // Specs define their own routes, so the app's routes say nothing about them.
      lacksRoute: (segments, isPrefix) =>
        !this.setup.skipsTemplates && ask('lacksRoute', segments, isPrefix),
      routeOmits: (component, input) => ask('routeOmits', getDeclarationId(component), input),
    };
  }
}
