import type * as ts from 'typescript';
import { isAtLeast } from '../config/versions';
import type { ActiveCheck, FileFacts, Report } from '../model/check';
import type { FileResult } from '../model/suppression';
import type { Span } from '../model/template-nodes';
import type { Compilation } from '../ngtsc/private-api';
import type { Place, Reports } from '../ngtsc/reports';
import { routeMatcher } from '../ngtsc/routes';
import { decoratedClasses } from '../ngtsc/syntax';
import { toDirective } from '../ngtsc/template/directives';
import { KnownDirectives } from '../ngtsc/template/known-directives';
import { MarkProbe } from '../ngtsc/template/mark-probe';
import { MarkupConverter } from '../ngtsc/template/markup';
import { Retyper } from '../ngtsc/template/retype';
import { type Markup, type ProgramView, templateContext } from '../ngtsc/template/template-context';
import { templateTextOf } from '../ngtsc/template/template-text';
import { isInNodeModules, relativePath } from '../util/files/paths';
import { commentsAndStylesIn } from './comments-and-styles';
import { Dispatcher } from './dispatcher';
import { sourceSuppressions } from './source-comments';

export interface CheckRun {
  readonly checks: readonly ActiveCheck[];
  readonly facts: readonly FileFacts[];
  readonly workspaceRoot: string;
  readonly reports: Reports;
  readonly skipsTemplates: boolean;
  readonly createHost: () => ts.CompilerHost;
}

/** Runs checks over source files, and adds to the result of each. Gives why findings may be missing. */
export function runChecks(
  program: Compilation,
  results: ReadonlyMap<ts.SourceFile, FileResult>,
  run: CheckRun,
): string[] {
  const { ts, ng, versions } = program.toolchain;
  const { workspaceRoot, facts, reports } = run;
  const { current } = program;
  const options = current.getCompilerOptions();
  const hasNullChecks = options.strictNullChecks ?? options.strict ?? isAtLeast(ts.version, '6');
  const declared = facts.flatMap(({ directives }) => directives);
  const view: ProgramView = {
    tools: { ts, checker: current.getTypeChecker(), hasNullChecks },
    program,
    probe: new MarkProbe(),
    known: new KnownDirectives(program.toolchain, declared, run.createHost()),
    retyper: new Retyper(ts, current, run.createHost),
    hasRouter: facts.some(({ importsRouter }) => importsRouter),
    isRoute: routeMatcher(facts.map(({ routes }) => routes)),
  };
  const dispatcher = new Dispatcher(run.checks);

  for (const [file, { findings, suppressions, reads }] of results) {
    const sourceOf = (declaration: ts.Node): string => {
      const { fileName } = declaration.getSourceFile();
      if (fileName !== file.fileName && !isInNodeModules(fileName) && !reads.includes(fileName)) {
        reads.push(fileName);
      }
      return declaration.getText();
    };
    const name = relativePath(workspaceRoot, file.fileName);
    const acceptor =
      (place: Place) =>
      (check: ActiveCheck, report: Report): void =>
        void findings.push(reports.toFinding(place, check, report));
    const inSource: Place = { file, literal: undefined, computedBy: undefined, owner: undefined };
    const directives = decoratedClasses(ts, file)
      .flatMap((declaration) => program.metadataOf(declaration) ?? [])
      .map(toDirective);
    const checker = program.programFor(file).getTypeChecker();
    const textOf = ({ start, end }: Span): string => file.text.slice(start, end);
    const context = { ...view.tools, checker, textOf, sourceOf };
    dispatcher.runSource({ file: name, context, accept: acceptor(inSource) }, file, directives);
    suppressions.push(...sourceSuppressions(ts, file, workspaceRoot));

    for (const { declaration: component, isComponent } of run.skipsTemplates ? [] : directives) {
      const walk = (place: Place, markup: Pick<Markup, 'roots' | 'origins' | 'isHost'>): void => {
        const context = templateContext(view, {
          ...markup,
          component,
          text: reports.textOf(place),
        });
        dispatcher.runTemplate({
          file: name,
          context: { ...context, sourceOf },
          accept: acceptor(place),
        });
      };
      const nodes = isComponent ? program.templateOf(component) : undefined;
      if (nodes) {
        const place = {
          ...templateTextOf(program, component, nodes),
          owner: component,
        };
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
  view.retyper.run();
  const reason = `Angular ${versions.angular} marks the code for its templates in a way that this ng-strict cannot read, so the checks that need types saw nothing. Update ng-strict.`;
  return view.probe.hasFailed ? [reason] : [];
}
