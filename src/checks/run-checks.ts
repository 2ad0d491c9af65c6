import { relativePath } from '../util/files/paths';
import type { Place } from '../analysis/reports';
import type * as ts from 'typescript';
import type { ActiveCheck, Report, SourceContext } from '../model/check';
import { type Finding, type Location, overlaps } from '../model/finding';
import type { FileResult } from '../model/suppression';
import { AppFacts, asker, type Ask } from '../analysis/app-facts';
import { Compilation } from '../ngtsc/private-api/compilation';
import { placeInSource, Reports } from '../analysis/reports';
import { listNameOf } from '../analysis/routes/reader';
import { decoratedClasses } from '../ngtsc/syntax';
import { toDirective } from '../ngtsc/template/directives';
import { generatedCodeOf } from '../ngtsc/template/generated-code';
import { KnownDirectives } from '../analysis/template/known-directives';
import { MarkProbe } from '../ngtsc/template/mark-probe';
import { MarkupConverter } from '../ngtsc/template/markup';
import { Retyper } from '../analysis/template/retype';
import {
  templateContext,
  type Markup,
  type ProgramView,
} from '../analysis/template/template-context';
import { templateTextOf } from '../ngtsc/template/template-text';
import { isInNodeModules } from '../util/files/paths';
import { commentsAndStylesIn } from './comments-and-styles';
import { Dispatcher } from './dispatcher';
import { markMissingMembers, withKnownBug } from './likely-bugs';
import { sourceSuppressions } from './source-comments';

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
const MAY_BE_RETYPED = /\blet-|(Cell|Row)Def\b/;

/** Runs checks over the source files of one program. */
export class CheckRunner {
  private readonly view: ProgramView;
  private readonly dispatcher: Dispatcher;
  /**
   * The location that Angular would report for a finding, used to detect overlaps with Angular's
   * own findings. After an HTML entity or a string escape, it is earlier than the true location.
   */
  private readonly asAngularCounts = new Map<Finding, Location>();

  constructor(
    readonly program: Compilation,
    private readonly setup: CheckSetup,
  ) {
    this.dispatcher = new Dispatcher(setup.checks);
    this.view = {
      program,
      probe: new MarkProbe(),
      known: new KnownDirectives(program.toolchain, setup.createHost()),
      retyper: new Retyper(program, setup.createHost),
    };
  }

  /** Adds to the program, in advance, the code that the checks will pass to `retype`. */
  prepare(files: readonly ts.SourceFile[]): void {
    const { program } = this;
    const { ts, ng } = program.toolchain;
    const wanted = new Set(this.setup.checks.flatMap(({ check }) => check.retypes ?? []));
    const ask = asker(new AppFacts([]), {});
    const all = (wanted.size > 0 ? files : []).flatMap((file) =>
      decoratedClasses(ts, file).flatMap((component) => {
        const nodes = program.templateOf(component) ?? [];
        const text = nodes[0]?.sourceSpan.start.file.content ?? '';
        const index = MAY_BE_RETYPED.test(text)
          ? generatedCodeOf(program, component, false)
          : undefined;
        if (!index) {
          return [];
        }
        const converter = new MarkupConverter(ng, text);
        const markup = {
          component,
          text,
          roots: converter.content(nodes, undefined),
          origins: converter.origins,
          isHost: false,
        };
        const tools = this.toolsFor(file, program.original, [], ask);
        const context = {
          ...templateContext(this.view, tools, ask, markup),
          report: (): void => undefined,
        };
        return [...wanted].map((renderingsOf) => ({
          index,
          component,
          renderings: renderingsOf(context),
        }));
      }),
    );
    this.view.retyper.prepare(all.filter(({ renderings }) => renderings.size > 0));
  }

  /**
   * Runs the checks and adds their findings to each file's result. Returns the reasons why findings
   * may be missing.
   */
  run(results: ReadonlyMap<ts.SourceFile, FileResult>, app: AppFacts, reports: Reports): string[] {
    results.forEach((result, file) =>
      this.checkFile(file, result, asker(app, result.answers), reports),
    );
    this.view.retyper.run();
    const yields = new Map(this.setup.checks.map(({ code, check }) => [code, check.yieldsTo]));
    for (const { findings } of results.values()) {
      const kept = findings.filter((finding) => {
        const codes = yields.get(finding.code);
        const place = this.asAngularCounts.get(finding) ?? finding;
        return (
          !codes || !findings.some((other) => codes.includes(other.code) && overlaps(place, other))
        );
      });
      findings.length = 0;
      kept.forEach((finding) => findings.push(withKnownBug(finding)));
    }
    const reason = `Angular ${this.program.toolchain.versions.angular} marks the code for its templates in a way that this ng-strict cannot read, so the checks that need types saw nothing. Update ng-strict.`;
    return this.view.probe.hasFailed ? [reason] : [];
  }

  private checkFile(
    file: ts.SourceFile,
    { findings, suppressions, reads }: FileResult,
    ask: Ask,
    reports: Reports,
  ): void {
    const { program, dispatcher, setup } = this;
    const { ts, ng } = program.toolchain;
    const name = relativePath(setup.workspaceRoot, file.fileName);
    const acceptor =
      (place: Place) =>
      (check: ActiveCheck, report: Report): void => {
        const finding = reports.toFinding(place, check, report);
        findings.push(finding);
        if (check.check.yieldsTo && !('getStart' in report.at)) {
          this.asAngularCounts.set(
            finding,
            reports.locate({ ...place, owner: undefined }, report.at),
          );
        }
      };
    const inSource = placeInSource(file);
    const directives = decoratedClasses(ts, file)
      .flatMap((declaration) => program.metadataOf(declaration) ?? [])
      .map(toDirective);
    const context = this.toolsFor(file, program.programFor(file), reads, ask);
    dispatcher.runSource({ file: name, context, accept: acceptor(inSource) }, file, directives);
    suppressions.push(...sourceSuppressions(ts, file, setup.workspaceRoot));

    for (const { declaration: component, isComponent } of setup.skipsTemplates ? [] : directives) {
      const walk = (place: Place, markup: Pick<Markup, 'roots' | 'origins' | 'isHost'>): void => {
        const tools = this.toolsFor(file, program.current, reads, ask);
        const context = templateContext(this.view, tools, ask, {
          ...markup,
          component,
          text: reports.textOf(place),
        });
        markMissingMembers(findings, context, (span) => reports.locate(place, span));
        dispatcher.runTemplate({ file: name, context, accept: acceptor(place) });
      };
      const nodes = isComponent ? program.templateOf(component) : undefined;
      if (nodes) {
        const place = { ...templateTextOf(program, component, nodes), owner: component };
        const converter = new MarkupConverter(ng, place.file.text);
        const roots = converter.content(nodes, undefined);
        const { styles, comments } = commentsAndStylesIn(place.file.text, place.range, roots);
        suppressions.push(
          ...comments.map((comment) => ({
            ...reports.locate(place, comment),
            codes: comment.codes,
            covers: comment.covers.map((span) => reports.locate(place, span)),
          })),
        );
        walk(place, { roots: [...roots, ...styles], origins: converter.origins, isHost: false });
      }
      const host = /\bhost\b|@Host/.test(file.text) ? program.hostElementOf(component) : undefined;
      if (host) {
        const converter = new MarkupConverter(ng, file.text);
        const markup = { roots: [converter.host(host)], origins: converter.origins, isHost: true };
        walk({ ...inSource, owner: component }, markup);
      }
    }
  }

  /**
   * Creates the context that checks get for a source file, without `report`.
   *
   * @param reads Collects the names of the other files whose text the checks read.
   */
  private toolsFor(
    file: ts.SourceFile,
    typed: ts.Program,
    reads: string[],
    ask: Ask,
  ): Omit<SourceContext, 'report'> {
    const { ts } = this.program.toolchain;
    const options = typed.getCompilerOptions();
    return {
      ts,
      checker: typed.getTypeChecker(),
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
        const metadata = this.program.metadataOf(declaration);
        return metadata && toDirective(metadata);
      },
      isExtended: (declaration) => ask('isExtended', listNameOf(declaration)),
      // Specs define their own routes, so the app's routes say nothing about them.
      lacksRoute: (segments, isPrefix) =>
        !this.setup.skipsTemplates && ask('lacksRoute', segments, isPrefix),
      routeOmits: (component, input) => ask('routeOmits', listNameOf(component), input),
    };
  }
}
